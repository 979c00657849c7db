package adversary

import (
	"math/bits"
	"slices"

	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

var markovDefinition = Definition{
	Name:    "markov",
	Summary: "edge-Markovian: links are born and die at random",
	Params: []protocol.Param{
		{Name: "birth", Default: 0.05, Most: 1, Summary: "probability that a missing link appears"},
		{Name: "death", Default: 0.25, Most: 1, Summary: "probability that a link disappears"},
	},
	NewWith: func(p protocol.Params) Adversary { return &markov{birth: p.Float("birth"), death: p.Float("death")} },
	Links:   func(nodes, delta int) int { return nodes*min(delta-1, nodes)/2 + 1 },
}

// markov is an edge-Markovian graph: each pair of nodes is a Markov chain of its own,
// which starts from its stationary distribution.
//
// Such a graph is neither connected nor within Δ. So no link is born at a node that has
// Δ-1, and the room that is left takes bridges, which string the components together for
// one round. Where Δ is high and the graph connected, neither rule changes anything.
type markov struct {
	blind
	birth, death float64

	// before and alive have the links of the chains, without the bridges.
	before, alive *Graph
	degrees       []int32
	order         lineup
	open          []int32 // the nodes at which links may still be born, and then a queue
	wasLinkedTo   []int32 // holds node+1
	seen          []bool
}

func (m *markov) Pick(round Round, g *Graph) error {
	n, birth, random := g.Nodes(), m.birth, seeded.Stream(round.Seed)
	if m.alive == nil {
		m.before, m.alive = NewGraph(n), NewGraph(n)
		m.alive.index()
		if birth > 0 {
			birth /= birth + m.death
		}
	}
	m.before, m.alive = m.alive, m.before
	m.alive.Reset()
	m.degrees = zeroed(m.degrees, n)
	for _, l := range m.before.links {
		if random.Float64() >= m.death {
			m.link(l.U, l.V)
		}
	}
	m.addBirths(int32(round.Delta-1), newTrials(birth), &random)
	m.alive.index()
	copy(g.extend(len(m.alive.links)), m.alive.links)
	m.addBridges(g)
	return m.alive.err
}

func (m *markov) link(u, v int32) {
	m.alive.Link(int(u), int(v))
	m.degrees[u]++
	m.degrees[v]++
}

// addBirths gives each pair that had no link one trial, unless an end is full by then.
// It leaps over the trials that fail, so its time does not grow with the pairs.
func (m *markov) addBirths(most int32, births trials, random *seeded.Stream) {
	n := m.alive.nodes
	m.order.shuffleAll(n, random)
	open := slices.DeleteFunc(append(m.open[:0], m.order...), func(node int32) bool { return m.degrees[node] >= most })
	m.open, m.wasLinkedTo = open, zeroed(m.wasLinkedTo, n)
	for len(open) > 1 && m.alive.err == nil {
		u := open[len(open)-1]
		open = open[:len(open)-1]
		for _, v := range m.before.Neighbours(int(u)) {
			m.wasLinkedTo[v] = u + 1
		}
		for i := births.failures(random); i < len(open) && m.degrees[u] < most; i += births.failures(random) {
			v := open[i]
			if m.wasLinkedTo[v] != u+1 {
				m.link(u, v)
			}
			if m.degrees[v] < most {
				i++
			} else { // the node that takes its place has yet to have its trial
				open[i], open = open[len(open)-1], open[:len(open)-1]
			}
		}
	}
}

// addBridges enters each component at one node, and leaves it at another. A node that
// is alone has room for both.
func (m *markov) addBridges(g *Graph) {
	m.seen = zeroed(m.seen, g.nodes)
	exit := int32(-1)
	for _, entry := range m.order {
		if m.seen[entry] {
			continue
		}
		if exit >= 0 {
			g.Link(int(exit), int(entry))
		}
		exit = m.cross(entry)
	}
}

// cross marks the component of a node as seen, and returns the last node found in it.
func (m *markov) cross(entry int32) int32 {
	found := m.open[:1]
	found[0], m.seen[entry] = entry, true
	for i := 0; i < len(found); i++ {
		for _, next := range m.alive.Neighbours(int(found[i])) {
			if !m.seen[next] {
				found, m.seen[next] = append(found, next), true
			}
		}
	}
	return found[len(found)-1]
}

// trials are independent, with one probability of success. Element k is the probability
// that 2^k in a row fail, in units of 2^-63.
type trials [21]uint64

func newTrials(success float64) trials {
	t := trials{1<<63 - uint64(success*(1<<63))}
	for k := 1; k < len(t); k++ {
		t[k] = times(t[k-1], t[k-1])
	}
	return t
}

func times(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return high<<1 | low>>63
}

// failures draws how many trials fail before the next succeeds, up to 2^21-1, which is
// more than there are nodes.
func (t *trials) failures(random *seeded.Stream) (count int) {
	draw, allFail := random.Uint64()>>1, uint64(1<<63)
	for k := len(t) - 1; k >= 0; k-- {
		if more := times(allFail, t[k]); draw < more {
			count, allFail = count+1<<k, more
		}
	}
	return count
}
