package verify

import (
	"cmp"
	"context"
	"math"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/protocol"
)

// Jobs count their work in units of very roughly 100 ns. The figures only have to
// share the time fairly. They must not be measured, or the order of the work would
// depend on more than the seed.
const (
	nodeRoundCost  = 2   // a node's part in a round of the plain loop
	scriptStepCost = 25  // more for a step of a script
	newStateCost   = 10  // to copy a state, and look up its key
	runCost        = 150 // to make a network and set up its run
	readingCost    = 8   // to take one, and to hold it against the records
	graphsPerUnit  = 8   // that a prover tries on one configuration
)

// A subject is the protocol that is verified, with its settings.
type subject struct {
	config   headcount.Config
	protocol *catalog.Protocol
	// script says that steps are dear, and that they cannot see the order of an inbox.
	script bool
	// maxRounds is the longest that any run is followed.
	maxRounds int
}

// An instance is a subject on one number of nodes and one Δ.
type instance struct {
	*subject
	space
	scenario protocol.Scenario
}

// configure returns the settings of a run in a space.
func (s *subject) configure(nodes, delta int, seed uint64) headcount.Config {
	c := s.config
	c.Nodes, c.Delta, c.Seed, c.Scheduler = nodes, delta, seed, headcount.Pool
	c.MaxRounds = int64(s.maxRounds)
	return c
}

// instance fails if the planner refuses a run of that size.
func (s *subject) instance(nodes, delta int) (*instance, error) {
	c := s.configure(nodes, delta, s.config.Seed)
	c.CustomAdversary = new(player)
	plan, err := c.Plan()
	if err != nil {
		return nil, err
	}
	if plan.Refusal != nil {
		return nil, plan.Refusal
	}
	scenario := plan.Scenario()
	return &instance{s, space{nodes, delta, scenario.Model}, scenario}, nil
}

func (s *subject) told(facts protocol.Told) bool { return s.protocol.Told&facts != 0 }

// seedMatters reports whether two runs on one network can differ.
func (s *subject) seedMatters() bool { return !s.script || s.told(protocol.ToldID|protocol.ToldCoin) }

// deltaMatters reports whether one Δ cannot stand for all. For a protocol that is not
// told it, the simple graphs with Δ = n − 1 include all others.
func (s *subject) deltaMatters() bool { return s.told(protocol.ToldDelta) || s.config.Model.Parallel }

// deltas returns the bounds that are tried on so many nodes. The defaults of all
// built-in adversaries are among them.
func (s *subject) deltas(nodes int) []int {
	free := max(nodes-1, 1)
	switch {
	case s.config.Delta != 0 || !s.deltaMatters():
		return []int{cmp.Or(s.config.Delta, free)}
	case free == 1:
		return []int{1, 2, 3, 4}
	case free > 4:
		return []int{2, 3, 4, free}
	}
	return []int{2, 3, 4}
}

// stableBy returns the round from which a protocol that settles is to stay right, or 0.
func (in *instance) stableBy() int64 {
	if in.protocol.StableBy == nil {
		return 0
	}
	return in.protocol.StableBy(in.scenario)
}

// An allowance is the work that a job may still do. A job can overdraw it by one
// step, and then has that much less in the next epoch.
type allowance struct {
	ctx   context.Context
	units int64
}

func (a *allowance) spend(units int) { a.units -= int64(units) }
func (a *allowance) left() bool      { return a.units > 0 && a.ctx.Err() == nil }

// unlimited is for a run that is known to be short, and must not be lost to a time limit.
func unlimited() *allowance { return &allowance{context.Background(), math.MaxInt64} }
