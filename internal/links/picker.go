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
}

// Due reports whether a round has a graph of its own. Any other keeps the last
// one, which is not checked again.
func (p *Picker) Due(round int64) bool {
	every := int64(p.Scenario.RewireEvery)
	return round == 1 || every > 0 && (round-1)%every == 0
}

// Pick replaces the links of g with those of a round that is due, and seals it.
func (p *Picker) Pick(round int64, sent adversary.Broadcasts, g *adversary.Graph) error {
	s := &p.Scenario
	g.Reset()
	known := adversary.Round{Number: round, Delta: s.Delta, Seed: seeded.Key(s.Seed, seeded.Links, round), Broadcasts: sent}
	if err := p.Adversary.Pick(known, g); err != nil {
		return fmt.Errorf("the adversary failed in round %d: %w", round, err)
	}
	err := g.Seal(s.Delta)
	if err == nil || s.Model.Disconnected && errors.Is(err, adversary.ErrDisconnected) {
		return nil
	}
	return fmt.Errorf("the adversary broke the model in round %d: %w", round, err)
}
