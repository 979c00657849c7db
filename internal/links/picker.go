package links

import (
	"errors"
	"fmt"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// A Picker asks an adversary for the graphs of a run, and holds them to the model.
type Picker struct {
	Adversary adversary.Adversary
	// Scenario gives Δ, the model, the seed and how long a graph lasts.
	Scenario protocol.Scenario

	recent window
}

// Due reports whether a round has a graph of its own. Any other keeps the last
// one, which is not checked again.
func (p *Picker) Due(round int64) bool {
	every := int64(p.Scenario.RewireEvery)
	return round == 1 || every > 0 && (round-1)%every == 0
}

// Pick replaces the links of g with those of a round that is due, and seals it. It
// must be called for each such round in turn.
func (p *Picker) Pick(round int64, sent adversary.Broadcasts, g *adversary.Graph) error {
	s := &p.Scenario
	g.Reset()
	g.SetModel(s.Model)
	known := adversary.Round{
		Number: round, Delta: s.Delta, Seed: seeded.Key(s.Seed, seeded.Links, round), Model: s.Model, Broadcasts: sent,
	}
	if err := p.Adversary.Pick(known, g); err != nil {
		return fmt.Errorf("the adversary failed in round %d: %w", round, err)
	}
	err := g.Seal(s.Delta)
	switch {
	case err == nil:
		p.recent.graphs = nil // any T rounds that have this graph are connected
	case errors.Is(err, adversary.ErrDisconnected):
		err = p.admitDisconnected(round, g, err)
	}
	if err != nil {
		return fmt.Errorf("the adversary broke the model in round %d: %w", round, err)
	}
	return nil
}

// admitDisconnected returns nil if the model allows a graph that has this fault.
func (p *Picker) admitDisconnected(round int64, g *adversary.Graph, fault error) error {
	s := &p.Scenario
	span := graphsPerPeriod(s)
	switch {
	case s.Model.Disconnected:
		return nil
	case span == 1:
		return fault
	}
	p.recent.add(g)
	if len(p.recent.graphs) < span || p.recent.shrink(g.Nodes(), g.Directed()) {
		return nil
	}
	from, to := p.recent.paths.Gap()
	first := round - int64(span-1)*int64(s.RewireEvery)
	return fmt.Errorf("%w over rounds %d to %d: their links together do not lead from node %d to node %d",
		adversary.ErrDisconnected, first, first+int64(s.Model.Period())-1, from, to)
}
