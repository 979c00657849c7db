package catalog

import (
	"encoding/binary"

	"github.com/headcount-adn/headcount/internal/cast"
	"github.com/headcount-adn/headcount/protocol"
)

// Machines makes the machines of a scenario, for a caller that cannot know the type of
// their messages. Each is a [protocol.Counter] and a [protocol.Sender]. It is also
// [protocol.Mergeable] if the machine itself is, or if the protocol has an Encoding.
func (p *Protocol) Machines(s protocol.Scenario) []protocol.Machine[protocol.Message] {
	return p.definition.boxed(s)
}

func (t typed[M]) boxed(s protocol.Scenario) []protocol.Machine[protocol.Message] {
	boxes := make([]protocol.Machine[protocol.Message], s.Nodes)
	for node, machine := range cast.Machines(t.Definition, s, 0, s.Nodes) {
		b := box[M]{Counter: machine.(protocol.Counter[M])}
		switch _, merges := machine.(protocol.Mergeable[M]); {
		case merges:
			boxes[node] = &mergeableBox[M]{b}
		case t.Encoding != nil:
			boxes[node] = &encodedBox[M]{b, t.Definition, new(cast.Knowledge(&s, t.Told, node))}
		default:
			boxes[node] = &b
		}
	}
	return boxes
}

// A box hides the type of a counter's messages.
type box[M protocol.Message] struct {
	protocol.Counter[M]
	inbox []M
}

func (b *box[M]) Broadcast() protocol.Message { return b.Counter.Broadcast() }

func (b *box[M]) Sent(outdegree int) {
	if sender, ok := b.Counter.(protocol.Sender); ok {
		sender.Sent(outdegree)
	}
}

func (b *box[M]) Step(inbox []protocol.Message) (halted bool) {
	if cap(b.inbox) < len(inbox) {
		b.inbox = make([]M, len(inbox))
	}
	b.inbox = b.inbox[:len(inbox)]
	for i, message := range inbox {
		b.inbox[i] = message.(M)
	}
	return b.Counter.Step(b.inbox)
}

type mergeableBox[M protocol.Message] struct{ box[M] }

func (b *mergeableBox[M]) Clone() protocol.Mergeable[protocol.Message] {
	return &mergeableBox[M]{box[M]{Counter: b.Counter.(protocol.Mergeable[M]).Clone()}}
}

func (b *mergeableBox[M]) AppendKey(key []byte) []byte {
	return b.Counter.(protocol.Mergeable[M]).AppendKey(key)
}

// An encodedBox is mergeable because a machine is fixed by what it was told and by
// its encoded state.
type encodedBox[M protocol.Message] struct {
	box[M]
	definition *protocol.Definition[M]
	knowledge  *protocol.Knowledge
}

func (b *encodedBox[M]) Clone() protocol.Mergeable[protocol.Message] {
	clone, e := b.definition.New(*b.knowledge), b.definition.Encoding
	if err := e.Restore(clone, e.AppendState(nil, b.Counter)); err != nil {
		panic(err)
	}
	return &encodedBox[M]{box[M]{Counter: clone}, b.definition, b.knowledge}
}

// AppendKey leaves out the knowledge that all nodes of a run have in common.
func (b *encodedBox[M]) AppendKey(key []byte) []byte {
	k := b.knowledge
	if k.Leader {
		key = append(key, 1)
	} else {
		key = append(key, 0)
	}
	key = binary.AppendUvarint(binary.AppendUvarint(key, k.ID), k.Coin)
	key = append(binary.AppendUvarint(key, uint64(len(k.Input))), k.Input...)
	return b.definition.Encoding.AppendState(key, b.Counter)
}
