package links

import (
	"sync"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/protocol"
)

// floodBudget keeps a plan quick. It is the most nodes and links that a
// rehearsal looks at, over all its rounds.
const floodBudget = 1 << 20

// Flood returns the Flood of a scenario on these links. It does nothing until it
// is called.
func (s *Source) Flood(scenario protocol.Scenario) func() (rounds int, complete bool) {
	return sync.OnceValues(func() (rounds int, complete bool) {
		most := floodBudget / (s.Nodes + s.Links)
		if s.opensOnce || s.Disconnected || scenario.Model.Directed || most == 0 {
			return 0, false
		}
		// An adversary that breaks is left for the run to report.
		defer func() { _ = recover() }()
		a, oblivious := s.Open().(adversary.Oblivious)
		if !oblivious {
			return 0, false
		}
		picker := Picker{Adversary: a, Scenario: scenario}
		graph, wave := adversary.NewGraph(s.Nodes), newWave(s.Nodes)
		for ; wave.missing > 0 && rounds < most; rounds++ {
			number := int64(rounds + 1)
			if picker.Due(number) && picker.Pick(number, nil, graph) != nil {
				break
			}
			wave.cross(graph.Links())
		}
		return rounds, wave.missing == 0
	})
}

// A wave is news that spreads from the leader.
type wave struct {
	informed, next []bool
	missing        int
}

func newWave(nodes int) *wave {
	w := &wave{informed: make([]bool, nodes), next: make([]bool, nodes), missing: nodes - 1}
	w.informed[0], w.next[0] = true, true
	return w
}

// cross is one round. News that arrives in it goes no further until the next.
func (w *wave) cross(links []adversary.Link) {
	for _, link := range links {
		if w.informed[link.U] != w.informed[link.V] && w.next[link.U] != w.next[link.V] {
			w.next[link.U], w.next[link.V] = true, true
			w.missing--
		}
	}
	copy(w.informed, w.next)
}
