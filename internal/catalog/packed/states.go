package packed

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/headcount-adn/headcount/protocol"
)

// States are the packed states of consecutive nodes. The zero value has none.
type States struct {
	packed []byte
	ends   []int // of each node's entry
}

// CheckStates verifies that b has exactly count states. It does not look into them.
func CheckStates(b []byte, count int) error {
	for node := range count {
		size, width := binary.Uvarint(b)
		if width <= 0 || size > uint64(len(b)-width) {
			return fmt.Errorf("states that break off at node %d", node)
		}
		b = b[width+int(size):]
	}
	if len(b) > 0 {
		return errors.New("more states than nodes")
	}
	return nil
}

// Add copies the states of the next nodes from b, which has passed [CheckStates].
func (s *States) Add(b []byte) {
	at := len(s.packed)
	for s.packed = append(s.packed, b...); at < len(s.packed); {
		size, width := binary.Uvarint(s.packed[at:])
		at += width + int(size)
		s.ends = append(s.ends, at)
	}
}

// Clear drops all states, and keeps their memory for the next.
func (s *States) Clear() { s.packed, s.ends = s.packed[:0], s.ends[:0] }

// Size returns the bytes of all states.
func (s *States) Size() int { return len(s.packed) }

// Range returns the states of count nodes from first on, as Add takes them.
func (s *States) Range(first, count int) []byte {
	return s.packed[s.start(first):s.start(first+count)]
}

// Of returns the state of one node.
func (s *States) Of(node int) []byte { return s.Range(node, 1) }

func (s *States) start(node int) int {
	if node == 0 {
		return 0
	}
	return s.ends[node-1]
}

// appendState leaves one byte for the length, which is enough for most states.
func (t typed[M]) appendState(b []byte, machine protocol.Counter[M]) []byte {
	at := len(b)
	b = t.Encoding.AppendState(append(b, 0), machine)
	var length [binary.MaxVarintLen64]byte
	return slices.Replace(b, at, at+1, binary.AppendUvarint(length[:0], uint64(len(b)-at-1))...)
}

// restore takes one state that has passed [CheckStates].
func (t typed[M]) restore(machine protocol.Counter[M], node int, state []byte) error {
	_, width := binary.Uvarint(state)
	if err := t.Encoding.Restore(machine, state[width:]); err != nil {
		return fmt.Errorf("the Encoding of %s cannot restore node %d: %w", t.Name, node, err)
	}
	return nil
}
