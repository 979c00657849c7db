package historytree

import "math/bits"

// pairBits is the size of the leader's pair: two numbers of 32 bits.
const pairBits = 64

// A tally counts the classes of a view below level 0, and the entries of their bags.
type tally struct{ classes, entries int64 }

// bits returns the size of the view in the plain encoding of docs/protocols.md:
// a parent, a bag and an end mark for each class, and then the sender's class.
func (t tally) bits() int64 {
	return (2*t.classes + t.entries + 1) * int64(bits.Len64(uint64(t.classes)+uint64(roots)))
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
