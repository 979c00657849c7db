package links

import (
	"errors"
	"testing"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/protocol"
)

type oblivious struct{ adversary.Func }

func (oblivious) Oblivious() {}

// path lists its links from the leader outwards, so that news would cross them
// all in one round if it could.
func path(_ adversary.Round, g *adversary.Graph) error {
	for node := 1; node < g.Nodes(); node++ {
		g.Link(node-1, node)
	}
	return nil
}

func TestFloodSaysOnlyWhatIsCertain(t *testing.T) {
	of := func(a adversary.Adversary, nodes int) *Source {
		return &Source{Nodes: nodes, Links: nodes, Open: func() adversary.Adversary { return a }}
	}
	inRound3 := func(fault func() error) *Source {
		return of(oblivious{func(r adversary.Round, g *adversary.Graph) error {
			if r.Number == 3 {
				return fault()
			}
			return path(r, g)
		}}, 9)
	}
	for name, test := range map[string]struct {
		source   *Source
		rounds   int
		complete bool
	}{
		"a path":                {of(oblivious{path}, 9), 8, true},
		"one node":              {of(oblivious{path}, 1), 0, true},
		"too long to follow":    {of(oblivious{path}, floodBudget/8), 4, false},
		"too large to begin":    {of(oblivious{path}, floodBudget), 0, false},
		"it reads the messages": {of(adversary.Func(path), 9), 0, false},
		"the caller's own":      {Custom(oblivious{path}, 9), 0, false},
		"it fails":              {inRound3(func() error { return errors.New("no links") }), 2, false},
		"it leaves the model":   {inRound3(func() error { return nil }), 2, false},
		"it panics":             {inRound3(func() error { panic("no links") }), 2, false},
	} {
		if rounds, complete := test.source.Flood(protocol.Scenario{Delta: 2, RewireEvery: 1, Seed: 1})(); rounds != test.rounds || complete != test.complete {
			t.Errorf("%s: %d, %t; want %d, %t", name, rounds, complete, test.rounds, test.complete)
		}
	}
}
