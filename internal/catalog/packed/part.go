package packed

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/cast"
	"github.com/headcount-adn/headcount/protocol"
)

// A Part is an [actors.Host] in this process for a range of a run's nodes. It
// takes and gives bytes, and its indices count from its first node.
type Part interface {
	Nodes() int
	Start(ctx context.Context, stage actors.Stage) error
	// Release begins a round, unless the inboxes are unsound. Round 0 has none.
	Release(round int64, inboxes []byte) error
	Collect() actors.Report
	// Broadcasts packs those of the round that has ended. They last until the
	// next call.
	Broadcasts() (Broadcasts, error)
	// AppendStates packs the states of the first count nodes.
	AppendStates(b []byte, count int) ([]byte, error)
	Stop()
}

type part[M protocol.Message] struct {
	actors.Host[M]
	typed[M]
	machines   []protocol.Machine[M]
	mail       mailbag[M]
	release    actors.Release[M]
	silent     []bool // the nodes that halted before this round
	broadcasts Broadcasts
}

func (t typed[M]) NewPart(
	s protocol.Scenario, count int, states *States, options actors.LocalOptions,
) (_ Part, err error) {
	defer t.rescue(&err)
	machines := cast.Machines(t.Definition, s, options.First, count)
	for node := 0; node < count && states != nil; node++ {
		if err := t.restore(machines[node].(protocol.Counter[M]), options.First+node, states.Of(node)); err != nil {
			return nil, err
		}
	}
	p := &part[M]{Host: actors.NewLocal(machines, options), typed: t, machines: machines, silent: make([]bool, count)}
	p.release = actors.Release[M]{Mail: &p.mail, Next: make([]M, count), Halted: make([]bool, count)}
	if s.Model.Directed {
		p.release.Outdegrees = make([]int, count)
	}
	return p, nil
}

func (p *part[M]) Start(ctx context.Context, stage actors.Stage) error {
	stage.Directed = p.release.Outdegrees != nil
	return p.Host.Start(ctx, stage)
}

func (p *part[M]) Release(round int64, inboxes []byte) error {
	if round > 0 {
		if err := p.unpack(inboxes); err != nil {
			return err
		}
	}
	p.release.Round = round
	copy(p.release.Halted, p.silent)
	p.Host.Release(&p.release)
	return nil
}

// unpack fills the mailbag, if there is exactly one inbox for each node.
func (p *part[M]) unpack(inboxes []byte) (err error) {
	defer p.rescue(&err)
	m := &p.mail
	m.messages, m.bounds = m.messages[:0], append(m.bounds[:0], 0)
	for node := range p.silent {
		m.messages, p.silent[node], inboxes, err = p.readInbox(m.messages, inboxes)
		if err == nil && p.release.Outdegrees != nil {
			p.release.Outdegrees[node], inboxes, err = readOutdegree(inboxes)
		}
		if err != nil {
			return fmt.Errorf("inboxes that break off at node %d: %w", node, err)
		}
		m.bounds = append(m.bounds, len(m.messages))
	}
	if len(inboxes) > 0 {
		return errors.New("more inboxes than nodes")
	}
	return nil
}

var errCutShort = errors.New("the bytes are cut short")

// readInbox appends the messages of the first inbox in b.
func (t typed[M]) readInbox(messages []M, b []byte) (_ []M, halted bool, rest []byte, err error) {
	mark, width := binary.Uvarint(b)
	size := max(mark, 1) - 1
	// A message takes at least a byte, so nothing is allocated for a false count.
	if width <= 0 || size > uint64(len(b)-width) {
		return messages, false, nil, errCutShort
	}
	start := len(messages)
	messages = slices.Grow(messages, int(size))[:start+int(size)]
	rest, err = t.Encoding.ReadMessages(messages[start:], b[width:])
	return messages, mark == 0, rest, err
}

func readOutdegree(b []byte) (outdegree int, rest []byte, err error) {
	number, width := binary.Uvarint(b)
	if width <= 0 || number > math.MaxInt32 {
		return 0, nil, errCutShort
	}
	return int(number), b[width:], nil
}

func (p *part[M]) Broadcasts() (_ Broadcasts, err error) {
	defer p.rescue(&err)
	b, next, from := &p.broadcasts, p.release.Next, 0
	b.Messages, b.Halting = b.Messages[:0], b.Halting[:0]
	for node, halted := range p.release.Halted {
		if !halted {
			continue
		}
		b.Messages, from = p.Encoding.AppendMessages(b.Messages, next[from:node]), node+1
		if !p.silent[node] {
			b.Halting = append(b.Halting, uint32(node))
		}
	}
	b.Messages = p.Encoding.AppendMessages(b.Messages, next[from:])
	return *b, nil
}

func (p *part[M]) AppendStates(b []byte, count int) (_ []byte, err error) {
	defer p.rescue(&err)
	for _, machine := range p.machines[:count] {
		b = p.appendState(b, machine.(protocol.Counter[M]))
	}
	return b, nil
}

// A mailbag is the [actors.Mail] of a part. The inbox of node i lies between
// bounds i and i+1.
type mailbag[M protocol.Message] struct {
	messages []M
	bounds   []int
}

// Gather implements [actors.Mail].
func (m *mailbag[M]) Gather(first int, inboxes [][]M, buffer []M) []M {
	for i := range inboxes {
		inboxes[i] = slices.Clip(m.messages[m.bounds[first+i]:m.bounds[first+i+1]])
	}
	return buffer
}
