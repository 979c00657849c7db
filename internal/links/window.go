package links

import (
	"slices"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/links/connectivity"
	"github.com/headcount-adn/headcount/protocol"
)

// graphsPerPeriod returns the fewest graphs that T consecutive rounds can have. Any
// T rounds connect the nodes just if any so many consecutive graphs do.
func graphsPerPeriod(s *protocol.Scenario) int {
	if s.RewireEvery == 0 {
		return 1
	}
	return (s.Model.Period()-1)/s.RewireEvery + 1
}

// A window has the links of the latest graphs that may yet be needed to connect
// the nodes, the oldest first.
type window struct {
	graphs [][]adversary.Link
	paths  connectivity.Check
}

func (w *window) add(g *adversary.Graph) { w.graphs = append(w.graphs, slices.Clone(g.Links())) }

// shrink reports whether the graphs connect the nodes. If so, it drops those that
// no later window depends on: all before the shortest run of latest graphs that
// connects, and the first of that run. A window that has that one is connected.
func (w *window) shrink(nodes int, directed bool) bool {
	w.paths.Reset(nodes, directed)
	for i, links := range slices.Backward(w.graphs) {
		for _, link := range links {
			w.paths.Add(link.U, link.V)
		}
		if w.paths.Connected() {
			w.graphs = slices.Delete(w.graphs, 0, i+1)
			return true
		}
	}
	return false
}
