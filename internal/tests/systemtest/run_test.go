package systemtest

import (
	"context"
	"testing"

	"github.com/headcount-adn/headcount"
)

func TestAnInterruptedRunReportsItsCompleteRounds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got, err := headcount.Run(ctx, headcount.Config{Observers: []headcount.Observer{{Round: func(r *headcount.Round) error {
		if r.Rounds == 30 {
			cancel()
		}
		return nil
	}}}})
	want := mustRun(t, headcount.Config{MaxRounds: 30}, headcount.RoundLimit)
	if err != nil || got.Outcome != headcount.Interrupted || got.Rounds != 30 || got.Digest != want.Digest || len(got.Verdicts) != 1 {
		t.Errorf("%+v, %v", got, err)
	}
	if got, err := headcount.Run(ctx, headcount.Config{}); err != nil || got.Outcome != headcount.Interrupted || got.Rounds != 0 {
		t.Errorf("with a context that has ended: %+v, %v", got, err)
	}
}

func TestAPlanThatWasChangedDoesNotRun(t *testing.T) {
	plan := mustPlan(t, headcount.Config{Nodes: 4})
	plan.Tau = "paper"
	if result, err := plan.Run(t.Context()); err == nil || result.Outcome != "" {
		t.Errorf("outcome %q, error %v", result.Outcome, err)
	}
}
