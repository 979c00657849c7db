package baseline

import (
	"strconv"

	"github.com/headcount-adn/headcount/protocol"
)

// A gatherer is a node of ids. It floods every identifier that it has heard of.
// While some are missing, its set grows faster than the rounds pass, so a set
// that is no larger than the number of rounds is complete.
type gatherer struct {
	id    uint64
	round int
	known idSet // A
	sent  int   // the size of the latest broadcast that went out
	count int
}

func newGatherer(k protocol.Knowledge) *gatherer {
	return &gatherer{id: k.ID, known: newIDSet([]uint64{k.ID}, k.ID)}
}

func (g *gatherer) Broadcast() idSet { return g.known }

func (g *gatherer) Step(inbox []idSet) (halted bool) {
	g.round++
	g.sent = g.known.size()
	for _, heard := range inbox {
		g.known = g.known.union(heard, g.id)
	}
	if g.known.size() <= g.round {
		g.count = g.known.size()
	}
	return g.count > 0
}

// State has the size of the node's set as its estimate.
func (g *gatherer) State() protocol.State {
	return protocol.State{Estimate: g.known.size(), Phase: gathering, Elapsed: int64(g.round), Count: g.count, Own: g}
}

// Clone implements [protocol.Mergeable]. A set never changes, so both can have it.
func (g *gatherer) Clone() protocol.Mergeable[idSet] { return new(*g) }

// AppendKey implements [protocol.Mergeable]. The node's own identifier only decides
// which of two equal sets it keeps, so nodes with equal sets behave alike.
func (g *gatherer) AppendKey(b []byte) []byte {
	b = strconv.AppendInt(b, int64(g.round), 16)
	for _, id := range g.known.ids {
		b = strconv.AppendUint(append(b, ' '), id, 16)
	}
	return b
}

// MessageBits implements [protocol.Sizer].
func (g *gatherer) MessageBits() int64 { return wordBits * int64(g.sent) }

// Show implements [protocol.Shower].
func (g *gatherer) Show() []protocol.Value {
	return []protocol.Value{value("known", g.known)}
}
