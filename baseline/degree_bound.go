package baseline

import (
	"math"

	"github.com/headcount-adn/headcount/protocol"
)

// largestBound keeps K within a word, and L+2K-1 within an int64. A leader with
// a larger K just keeps waiting. That is what it would do anyway, since no run
// lasts 2^61 rounds. Where a word has 32 bits, the limit is 2^29.
const largestBound = math.MaxInt>>2 + 1

// A bounder is a node of degree-bound. A wave spreads from the leader, and grows
// by a factor of at most Δ+1 in a round. Once the leader can be sure that the
// wave stopped in round L, it knows that n ≤ K = (Δ+1)^L.
type bounder struct {
	leads bool
	delta int

	round   int64 // the rounds that are over
	reached bool
	last    int64 // the latest round in which the wave is known to have grown
	bound   int   // K, once the node has Halt
}

func newBounder(k protocol.Knowledge) *bounder {
	return &bounder{leads: k.Leader, delta: k.Delta, reached: k.Leader}
}

func (b *bounder) Broadcast() word {
	if b.reached && b.bound == 0 {
		return reachedWord | word(b.last)
	}
	return halt(b.bound)
}

func (b *bounder) Step(inbox []word) (halted bool) {
	b.round++
	if b.bound == 0 {
		b.bound = announced(inbox)
	}
	if b.bound == 0 {
		b.explore(inbox)
	}
	// L has reached every node by the time that Halt sets out, so Halt need not
	// carry its final round.
	return b.bound > 0 && b.round >= b.last+2*int64(b.bound)-1
}

func (b *bounder) explore(inbox []word) {
	grew := false
	for _, w := range inbox {
		grew = grew || (w.kind() == reachedWord) != b.reached
		b.last = max(b.last, w.number(reachedWord))
	}
	if grew {
		b.reached, b.last = true, b.round
	}
	if b.leads && b.round == b.last+int64(b.candidate()) && b.candidate() > 0 {
		b.bound = b.candidate()
	}
}

// candidate returns (Δ+1)^last, or 0 if that is above largestBound.
func (b *bounder) candidate() int {
	k := 1
	for range b.last {
		if k > largestBound/(b.delta+1) {
			return 0
		}
		k *= b.delta + 1
	}
	return k
}

// State has the node's K as its estimate. Nodes that broadcast the same are in
// one class, and those that are not reached are in none.
func (b *bounder) State() protocol.State {
	s := protocol.State{Phase: exploration, Elapsed: b.round - b.last, Class: uint64(b.Broadcast()), Own: b}
	switch k := int64(b.bound); {
	case k > 0:
		s.Phase, s.Elapsed, s.Length = announcement, s.Elapsed-k, k-1
		s.Estimate, s.Count = b.bound, b.bound
	case b.reached:
		s.Estimate = b.candidate()
		s.Length = int64(s.Estimate)
	}
	return s
}

// Show implements [protocol.Shower].
func (b *bounder) Show() []protocol.Value {
	if !b.reached {
		return []protocol.Value{value("reached", false)}
	}
	return []protocol.Value{value("reached", true), value("last", b.last)}
}
