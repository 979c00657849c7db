package stress

import (
	"errors"
	"slices"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/settings"
)

// A Ladder has a rung for each size under each scheduler.
type Ladder struct {
	// Config is what the rungs share. Its MaxRounds is their length.
	Config     headcount.Config
	Sizes      []int
	Schedulers []string
}

// Plan returns the rungs in order, or why one of them could not run.
func (l Ladder) Plan() ([]*headcount.Plan, error) {
	var plans []*headcount.Plan
	for i, size := range l.Sizes {
		if slices.Contains(l.Sizes[:i], size) {
			return nil, settings.Refuse("nodes", "has %d twice", size).Advise("give each size once")
		}
		for _, scheduler := range l.Schedulers {
			cfg := l.Config
			cfg.Nodes, cfg.Scheduler = size, scheduler
			plan, err := cfg.Plan()
			if err != nil {
				return nil, err
			}
			if plan.Refusal != nil {
				return nil, forLadder(plan.Refusal)
			}
			plans = append(plans, plan)
		}
	}
	return plans, nil
}

// forLadder replaces the remedy of a refusal for memory, which offers a count
// and no measurement.
func forLadder(refusal error) error {
	bad, ok := errors.AsType[*settings.Refusal](refusal)
	if !ok || bad.Setting != "memory-limit" {
		return refusal
	}
	return bad.Advise("raise it, lower --rounds, or use {--protocol} %s", builtin.Lightest())
}
