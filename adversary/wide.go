package adversary

import (
	"cmp"
	"fmt"

	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// This file has the graphs that the paper's model lacks: those with arcs, and those
// with loops and parallel links.

// maxMultiplicity is how often one link may be in a graph with parallel links.
const maxMultiplicity = 1000

// SetModel says whether the links are directed, and whether they may be parallel.
// The emulator calls it before it hands the graph to an adversary.
func (g *Graph) SetModel(m protocol.Model) { g.directed, g.parallel = m.Directed, m.Parallel }

// Directed reports whether each link is an arc from U to V.
func (g *Graph) Directed() bool { return g.directed }

// Outdegree returns how many copies of a node's broadcast a sealed graph carries.
func (g *Graph) Outdegree(node int) int {
	if g.directed {
		return int(g.outdegrees[node])
	}
	return len(g.Neighbours(node))
}

// sealWide is Seal for a graph that is directed or may have parallel links.
func (g *Graph) sealWide(delta int) error {
	if g.directed {
		g.indexArcs()
		g.digest = hashArcs(g.links)
		return cmp.Or(g.checkCopies(delta), g.checkStronglyConnected())
	}
	g.index()
	g.digest = hashLinks(g.links)
	return cmp.Or(g.checkCopies(delta), g.checkConnected())
}

// indexArcs is index for arcs, which make a neighbour only of their tail.
func (g *Graph) indexArcs() {
	g.offsets, g.outdegrees = zeroed(g.offsets, g.nodes+2), zeroed(g.outdegrees, g.nodes)
	for _, arc := range g.links {
		g.outdegrees[arc.U]++
		g.offsets[arc.V+2]++
	}
	for i := 1; i < len(g.offsets); i++ {
		g.offsets[i] += g.offsets[i-1]
	}
	g.adjacent = resize(g.adjacent, len(g.links))
	for _, arc := range g.links {
		g.adjacent[g.offsets[arc.V+1]] = arc.U
		g.offsets[arc.V+1]++
	}
}

func hashArcs(arcs []Link) (digest uint64) {
	for _, arc := range arcs {
		digest += seeded.Mix(0, 1<<63|uint64(arc.U)<<32|uint64(arc.V))
	}
	return digest
}

// checkCopies returns the fault of the lowest node that gets or sends too many
// messages, or too many from one sender.
func (g *Graph) checkCopies(delta int) error {
	g.copies = zeroed(g.copies, g.nodes)
	for node := range g.nodes {
		senders := g.Neighbours(node)
		for _, sender := range senders {
			g.copies[sender]++
		}
		for _, sender := range senders {
			if err := g.checkMultiplicity(int(sender), node, int(g.copies[sender])); err != nil {
				return err
			}
			g.copies[sender] = 0
		}
		if in, out := len(senders), g.Outdegree(node); max(in, out) > delta {
			return fmt.Errorf("node %d has indegree %d and outdegree %d, but Δ = %d bounds both", node, in, out, delta)
		}
	}
	return nil
}

func (g *Graph) checkMultiplicity(u, v, copies int) error {
	if u == v && !g.directed {
		copies /= 2 // a two-way loop is two arcs
	}
	switch {
	case copies > maxMultiplicity:
		return fmt.Errorf("link %d-%d is there %d times, above the limit of %d", u, v, copies, maxMultiplicity)
	case g.parallel:
		return nil
	case u == v:
		return fmt.Errorf("node %d is linked to itself", u)
	case copies > 1:
		return fmt.Errorf("the arc from %d to %d is there twice", u, v)
	}
	return nil
}

func (g *Graph) checkStronglyConnected() error {
	g.paths.Reset(g.nodes, true)
	for _, arc := range g.links {
		g.paths.Add(arc.U, arc.V)
	}
	if g.paths.Connected() {
		return nil
	}
	from, to := g.paths.Gap()
	return fmt.Errorf("%w: no arcs lead from node %d to node %d", ErrDisconnected, from, to)
}
