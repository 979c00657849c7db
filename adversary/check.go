package adversary

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/headcount-adn/headcount/internal/parallel"
)

// ErrDisconnected is wrapped by Seal for a graph whose only fault is that it is
// not connected. Such a graph is sealed all the same.
var ErrDisconnected = errors.New("the graph is not connected")

// Seal prepares the graph for use, and checks it against the model: it must be
// simple and connected, with no degree above delta. See [Graph.SetModel] for wider
// models. There delta bounds the messages that a node gets, and those that it sends.
func (g *Graph) Seal(delta int) error {
	if g.err != nil {
		return g.err
	}
	if g.directed || g.parallel {
		return g.sealWide(delta)
	}
	var faulty, disconnected error
	if cores := min(parallel.Parts(len(g.links), linksPerCore), mostCores); cores > 1 {
		faulty, disconnected = g.sealOnCores(delta, cores)
	} else {
		g.index()
		g.digest = hashLinks(g.links)
		if g.isSoundTree(delta) {
			return nil
		}
		faulty, disconnected = g.checkNeighbours(delta, 0), g.checkConnected()
	}
	return cmp.Or(faulty, disconnected)
}

const (
	// linksPerCore repay the waking of another core.
	linksPerCore = 1 << 15
	// mostCores is a limit because each needs four bytes a node.
	mostCores = 8
)

// sealOnCores does the work of Seal with the same results. One core hashes the
// links and checks that they connect, while the others lay out and check the
// neighbours.
func (g *Graph) sealOnCores(delta, cores int) (faulty, disconnected error) {
	parts := cores - 1
	parallel.Do(2, func(task int) {
		if task == 1 {
			g.digest, disconnected = hashLinks(g.links), g.checkConnected()
			return
		}
		g.indexInParts(parts)
		suspects := make([]int, parts)
		parallel.Do(parts, func(part int) {
			first, end := parallel.Bounds(g.nodes, part, parts)
			suspects[part] = g.firstSuspect(delta, first, end)
			if suspects[part] == end {
				suspects[part] = g.nodes
			}
		})
		faulty = g.checkNeighbours(delta, slices.Min(suspects))
	})
	return faulty, disconnected
}

// checkNeighbours returns the fault of the lowest node that has one, from first on.
func (g *Graph) checkNeighbours(delta, first int) error {
	first = g.firstSuspect(delta, first, g.nodes)
	if first == g.nodes {
		return nil
	}
	lastSeenBy := zeroed(g.lastSeenBy, g.nodes) // holds node+1
	g.lastSeenBy = lastSeenBy
	for node := first; node < g.nodes; node = g.firstSuspect(delta, node+1, g.nodes) {
		neighbours := g.Neighbours(node)
		for _, other := range neighbours {
			if lastSeenBy[other] != int32(node+1) {
				lastSeenBy[other] = int32(node + 1)
				continue
			}
			if int(other) == node {
				return fmt.Errorf("node %d is linked to itself", node)
			}
			return fmt.Errorf("link %d-%d is there twice", node, other)
		}
		if len(neighbours) > delta {
			return fmt.Errorf("node %d has %d neighbours, above Δ = %d", node, len(neighbours), delta)
		}
	}
	return nil
}

// window is the degree up to which neighbours are compared with each other.
const window = 4

// firstSuspect returns the first node from first on that may have too many
// neighbours or one twice, or end if there is none. A loop shows as a neighbour
// twice. Most nodes are cleared without a branch that depends on their degree.
func (g *Graph) firstSuspect(delta, first, end int) int {
	adjacent, offsets, most := g.adjacent[:len(g.adjacent)+window], g.offsets[:end+1], int32(min(delta, window))
	for node := first; node < end; node++ {
		start := offsets[node]
		degree := offsets[node+1] - start
		if degree > most {
			return node
		}
		// Places beyond the degree belong to other nodes. High bits make them
		// negative, so that they equal no neighbour, and seldom each other.
		w := (*[window]int32)(adjacent[start:])
		a, b, c, d := w[0], w[1]|(degree-2)>>31, w[2]|(degree-3)>>31<<30, w[3]|(degree-4)>>31<<31
		if a == b || most > 2 && (a == c || a == d || b == c || b == d || c == d) {
			return node
		}
	}
	return end
}

// growsTree reports whether the first links each lead from a node that those before
// have reached to a new one, until they have reached all. Most adversaries list
// their links so, and this is much quicker to see than that a graph is connected.
func (g *Graph) growsTree() bool {
	if g.nodes < 2 || len(g.links) < g.nodes-1 {
		return false
	}
	reached := zeroed(g.reached, g.nodes)
	g.reached, reached[g.links[0].U] = reached, true
	for _, l := range g.links[:g.nodes-1] {
		if !reached[l.U] || reached[l.V] {
			return false
		}
		reached[l.V] = true
	}
	return true
}

// isSoundTree reports whether the graph is such a tree with at most one more link,
// and has no fault. Only that link can be a loop, or be there twice.
func (g *Graph) isSoundTree(delta int) bool {
	if len(g.links) > g.nodes || !g.growsTree() {
		return false
	}
	last := g.links[len(g.links)-1]
	neighbours := g.Neighbours(int(last.U))
	return g.maxDegree <= delta && slices.Index(neighbours, last.V) == len(neighbours)-1
}

// checkConnected merges the ends of every link in a union-find forest. Unlike
// a search, that reads the links in order, so cache misses overlap.
func (g *Graph) checkConnected() error {
	if g.growsTree() {
		return nil
	}
	parent := resize(g.forest, g.nodes)
	g.forest = parent
	for i := range parent {
		parent[i] = int32(i)
	}
	root := func(v int32) int32 {
		for parent[v] != v {
			parent[v] = parent[parent[v]]
			v = parent[v]
		}
		return v
	}
	parts := g.nodes
	for _, l := range g.links {
		if parts == 1 {
			break
		}
		if u, v := root(l.U), root(l.V); u != v {
			parent[v] = u
			parts--
		}
	}
	if parts == 1 {
		return nil
	}
	stray := int32(1)
	for root(stray) == root(0) {
		stray++
	}
	return fmt.Errorf("%w: it has %d parts, and node %d cannot reach the leader", ErrDisconnected, parts, stray)
}
