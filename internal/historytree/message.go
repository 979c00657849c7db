package historytree

import (
	"fmt"

	"github.com/headcount-adn/headcount/internal/seeded"
)

// A Message is a whole view, or Halt with a count. A view is sent as the handle
// of its newest class, whose level is the number of rounds that are over.
type Message struct {
	digest uint64 // of the content
	// lag is 0 in Halt. In a view it is 1 plus the number of levels below the
	// newest class of the leader, which makes it 1 at the leader alone.
	lag  uint32
	body uint32 // the handle, or the count
}

// The keys that keep the digests of different kinds of content apart.
const (
	rootKey uint64 = iota + 1
	haltKey
)

func halt(count int) Message {
	return Message{digest: seeded.Mix(haltKey, uint64(count)), body: uint32(count)}
}

// Count returns the count that m announces, or 0 if m is a view.
func (m Message) Count() int {
	if m.lag != 0 {
		return 0
	}
	return int(m.body)
}

// Digest returns a hash of the content of m.
func (m Message) Digest() uint64 { return m.digest }

// Weight grows with the time since the sender had news of the leader: the
// longer it has been out of touch, the more it has to tell. Halt is the
// lightest of all, since the leader's side has it already.
func (m Message) Weight() uint64 { return uint64(m.lag) }

// String describes the message for people. A view is named after the first
// digits of its digest.
func (m Message) String() string {
	switch name := m.digest >> 32; m.lag {
	case 0:
		return fmt.Sprintf("Halt(%d)", m.body)
	case 1:
		return fmt.Sprintf("view %08x (the leader's)", name)
	default:
		return fmt.Sprintf("view %08x (lag %d)", name, m.lag-1)
	}
}
