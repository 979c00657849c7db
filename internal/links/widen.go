package links

import (
	"errors"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/protocol"
)

// A filter makes a graph of a wider model out of one that is connected.
type filter interface {
	// apply adds links to g, given the sealed graph that the adversary picked.
	apply(round adversary.Round, picked, g *adversary.Graph)
}

// Fit makes the source give graphs of a scenario's model, if it is a strategy
// that knows only the paper's. Any other source is taken as it is. The scenario
// loses a shape that the graphs no longer have.
func (s *Source) Fit(scenario *protocol.Scenario) {
	open, model, span := s.Open, scenario.Model, graphsPerPeriod(scenario)
	if (model.Directed || span > 1) && scenario.Shape != protocol.Plane {
		scenario.Shape = protocol.AnyShape
	}
	orients := model.Directed && s.lacks.Has(protocol.DirectedLinks)
	spreads := span > 1 && s.lacks.Has(protocol.ConnectedOverTime)
	if !orients && !spreads {
		return
	}
	everyRound := model
	if spreads {
		everyRound.ConnectedEvery = 0
	}
	twoWay := everyRound
	twoWay.Directed = false
	s.Open = func() adversary.Adversary {
		a := open()
		if orients {
			a = filtered(a, twoWay, new(orienter))
		}
		if spreads {
			a = filtered(a, everyRound, &spreader{span: span})
		}
		return a
	}
}

// filtered returns an adversary that asks a for graphs of the known model, and
// passes them through f.
func filtered(a adversary.Adversary, known protocol.Model, f filter) adversary.Adversary {
	var picked *adversary.Graph
	pick := adversary.Func(func(round adversary.Round, g *adversary.Graph) error {
		if picked == nil {
			picked = adversary.NewGraph(g.Nodes())
			picked.SetModel(known)
		}
		picked.Reset()
		round.Model = known
		if err := a.Pick(round, picked); err != nil {
			return err
		}
		// The Picker judges whether what comes of it is connected.
		if err := picked.Seal(round.Delta); err != nil && !errors.Is(err, adversary.ErrDisconnected) {
			return err
		}
		for node := range g.Nodes() {
			if x, y, placed := picked.Position(node); placed {
				g.Place(node, x, y)
			}
		}
		f.apply(round, picked, g)
		return nil
	})
	if _, oblivious := a.(adversary.Oblivious); oblivious {
		return blind{pick}
	}
	return pick
}

type blind struct{ adversary.Func }

func (blind) Oblivious() {}
