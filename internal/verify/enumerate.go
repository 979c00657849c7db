package verify

import (
	"slices"
	"strconv"
)

// Beyond these limits a prover could not get through even a few rounds.
const (
	maxProofNodes = 8
	maxGraphs     = 1 << 15
	maxDrafts     = 1 << 18 // that are looked at to find them
	maxPlaces     = 1 << 8  // of one node
)

// An enumeration has every graph that a round may have.
type enumeration struct {
	space
	graphs []graph
	// arcs has each graph as a matrix.
	arcs []matrix
	// places has, for each node, the distinct places that it has in the graphs. placeIn
	// has, for each graph and then each node, the index of its place.
	places  [][]place
	placeIn []uint8
}

// A place is all that a node can notice of a graph.
type place struct {
	hears []uint8
	// reaches is set only if the links are directed.
	reaches []uint8
}

// enumerate returns nil if there are too many graphs.
func (s space) enumerate(work *allowance) *enumeration {
	if s.nodes > maxProofNodes {
		return nil
	}
	var candidates []link
	for u := range s.nodes {
		for v := range s.nodes {
			if u <= v || s.model.Directed {
				candidates = append(candidates, s.link(u, v))
			}
		}
	}
	e, d, drafts := &enumeration{space: s}, s.draft(""), 0
	var visit func(first int, arcs matrix) bool
	visit = func(first int, arcs matrix) bool {
		drafts++
		if len(e.graphs) > maxGraphs || drafts > maxDrafts || len(d.links) > maxPlaces {
			return false
		}
		if s.model.Period() > 1 || arcs.closure(s.nodes) == complete(s.nodes) {
			e.graphs, e.arcs = append(e.graphs, d.graph()), append(e.arcs, arcs)
		}
		for i := first; i < len(candidates); i++ {
			l := candidates[i]
			if !d.add(int(l.u), int(l.v)) {
				continue
			}
			if !visit(i, arcs|s.matrix(l)) {
				return false
			}
			d.remove(len(d.links) - 1)
		}
		return true
	}
	fits := visit(0, identity) && e.findPlaces()
	work.spend(drafts + 4*len(e.graphs))
	if !fits {
		return nil
	}
	return e
}

func (e *enumeration) findPlaces() bool {
	e.places = make([][]place, e.nodes)
	index := map[string]int{}
	for _, g := range e.graphs {
		for node := range e.nodes {
			p := e.placeOf(uint8(node), g)
			key := strconv.Itoa(node) + string(p.hears) + "/" + string(p.reaches)
			at, known := index[key]
			if !known {
				at = len(e.places[node])
				index[key], e.places[node] = at, append(e.places[node], p)
			}
			if at == maxPlaces {
				return false
			}
			e.placeIn = append(e.placeIn, uint8(at))
		}
	}
	return true
}

func (e *enumeration) placeOf(node uint8, g graph) (p place) {
	for l := range g.links {
		if l.v == node {
			p.hears = append(p.hears, l.u)
		}
		if l.u == node && e.model.Directed {
			p.reaches = append(p.reaches, l.v)
		} else if l.u == node {
			p.hears = append(p.hears, l.v)
		}
	}
	slices.Sort(p.hears)
	return p
}

// A matrix says who reaches whom among up to eight nodes, in a byte for each sender.
// Every node reaches itself.
type matrix uint64

const identity matrix = 0x8040201008040201

func (s space) matrix(l link) matrix {
	m := matrix(1) << (8*l.u + l.v)
	if !s.model.Directed {
		m |= 1 << (8*l.v + l.u)
	}
	return m
}

func complete(nodes int) matrix {
	const eachRow = 0x0101010101010101
	return identity | eachRow>>(64-8*nodes)*(1<<nodes-1)
}

// closure follows Warshall.
func (m matrix) closure(nodes int) matrix {
	const firstColumn = 0x0101010101010101
	for via := range nodes {
		m |= (m >> via & firstColumn) * (m >> (8 * via) & 0xff)
	}
	return m
}

// A past is all that the model needs to know of the last T − 1 rounds: who reached
// whom in the last one, in the last two together, and so on.
type past []matrix

// start returns the past of the first round, which demands nothing of it.
func (e *enumeration) start() past {
	return slices.Repeat(past{complete(e.nodes)}, e.model.Period()-1)
}

// allows reports whether a graph may follow a past.
func (e *enumeration) allows(before past, graph int) bool {
	return len(before) == 0 || (before[len(before)-1]|e.arcs[graph]).closure(e.nodes) == complete(e.nodes)
}

// follow appends the past after one more graph to buffer.
func (e *enumeration) follow(buffer, before past, graph int) past {
	earlier := identity
	for _, next := range before {
		buffer = append(buffer, (earlier | e.arcs[graph]).closure(e.nodes))
		earlier = next
	}
	return buffer
}
