package verify

import (
	"context"
	"iter"
	"math/bits"
	"slices"
)

// An expansion is the scratch memory in which a merger finds successors.
//
// A node has few places in the graphs, and fewer states that they lead to. So those
// are found first, and a graph is then only a choice of one outcome for each node.
type expansion struct {
	// outcomes has each node's distinct next states. choice has, for each of its places,
	// the index of the outcome, shifted to the node's byte of a word.
	outcomes [maxProofNodes][]int32
	choice   [maxProofNodes][maxPlaces]uint64
	seen     wordSet
	heard    []int32
}

// successors yields each configuration that one round can lead to, with the index of
// a graph that does. What it yields is valid until the next. It stops short if ctx ends.
func (m *merger) successors(ctx context.Context, from configuration, settled bool) iter.Seq2[int, configuration] {
	return func(yield func(int, configuration) bool) {
		// The caller may retrace a path while it is given a successor.
		x := &m.expansion
		if x.seen.busy {
			x = new(expansion)
		}
		x.seen.begin(len(m.graphs.graphs))
		defer func() { x.seen.busy = false }()
		if !m.findOutcomes(ctx, x, from.states) {
			return
		}
		m.work.spend(1 + len(m.graphs.graphs)/graphsPerUnit)

		n := m.nodes
		to := configuration{states: make([]int32, n), haltedBefore: m.halted(from), settled: settled}
		for graph := range m.graphs.graphs {
			var word uint64
			for node, place := range m.graphs.placeIn[graph*n:][:n] {
				word |= x.choice[node][place]
			}
			if len(from.past) == 0 && !x.seen.add(word) || !m.graphs.allows(from.past, graph) {
				continue
			}
			for node := range n {
				to.states[node] = x.outcomes[node][uint8(word>>(8*node))]
			}
			to.past = m.graphs.follow(to.past[:0], from.past, graph)
			if !yield(graph, to) {
				return
			}
		}
	}
}

func (m *merger) findOutcomes(ctx context.Context, x *expansion, states []int32) (found bool) {
	for node, places := range m.graphs.places {
		m.work.spend(len(places))
		x.outcomes[node] = x.outcomes[node][:0]
		for i, p := range places {
			if ctx.Err() != nil {
				return false
			}
			next := m.outcome(x, states, node, p)
			at := slices.Index(x.outcomes[node], next)
			if at < 0 {
				at, x.outcomes[node] = len(x.outcomes[node]), append(x.outcomes[node], next)
			}
			x.choice[node][i] = uint64(at) << (8 * node)
		}
	}
	return true
}

// outcome returns the state of a node after a round in a place.
func (m *merger) outcome(x *expansion, states []int32, node int, p place) (next int32) {
	sends := func(node uint8) *message { return m.table.states[states[node]].sends }
	if sends(uint8(node)) == nil {
		return states[node]
	}
	x.heard = x.heard[:0]
	for _, other := range p.hears {
		if sent := sends(other); sent != nil {
			x.heard = append(x.heard, sent.number)
		}
	}
	outdegree := 0
	for _, other := range p.reaches {
		if sends(other) != nil {
			outdegree++
		}
	}
	defer func() {
		if recover() != nil { // the plain loop will meet it again, and report it
			// A machine that is not deterministic must fail again when the path is retraced.
			next, m.table.steps[string(m.table.stepKey)] = failed, failed
		}
	}()
	return m.table.step(states[node], x.heard, outdegree)
}

// A wordSet is a hash set that is emptied in constant time. A map would take most of
// the time of a proof.
type wordSet struct {
	slots []wordSlot
	// A slot is in use if it has this generation.
	generation uint64
	busy       bool
}

type wordSlot struct{ word, generation uint64 }

// begin empties the set, and makes room for so many words.
func (s *wordSet) begin(words int) {
	if s.slots == nil {
		s.slots = make([]wordSlot, 2<<bits.Len(uint(words)))
	}
	s.generation++
	s.busy = true
}

// add reports whether the word is new.
func (s *wordSet) add(word uint64) bool {
	const spreader = 0x9e3779b97f4a7c15
	at, _ := bits.Mul64(word*spreader, uint64(len(s.slots)))
	for ; s.slots[at].generation == s.generation; at = (at + 1) & uint64(len(s.slots)-1) {
		if s.slots[at].word == word {
			return false
		}
	}
	s.slots[at] = wordSlot{word, s.generation}
	return true
}
