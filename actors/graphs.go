package actors

import (
	"fmt"

	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/protocol"
)

// graphs keeps two graphs, so that the next can be built while the nodes read the
// current one.
type graphs struct {
	links.Picker
	log        *zap.Logger
	oblivious  bool
	broadcasts adversary.Broadcasts

	current, next *adversary.Graph
	picked        int64 // the round that next is for
	err           error // what is wrong with next; it counts only if that round comes
}

func newGraphs(cfg Config, n int, broadcasts adversary.Broadcasts) *graphs {
	rules := protocol.Scenario{Delta: cfg.Delta, RewireEvery: int(cfg.RewireEvery), Seed: cfg.Seed, Model: cfg.Model}
	rules.Model.Disconnected = rules.Model.Disconnected || cfg.AllowDisconnected
	g := &graphs{
		Picker: links.Picker{Adversary: cfg.Adversary, Scenario: rules}, log: cfg.Logger,
		current: adversary.NewGraph(n), next: adversary.NewGraph(n),
	}
	if _, g.oblivious = cfg.Adversary.(adversary.Oblivious); !g.oblivious {
		g.broadcasts = broadcasts
	}
	return g
}

func (g *graphs) pick(round int64) {
	g.picked, g.err = round, nil
	defer func() {
		if value := recover(); value != nil {
			g.log.Info("panic", zap.Stack("stack"))
			g.err = fmt.Errorf("the adversary panicked in round %d: %v", round, value)
		}
	}()
	g.err = g.Pick(round, g.broadcasts, g.next)
}

// take makes the graph that was picked last the current one.
func (g *graphs) take() (*adversary.Graph, error) {
	g.current, g.next = g.next, g.current
	return g.current, g.err
}
