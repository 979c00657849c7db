package headcount

import (
	"context"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount/protocol"
)

// A liar halts in a given round with a given count.
type liar struct{ rounds, count int }

func (l *liar) Broadcast() protocol.Signal  { return 0 }
func (l *liar) Step([]protocol.Signal) bool { l.rounds--; return l.rounds == 0 }
func (l *liar) State() protocol.State       { return protocol.State{Count: l.count} }

func TestTheEmulatorJudges(t *testing.T) {
	for _, test := range []struct {
		liars       [3]liar
		check       bool
		outcome     Outcome
		count       int
		explanation string
	}{
		{[3]liar{{2, 3}, {2, 3}, {2, 3}}, false, Counted, 3, ""},
		{[3]liar{{2, 4}, {2, 4}, {2, 4}}, false, Wrong, 4, "every node output 4, but there are 3"},
		{[3]liar{{2, 3}, {2, 3}, {2, 2}}, false, Wrong, 0, "node 2 output 2, and the leader counted 3"},
		{[3]liar{{2, 3}, {1, 3}, {2, 3}}, false, Wrong, 0, "only 1 of the 3 nodes halted in round 1"},
		{[3]liar{{9, 3}, {9, 0}, {9, 0}}, true, Failed, 0, "round 2: Halt reached no new node"},
	} {
		plan := mustPlan(t, Config{Nodes: 3, Protocol: History, MemoryLimit: 1 << 62, Check: test.check})
		machines := []protocol.Machine[protocol.Signal]{&test.liars[0], &test.liars[1], &test.liars[2]}
		got, _ := emulate(t.Context(), plan, localHost(plan, machines), &judge{plan: plan})
		if got.Outcome != test.outcome || got.Count != test.count || !strings.Contains(got.Explanation, test.explanation) {
			t.Errorf("%s, count %d, %q; want %+v", got.Outcome, got.Count, got.Explanation, test)
		}
	}
}

func TestAnInterruptedRunReportsItsCompleteRounds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got, err := Run(ctx, Config{Observers: []Observer{{Round: func(r *Round) error {
		if r.Rounds == 30 {
			cancel()
		}
		return nil
	}}}})
	want := mustRun(t, Config{MaxRounds: 30}, RoundLimit)
	if err != nil || got.Outcome != Interrupted || got.Rounds != 30 || got.Digest != want.Digest || len(got.Verdicts) != 1 {
		t.Errorf("%+v, %v", got, err)
	}
	if got, err := Run(ctx, Config{}); err != nil || got.Outcome != Interrupted || got.Rounds != 0 {
		t.Errorf("with a context that has ended: %+v, %v", got, err)
	}
}

func TestAPlanThatWasChangedDoesNotRun(t *testing.T) {
	plan := mustPlan(t, Config{Nodes: 4})
	plan.Tau = "paper"
	if result, err := plan.Run(t.Context()); err == nil || result.Outcome != "" {
		t.Errorf("outcome %q, error %v", result.Outcome, err)
	}
}
