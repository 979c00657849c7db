package links

import (
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/seeded"
)

// A spreader shows only a part of each graph, such that any span graphs in a row
// connect the nodes. It shows each link with probability 1/span, and then those
// others without which the latest span graphs would not connect.
//
// Dealing one graph out over span rounds would not do. The rounds that straddle
// two such graphs would have half of each.
type spreader struct {
	span   int
	recent window
}

func (s *spreader) apply(round adversary.Round, picked, g *adversary.Graph) {
	random, w := seeded.Stream(seeded.Mix(round.Seed, seeded.Links)), &s.recent
	for _, link := range picked.Links() {
		if random.Below(s.span) == 0 {
			g.Link(int(link.U), int(link.V))
		}
	}
	w.add(g)
	if len(w.graphs) < s.span || w.shrink(g.Nodes(), g.Directed()) {
		return
	}
	for _, link := range picked.Links() {
		w.paths.Offer(link.U, link.V)
	}
	w.paths.Complete(func(u, v int32) { g.Link(int(u), int(v)) })
	w.graphs = w.graphs[1 : len(w.graphs)-1]
	w.add(g)
}
