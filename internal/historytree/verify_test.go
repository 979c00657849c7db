package historytree_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/verify"
	"github.com/headcount-adn/headcount/protocol"
)

// A climber shows the estimate that a naive node tests next, as the real nodes do.
type climber[M protocol.Message] struct {
	protocol.Counter[M]
	rounds int
}

func (c *climber[M]) Step(inbox []M) bool {
	c.rounds++
	return c.Counter.Step(inbox)
}

func (c *climber[M]) State() protocol.State {
	state := c.Counter.State()
	state.Estimate = (c.rounds+1)/2 + 1
	return state
}

var registered int

// register makes a protocol of naive nodes, and returns its name.
func register[M protocol.Message](t *testing.T, goal protocol.Goal, pair func() []protocol.Machine[M]) string {
	t.Helper()
	registered++
	name := fmt.Sprint("naive-", registered)
	// The early rules may count after the round of the test, so their estimate says nothing.
	climbs := goal == protocol.CountTogether
	err := headcount.Register(protocol.Definition[M]{
		Traits: protocol.Traits{Name: name, Told: protocol.ToldLeader, Goal: goal, Climbs: climbs},
		New: func(k protocol.Knowledge) protocol.Counter[M] {
			machine := pair()[1]
			if k.Leader {
				machine = pair()[0]
			}
			return &climber[M]{Counter: machine.(protocol.Counter[M])}
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	return name
}

// The search is given no network, and no size but the largest that the docs name.
func TestVerifyFindsEachWrongRule(t *testing.T) {
	if testing.Short() {
		t.Skip("the search has tests of its own")
	}
	tested := func(waived waiver) string {
		pair := func() []protocol.Machine[letter] { return naives(2, false, waived) }
		return register(t, protocol.CountTogether, pair)
	}
	early := func(waived waiver) string {
		pair := func() []protocol.Machine[earlyLetter] { return earlyNaives(2, waived) }
		return register(t, protocol.CountOnceAllKnow, pair)
	}
	for _, whole := range []string{tested(nothing), early(nothing)} {
		r, err := verify.Run(t.Context(), verify.Options{Config: headcount.Config{Protocol: whole}, Sizes: []int{2}})
		if err != nil || r.Outcome != verify.Proved {
			t.Fatalf("with every rule: %+v, %v", r, err)
		}
	}
	for _, c := range []struct {
		build  func(waiver) string
		waived waiver
		nodes  int
	}{
		{tested, anyAnchor, 3}, {tested, anyTotal, 3}, {tested, anyPast, 3},
		{early, sizedEnough, 5}, {early, anyLinks, 4}, {early, someSettled, 3},
		{early, noFallback, 5}, {early, unconfirmed, 5}, {early, noDeadline, 5}, {early, earlyLimit, 5},
	} {
		t.Run(string(c.waived), func(t *testing.T) {
			// A view never repeats, so a run that does not halt can only outlast a limit.
			limit, late := map[waiver]int{noDeadline: 3*c.nodes - 2, noFallback: 40}[c.waived]
			found := func(r *verify.Report) bool {
				return r.Outcome == verify.Broken || late && r.Sizes[len(r.Sizes)-1].Outlasted == limit
			}
			ctx, stop := context.WithCancel(t.Context())
			defer stop()
			r, err := verify.Run(ctx, verify.Options{
				Config: headcount.Config{Protocol: c.build(c.waived), MaxRounds: int64(limit), Seed: 1},
				Sizes:  []int{2, 3, 4, 5}[:c.nodes-1], Time: 5 * time.Minute, Cores: 1,
				Progress: func(r *verify.Report) {
					if found(r) {
						stop()
					}
				},
			})
			if err != nil || !found(r) {
				t.Fatalf("%+v, %v", r, err)
			}
			t.Log(r.Summary)
		})
	}
}
