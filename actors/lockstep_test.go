package actors_test

import (
	"bytes"
	"fmt"
	"runtime"
	"runtime/pprof"
	"slices"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/internal/sequential"
	"github.com/headcount-adn/headcount/protocol"
)

// A repeated or a skipped step would also show as a message of another round.
func TestNoNodeSeesAMessageOfAnotherRound(t *testing.T) {
	everyLayout(t, func(t *testing.T, r rig) {
		defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
		r.MaxRounds = 25
		r.Faults = actors.Faults{Seed: 1, Jitter: 300 * time.Microsecond, CrashRate: 0.1, Stragglers: []int{3}, StragglerDelay: time.Millisecond}
		r.onStep = func(p *probe, inbox []stamp) bool {
			if len(inbox) != 2 || inbox[0].round != p.steps || inbox[1].round != p.steps {
				t.Errorf("node %d got %v in round %d", p.node, inbox, p.steps)
			}
			return false
		}
		tally, err := r.run(t.Context())
		expected := 0.1 * 25 * float64(r.nodes)
		if restarts := float64(tally.Restarts); err != nil || tally.Rounds != 25 || restarts < expected/2 || restarts > expected*2 {
			t.Errorf("%+v, %v; want 25 rounds and about %g restarts", tally, err, expected)
		}
	})
}

// Nodes halt at different rounds, decided by the order of their inboxes.
func TestActorsMatchThePlainLoop(t *testing.T) {
	everyLayout(t, func(t *testing.T, r rig) {
		for _, name := range []string{"random", "starve"} {
			r.Adversary, r.Delta, r.RewireEvery, r.Seed = named(name), 4, 2, 5
			r.onStep = func(p *probe, inbox []stamp) bool {
				return len(inbox) == 0 || seeded.Mix(inbox[0].Digest(), uint64(p.node))%8 == 0
			}
			loop := sequential.Loop[stamp]{Machines: r.machines(), Picker: links.Picker{Adversary: named(name), Scenario: protocol.Scenario{Delta: 4, RewireEvery: 2, Seed: 5}}}
			if err := loop.Run(1000); err != nil {
				t.Fatal(err)
			}
			got, err := r.run(t.Context())
			if want := (actors.Tally{Rounds: loop.Rounds, Messages: loop.Messages, Halted: r.nodes, Digest: loop.Digest}); err != nil || got != want {
				t.Errorf("%s: %+v, %v; want %+v", name, got, err, want)
			}
		}
	})
}

func TestAPlaceInTheInboxNamesNoNeighbour(t *testing.T) {
	var first [4]int
	r := rig{nodes: 4, Config: actors.Config{Adversary: named("star"), Delta: 3, MaxRounds: 600}}
	r.onStep = func(p *probe, inbox []stamp) bool {
		if p.node == 0 {
			first[inbox[0].node]++
		}
		return false
	}
	if _, err := r.run(t.Context()); err != nil || slices.Min(first[1:]) < 160 {
		t.Errorf("on a static star the leader's first message came from each node %v times; %v", first[1:], err)
	}
}

func TestObserversSeeWhatTheNodesSaw(t *testing.T) {
	everyLayout(t, func(t *testing.T, r rig) {
		var seen string
		r.onStep = func(p *probe, inbox []stamp) bool {
			if p.node == 5 {
				seen = fmt.Sprint(inbox)
			}
			return p.node%2 == 0
		}
		rounds := 0
		r.MaxRounds, r.Observers = 8, []actors.Observer{{Sample: []int{5, 1, 5, 9999}, Round: func(round *actors.Round) error {
			rounds++
			if fmt.Sprint(round.Inbox(5)) != seen || round.Sent(5) != (stamp{5, rounds}) || (round.Sent(2) == nil) != (rounds > 1) {
				t.Errorf("round %d: inbox %v, sent %v and %v; the node saw %v", rounds, round.Inbox(5), round.Sent(5), round.Sent(2), seen)
			}
			if !round.HasHalted(2) || round.HasHalted(5) {
				t.Errorf("round %d: node 2 has halted, and node 5 has not", rounds)
			}
			at, span := round.Timing, round.Spans[1]
			for _, moments := range [][]time.Time{
				{at.Start, at.Released, at.Posted, at.Prepared, at.End},
				{at.Released, at.FirstArrival, at.LastArrival, at.End},
				{at.Released, at.Delivered, at.LastArrival},
				{at.Released, span.Woken, span.Stepping, span.Stepped, at.LastArrival},
			} {
				if !slices.IsSortedFunc(moments, time.Time.Compare) || moments[0].IsZero() || span.Node != 5 {
					t.Errorf("round %d: moments out of order: %v", rounds, moments)
				}
			}
			return nil
		}}}
		if _, err := r.run(t.Context()); err != nil || rounds != 8 {
			t.Errorf("%d rounds observed; %v", rounds, err)
		}
	})
}

func TestEveryNodeHasAGoroutineUnlessPooled(t *testing.T) {
	everyLayout(t, func(t *testing.T, r rig) {
		var profile bytes.Buffer
		r.MaxRounds, r.Observers = 1, []actors.Observer{{Round: func(*actors.Round) error {
			return pprof.Lookup("goroutine").WriteTo(&profile, 1)
		}}}
		if _, err := r.run(t.Context()); err != nil {
			t.Fatal(err)
		}
		got, want := 0, r.nodes
		_, records, _ := bytes.Cut(profile.Bytes(), []byte("\n"))
		for record := range bytes.SplitSeq(records, []byte("\n\n")) {
			var count int
			if _, err := fmt.Sscan(string(record), &count); err == nil && bytes.Contains(record, []byte(`"role":"node"`)) {
				got += count
			}
		}
		if r.Pool {
			want = 0
		}
		if got != want {
			t.Errorf("%d goroutines are labelled as nodes, want %d", got, want)
		}
	})
}

func TestASteadyRoundDoesNotAllocate(t *testing.T) {
	everyLayout(t, func(t *testing.T, r rig) {
		const warmUp, rounds = 50, 300
		var before, after runtime.MemStats
		r.MaxRounds, r.Observers = warmUp+rounds, []actors.Observer{{Round: func(round *actors.Round) error {
			switch round.Rounds {
			case warmUp:
				runtime.ReadMemStats(&before)
			case warmUp + rounds:
				runtime.ReadMemStats(&after)
			}
			return nil
		}}}
		// The runtime itself allocates now and then, to park a goroutine.
		if _, err := r.run(t.Context()); err != nil || after.Mallocs-before.Mallocs >= rounds {
			t.Errorf("%d allocations in %d rounds; %v", after.Mallocs-before.Mallocs, rounds, err)
		}
	})
}
