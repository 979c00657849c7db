package actors_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/adversary"
)

func wantFailure(t *testing.T, r rig, rounds int64, message string) {
	t.Helper()
	if tally, err := r.run(t.Context()); !strings.Contains(fmt.Sprint(err), message) || tally.Rounds != rounds {
		t.Errorf("%d rounds, %v; want %d rounds, %q", tally.Rounds, err, rounds, message)
	}
}

func TestAPanicInAMachineEndsTheRun(t *testing.T) {
	everyLayout(t, func(t *testing.T, r rig) {
		defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
		r.onStep = func(p *probe, _ []stamp) bool {
			if p.steps == 4 && p.node%4 == 3 {
				panic("broken")
			}
			return false
		}
		for _, r.Faults.CrashRate = range []float64{0, 0.5} {
			wantFailure(t, r, 3, "the state machine of node 3 panicked in round 4: broken")
		}
	})
}

// early is an oblivious adversary, and so is asked a round ahead.
type early struct{ adversary.Func }

func (early) Oblivious() {}

func TestAFaultyAdversaryEndsTheRunInItsRound(t *testing.T) {
	for message, fault := range map[string]func(*adversary.Graph) error{
		"broke the model in round 3: the graph is not connected": func(g *adversary.Graph) error { g.Reset(); return nil },
		"broke the model in round 3: node 0 has 3 neighbours":    func(g *adversary.Graph) error { g.Link(0, 2); g.Link(0, 3); return nil },
		"the adversary failed in round 3: tired":                 func(*adversary.Graph) error { return errors.New("tired") },
		"the adversary panicked in round 3: tired":               func(*adversary.Graph) error { panic("tired") },
	} {
		pick := adversary.Func(func(round adversary.Round, g *adversary.Graph) error {
			for node := 1; node < g.Nodes(); node++ {
				g.Link(node-1, node)
			}
			if round.Number == 3 {
				return fault(g)
			}
			return nil
		})
		for _, a := range []adversary.Adversary{pick, early{pick}} {
			r := rig{nodes: 5, Config: actors.Config{Adversary: a, Delta: 2, RewireEvery: 1}}
			wantFailure(t, r, 2, message)
			r.onStep = func(p *probe, _ []stamp) bool { return p.steps == 2 }
			wantFailure(t, r, 2, "<nil>")
		}
	}
}

func TestAnObserverCanEndTheRun(t *testing.T) {
	r := rig{nodes: 3}
	r.Observers = []actors.Observer{{Round: func(*actors.Round) error { return errors.New("enough") }}}
	wantFailure(t, r, 1, "enough")
	r.Observers = []actors.Observer{{Round: func(*actors.Round) error { panic("oops") }}}
	wantFailure(t, r, 1, "an observer panicked in round 1: oops")
}

// The tests of stalls run on synctest's clock, which moves only when every
// goroutine is blocked. synctest also fails them if a goroutine is left.

func TestAStalledRoundNamesWhoIsMissing(t *testing.T) {
	everyLayout(t, func(t *testing.T, r rig) {
		synctest.Test(t, func(t *testing.T) {
			stuck := make(chan struct{})
			defer close(stuck)
			r.RoundTimeout = time.Minute
			r.onStep = func(p *probe, _ []stamp) bool {
				if p.node == r.nodes-1 && p.steps == 2 {
					<-stuck
				}
				return false
			}
			wantFailure(t, r, 1, fmt.Sprintf("round 2 stalled: after 1m0s the barrier still misses node %d", r.nodes-1))
		})
	})
}

func TestAStalledAdversaryIsNamed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		stuck := make(chan struct{})
		defer close(stuck)
		a := adversary.Func(func(adversary.Round, *adversary.Graph) error { <-stuck; return nil })
		wantFailure(t, rig{nodes: 3, Config: actors.Config{Adversary: a, RoundTimeout: time.Second}}, 0, "round 1 stalled: the adversary")
	})
}

func TestAPausedRunIsNoStall(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pause := actors.Observer{Round: func(*actors.Round) error { time.Sleep(time.Hour); return nil }}
		wantFailure(t, rig{nodes: 3, Config: actors.Config{RoundTimeout: time.Second, MaxRounds: 2, Observers: []actors.Observer{pause}}}, 2, "<nil>")
	})
}

func TestDelaysOverlapAndEndWithTheRun(t *testing.T) {
	everyLayout(t, func(t *testing.T, r rig) {
		synctest.Test(t, func(t *testing.T) {
			r.Faults = actors.Faults{Jitter: time.Minute, Stragglers: []int{1, 2}, StragglerDelay: time.Hour}
			const limit = 3*(time.Hour+time.Minute) + time.Second
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			defer cancel()
			start := time.Now()
			if tally, err := r.run(ctx); !errors.Is(err, context.DeadlineExceeded) || tally.Rounds != 3 || time.Since(start) != limit {
				t.Errorf("%d rounds in %v, %v; want 3 in %v", tally.Rounds, time.Since(start), err, limit)
			}
		})
	})
}

func TestCancellingAtAnyMomentLeavesNothing(t *testing.T) {
	everyLayout(t, func(t *testing.T, r rig) {
		defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
		r.Faults.CrashRate = 0.3
		for i := range 12 {
			ctx, cancel := context.WithTimeout(t.Context(), time.Duration(i*i)*200*time.Microsecond)
			_, err := r.run(ctx)
			if cancel(); !errors.Is(err, context.DeadlineExceeded) {
				t.Fatal(err)
			}
		}
	})
}
