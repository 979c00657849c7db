package adversary

import (
	"fmt"
	"slices"

	"github.com/headcount-adn/headcount/internal/links/connectivity"
)

// maxLinks keeps offsets into the adjacency within int32, and a runaway
// adversary within memory.
const maxLinks = 1 << 27

// A Link joins two nodes, in both directions. In a directed graph it is an arc
// from U to V.
type Link struct{ U, V int32 }

// A Graph is the network of one round. An adversary fills it with Link; once
// sealed it answers for neighbours. Its memory is reused from round to round.
type Graph struct {
	nodes  int
	links  []Link
	places []place
	err    error // the first misuse of Link or Place

	directed, parallel bool

	// The neighbours of v are adjacent[offsets[v]:offsets[v+1]].
	offsets, adjacent []int32
	outdegrees        []int32 // if the graph is directed
	digest            uint64

	// The rest is scratch memory for Seal.
	cursors    [][]int32 // see indexInParts
	lastSeenBy []int32
	forest     []int32
	reached    []bool
	maxDegree  int // set by index
	copies     []int32
	paths      connectivity.Check
}

type place struct{ x, y float32 }

// NewGraph returns a graph of n nodes and no links.
func NewGraph(n int) *Graph { return &Graph{nodes: n} }

// Reset removes all links and places.
func (g *Graph) Reset() { g.links, g.places, g.err = g.links[:0], g.places[:0], nil }

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return g.nodes }

// Link joins u and v, or in a directed graph adds an arc from u to v. A link that
// breaks the model is reported by Seal.
func (g *Graph) Link(u, v int) {
	switch {
	case g.has(u) && g.has(v) && len(g.links) < maxLinks:
		g.links = append(g.links, Link{int32(u), int32(v)})
	case g.err != nil:
	case len(g.links) == maxLinks:
		g.err = fmt.Errorf("the graph has more than the limit of %d links", maxLinks)
	default:
		g.err = fmt.Errorf("link %d-%d names a node outside 0 to %d", u, v, g.nodes-1)
	}
}

// extend adds so many links, and returns them to be filled in.
func (g *Graph) extend(count int) []Link {
	before := len(g.links)
	g.links = slices.Grow(g.links, count)[:before+count]
	return g.links[before:]
}

func (g *Graph) has(node int) bool { return uint(node) < uint(g.nodes) }

// Links returns the links in the order they were added. Do not change them.
func (g *Graph) Links() []Link { return g.links }

// Place says where in the unit square a node should be drawn. It is optional,
// and has no effect on the run.
func (g *Graph) Place(node int, x, y float64) {
	if !g.has(node) {
		g.err = fmt.Errorf("a place is given for node %d, outside 0 to %d", node, g.nodes-1)
		return
	}
	if len(g.places) == 0 {
		g.places = zeroed(g.places, g.nodes)
	}
	g.places[node] = place{float32(x), float32(y)}
}

// Position returns the place of a node, if the adversary placed any.
func (g *Graph) Position(node int) (x, y float64, ok bool) {
	if len(g.places) == 0 {
		return 0, 0, false
	}
	return float64(g.places[node].x), float64(g.places[node].y), true
}

// Neighbours returns those that a node hears in a sealed graph, once for each
// message. Do not change them.
func (g *Graph) Neighbours(node int) []int32 {
	return g.adjacent[g.offsets[node]:g.offsets[node+1]]
}

// Adjacent returns the Neighbours of the nodes from first to end-1, one node's
// after another's. Do not change them.
func (g *Graph) Adjacent(first, end int) []int32 {
	return g.adjacent[g.offsets[first]:g.offsets[end]]
}

// Digest returns a hash of the links of a sealed graph, whatever their order,
// and whichever end of a two-way link comes first.
func (g *Graph) Digest() uint64 { return g.digest }
