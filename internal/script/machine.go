package script

import (
	"encoding/binary"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// A machine runs a script for one node. Nothing that it points to ever changes, so
// a copy of the struct is a clone.
type machine struct {
	*constants
	// state has the fields by place. It is nil until start has run.
	state []frozen
	coin  seeded.Stream
	tally *protocol.Tally // the field of that name
	// failure is why start failed.
	failure *Error

	// The rest is not part of the key, since a script cannot see it.
	rounds    int64
	outdegree int // of the coming step, or -1 if that is the size of the inbox
	// message is that of the coming round if composed is set, or else an older one.
	message  Message
	composed bool
	largest  int // bytes in a message that went out
	growth   growth
	// What start or the latest step printed, and what send did after that.
	stepPrinted, sendPrinted []string
	// restored says that the state was decoded. A coordinator decodes one node after
	// another into the same machine.
	restored bool
}

// constants are what a node has for a whole run.
type constants struct {
	*module
	facts []starlark.Value // by their place in the table
	// key stands for the facts that can differ between nodes.
	key       []byte
	maxGrowth int64
}

func (p *Program) newMachine(k protocol.Knowledge) protocol.Counter[Message] {
	c := &constants{module: p.module(k.Params), facts: make([]starlark.Value, len(facts)), maxGrowth: growthLimit(0)}
	for place, fact := range facts {
		if c.told&(1<<place) != 0 && fact.of != nil {
			c.facts[place] = fact.of(k)
		}
	}
	c.key = appendWord(appendScalar(nil, starlark.Bool(k.Leader)), k.ID, false)
	c.key = append(binary.AppendUvarint(c.key, uint64(len(k.Input))), k.Input...)
	return &machine{constants: c, coin: seeded.Stream(k.Coin), outdegree: -1}
}

// begin runs start, if that is still to do. It waits for the first use so that it
// happens on the node's actor, where a run can be interrupted.
func (m *machine) begin() {
	if m.state != nil {
		return
	}
	m.state = make([]frozen, len(m.fields))
	m.state[countField].value, m.state[estimateField].value = starlark.MakeInt(0), starlark.MakeInt(0)
	if m.err != nil {
		m.failure = m.err
		return
	}
	c := callOn(m, true)
	defer c.release()
	_, m.failure = c.run(m.start, nil)
	if m.failure == nil {
		m.failure = c.commit(m.start)
	}
	if m.failure != nil {
		m.failure.Printed = c.printed
	}
	m.stepPrinted = c.printed
}

// must fails the machine if a call for the coming round has an error.
func (m *machine) must(c *call, err *Error) {
	if err != nil {
		err.Round, err.Printed = m.rounds+1, c.printed
		if !m.composed {
			err.earlier = m.stepPrinted
		}
		panic(err)
	}
}

// Broadcast implements [protocol.Machine].
func (m *machine) Broadcast() Message {
	if m.composed {
		return m.message
	}
	m.begin()
	if m.failure != nil {
		panic(m.failure)
	}
	c := callOn(m, false)
	defer c.release()
	result, err := c.run(m.send, nil)
	m.must(c, err)
	message, err := c.message(result)
	m.must(c, err)
	m.message, m.composed, m.sendPrinted = message, true, c.printed
	return message
}

// Interprets has package actors queue the turns of scripts, which may be slow to fail.
func (*machine) Interprets() {}

// Sent implements [protocol.Sender].
func (m *machine) Sent(outdegree int) { m.outdegree = outdegree }

// Step implements [protocol.Machine].
func (m *machine) Step(inbox []Message) (halted bool) {
	sent := m.Broadcast() // it is composed already, unless the machine has just been restored
	slices.SortFunc(inbox, func(a, b Message) int { return strings.Compare(a.code, b.code) })
	values := make([]starlark.Value, len(inbox))
	for i, message := range inbox {
		values[i] = message.value
	}
	c := callOn(m, true)
	defer c.release()
	c.node.outdegree = m.outdegree
	if m.outdegree < 0 {
		c.node.outdegree = len(inbox)
	}
	result, err := c.run(m.step, starlark.NewList(values))
	m.must(c, err)
	halts, isBool := result.(starlark.Bool)
	if !isBool && result != starlark.None {
		m.must(c, c.blame(m.step, "step returned %.60s; return True to halt, or else False or nothing", result.String()))
	}
	before := m.state
	m.must(c, c.commit(m.step))
	m.must(c, m.grow(before))
	m.rounds++
	m.largest = max(m.largest, len(sent.code))
	m.outdegree, m.composed, m.restored = -1, false, false
	m.stepPrinted, m.sendPrinted = c.printed, nil
	return bool(halts)
}

// State implements [protocol.Inspector].
func (m *machine) State() protocol.State {
	m.begin()
	count, _ := asOutput(m.state[countField].value)
	estimate, _ := asOutput(m.state[estimateField].value)
	own := m
	if m.restored {
		own = new(*m)
	}
	return protocol.State{Count: count, Estimate: estimate, Tally: m.tally, Own: own}
}

// Show implements [protocol.Shower]. It gives the identifier and the input, and then
// the fields in the order of the script. State has the count and the estimate.
func (m *machine) Show() (values []protocol.Value) {
	for place, fact := range facts {
		if m.facts[place] != nil && fact.needs&(protocol.ToldID|protocol.ToldInput) != 0 {
			values = append(values, protocol.Value{Name: fact.name, Text: show(m.facts[place])})
		}
	}
	for place, field := range m.state {
		if place >= tallyField && field.value != nil {
			values = append(values, protocol.Value{Name: m.fields[place], Text: show(field.value)})
		}
	}
	return values
}

// MessageBits implements [protocol.Sizer].
func (m *machine) MessageBits() int64 { return 8 * int64(m.largest) }

// HeldBytes implements [protocol.Grower], by an estimate.
func (m *machine) HeldBytes() int64 {
	return heldBytes(len(m.state), m.message.size()+sizeOf(m.state))
}

// Clone implements [protocol.Mergeable].
func (m *machine) Clone() protocol.Mergeable[Message] {
	m.begin()
	return new(*m)
}

// AppendKey implements [protocol.Mergeable].
func (m *machine) AppendKey(b []byte) []byte {
	m.begin()
	b = appendWord(append(b, m.key...), uint64(m.coin), false)
	for _, field := range m.state {
		b = field.appendCode(b)
	}
	return b
}
