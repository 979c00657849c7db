package protocol

import "fmt"

// A Signal is the message of the energy protocols: an energy, or Halt with a
// count. The zero Signal is the empty message, sent where the paper has a node
// stay silent so that the size of an inbox is the node's degree.
//
// No energy reaches two units, which leaves the top bit to mark Halt.
type Signal uint64

const haltBit Signal = 1 << 63

// Carrying returns the signal that carries e.
func Carrying(e Energy) Signal { return Signal(e) }

// Halt returns the signal that announces the count. Halt(0) is the empty
// message: a node that knows no count has nothing to announce.
func Halt(count int) Signal {
	if count == 0 {
		return 0
	}
	return haltBit | Signal(count)
}

// Energy returns the energy that s carries, or 0 if s is Halt.
func (s Signal) Energy() Energy {
	if s&haltBit != 0 {
		return 0
	}
	return Energy(s)
}

// Count returns the count that s announces, or 0 if s is not Halt.
func (s Signal) Count() int {
	if s&haltBit == 0 {
		return 0
	}
	return int(s &^ haltBit)
}

// Digest implements [Message].
func (s Signal) Digest() uint64 { return uint64(s) }

// Weight implements [Message]. Halt is the lightest of all: the leader's side
// has it already.
func (s Signal) Weight() uint64 {
	if s&haltBit != 0 {
		return 0
	}
	return uint64(s) + 1
}

// String describes the signal for people.
func (s Signal) String() string {
	switch {
	case s == 0:
		return "empty"
	case s&haltBit != 0:
		return fmt.Sprintf("Halt(%d)", s.Count())
	default:
		return fmt.Sprintf("energy %.6g", s.Energy().Units())
	}
}
