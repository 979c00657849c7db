package historytree

import "math/bits"

const (
	numberBits = 32
	pairBits   = 2 * numberBits
)

// A tally counts what takes room in a view: the classes below level 0, the entries
// of their bags, the classes of level 0 that have an input, and the bytes of those.
type tally struct{ classes, entries, inputs, inputBytes int64 }

// addInputs counts some classes of level 0.
func (t *tally) addInputs(s *Store, classes ...handle) {
	for _, h := range classes {
		if input := s.root(h).input; input != "" {
			t.inputs++
			t.inputBytes += int64(len(input))
		}
	}
}

// bits returns the size of the view in the plain encoding of docs/protocols.md:
// a parent, a bag and an end mark for each class, and then the sender's class.
// A class with an input has that in place of a bag.
func (t tally) bits() int64 {
	classes := t.classes + t.inputs
	return (2*classes+t.entries+1)*int64(bits.Len64(uint64(classes)+uint64(roots))) + 8*t.inputBytes
}

// bits returns the size of one of the agent's views, with its outdegrees.
func (a *WideAgent) bits(t tally) int64 {
	if a.directed {
		return t.bits() + numberBits*t.classes
	}
	return t.bits()
}

// SentBits returns the size of the last view that a leader has broadcast, and 0
// at any other node. No node may be stepping meanwhile.
func (a *WideAgent) SentBits(v *View) int64 {
	if !a.leads() || a.round == 0 {
		return 0
	}
	v.mark(&a.Agent)
	if a.round%a.period != 0 {
		return a.bits(v.held)
	}
	return a.bits(v.sent)
}

// SentBits returns the size of the last view that the floors' agent has broadcast,
// with the census if it passes that on.
func (f *Floors) SentBits(a *WideAgent, census *Census) int64 {
	if a.round == 0 {
		return 0
	}
	size := a.bits(f.sent)
	if census != nil {
		size += numberBits * (1 + f.sent.inputs)
	}
	return size
}

// SentBits returns the size of the last view that the leader has broadcast, with
// the pair if that went along. No node may be stepping meanwhile.
func (v *View) SentBits(leader *Agent) int64 {
	if leader.level == 0 {
		return 0
	}
	v.mark(leader)
	if leader.informed() && leader.since() < leader.level {
		return v.sent.bits() + pairBits
	}
	return v.sent.bits()
}
