package cluster

import (
	"errors"
	"slices"
	"testing"

	"github.com/asynkron/protoactor-go/remote"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/protocol"
)

// A hoarder is all that the energy machines are not. It is told an identifier
// and a coin, its messages and its state grow, and it halts in a round of its own.
type hoarder struct {
	heard hoard
	left  uint64
}

type hoard []uint64

func (h hoard) Weight() uint64 { return uint64(len(h)) }

func (h hoard) Digest() (sum uint64) {
	for _, id := range h {
		sum = 31*sum + id
	}
	return sum
}

func (h *hoarder) Broadcast() hoard   { return h.heard }
func (h *hoarder) MessageBits() int64 { return 64 * int64(len(h.heard)) }

func (h *hoarder) State() protocol.State {
	return protocol.State{Estimate: len(h.heard), Class: h.heard.Digest(), Length: int64(h.left)}
}

func (h *hoarder) Step(inbox []hoard) bool {
	all := slices.Concat(append(inbox, h.heard)...)
	slices.Sort(all)
	h.heard, h.left = slices.Compact(all), h.left-1
	return h.left == 0
}

// hoarders registers a protocol of hoarders, with a change to its encoding.
func hoarders(name string, change func(*protocol.Encoding[hoard])) *catalog.Protocol {
	d := protocol.Definition[hoard]{
		Traits: protocol.Traits{Name: name, Told: protocol.ToldID | protocol.ToldCoin},
		New: func(k protocol.Knowledge) protocol.Counter[hoard] {
			return &hoarder{heard: hoard{k.ID}, left: 5 + k.Coin%40}
		},
		Encoding: protocol.PlainEncoding[hoard](),
	}
	change(d.Encoding)
	return catalog.Lookup(must(name, catalog.Register(d)))
}

var hoarding = hoarders("hoarding", func(*protocol.Encoding[hoard]) {})

func TestAProtocolOfOnesOwn(t *testing.T) {
	relays, addresses := startRelays(t, plain[:3]...)
	tr := newTrial(addresses...)
	tr.Protocol, tr.Scenario.Nodes = hoarding, 40
	tr.after(20, func(r *actors.Round) {
		if r.Halted == 0 || r.Halted == tr.Scenario.Nodes {
			t.Errorf("%d nodes have halted at the loss, want some", r.Halted)
		}
		relays[0].cut()
	})
	if got := tr.matchesLocal(t, 1); got.messageBits != 40*64 {
		t.Errorf("messages of %d bits, want all 40 identifiers", got.messageBits)
	}
}

func TestTheSizeOfMessagesAtARoundLimit(t *testing.T) {
	tr := newTrial(use(t, plain[0])...)
	tr.Protocol, tr.Scenario.Nodes, tr.adversary, tr.rounds = hoarding, 40, "ring", 3
	c := must(Connect(t.Context(), tr.Options))
	// Nothing reads the states here, so the last snapshot is behind.
	_, _, err := c.Run(t.Context(), tr.config())
	if want := must(tr.local(t.Context())).messageBits; err != nil || c.logged == 0 || c.MessageBits() != want || want <= 64 {
		t.Errorf("messages of %d bits, %v; want %d", c.MessageBits(), err, want)
	}
}

func TestAWorkerNamesTheProtocolThatItLacks(t *testing.T) {
	addresses := use(t, plain[0])
	unknown, changed := *hoarding, *hoarding
	unknown.Name, changed.Fingerprint = "elsewhere", adaptive.Fingerprint
	tr := newTrial(addresses...)
	tr.Protocol = &unknown
	tr.fails(t, addresses[0]+` lacks the protocol "elsewhere"`)
	tr.Protocol = &changed
	tr.fails(t, "has a protocol hoarding that behaves differently")
}

// These work on the short messages and states with which they are registered.
var brokenEncodings = map[string]*catalog.Protocol{
	"panicked: too long": hoarders("panics-on-messages", func(e *protocol.Encoding[hoard]) {
		sound := e.AppendMessages
		e.AppendMessages = func(b []byte, messages []hoard) []byte {
			if len(messages) > 0 && len(messages[0]) > 4 {
				panic("too long")
			}
			return sound(b, messages)
		}
	}),
	"cannot restore node 0: too long": hoarders("cannot-restore", func(e *protocol.Encoding[hoard]) {
		sound := e.Restore
		e.Restore = func(machine protocol.Counter[hoard], b []byte) error {
			if len(b) > 40 {
				return errors.New("too long")
			}
			return sound(machine, b)
		}
	}),
}

func TestABrokenEncodingEndsOnlyItsOwnRun(t *testing.T) {
	addresses := use(t, plain[0])
	for reason, broken := range brokenEncodings {
		tr := newTrial(addresses...)
		tr.Protocol, tr.Scenario.Nodes = broken, 20
		tr.fails(t, broken.Name, reason)
	}
	shortTrial(addresses[0]).matchesLocal(t, 0)
}

func TestAnUnreadableStateFailsTheRun(t *testing.T) {
	tr := newTrial(startFaulty(t, func(_ *wire.Request, reply *wire.Reply) []*remote.RemoteMessage {
		if reply.States != nil {
			reply.States = make([]byte, 5) // five empty states
		}
		return []*remote.RemoteMessage{batchOf(reply)}
	}))
	tr.after(1, func(r *actors.Round) { r.State(3) })
	tr.fails(t, "cannot restore node 3")
}
