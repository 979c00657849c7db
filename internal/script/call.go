package script

import (
	"fmt"
	"slices"
	"sync"

	"go.starlark.net/starlark"

	"github.com/headcount-adn/headcount/protocol"
)

// A call has all that one call of a script needs. None of it outlives the call, so
// machines stay small, and take one from the pool.
type call struct {
	limiter
	encoder
	node    node
	args    [2]starlark.Value
	printed []string
}

var calls = sync.Pool{New: func() any { return newCall() }}

func newCall() *call {
	c := new(call)
	c.thread.Print = func(_ *starlark.Thread, text string) {
		switch {
		case len(c.printed) < maxLines:
			c.printed = append(c.printed, plainText(text))
		case len(c.printed) == maxLines:
			c.printed = append(c.printed, fmt.Sprintf("(only %d lines of one call are kept)", maxLines))
		}
	}
	return c
}

// callOn returns a call that sees the fields of m. Release must follow.
func callOn(m *machine, writable bool) *call {
	c := calls.Get().(*call)
	c.reset()
	touched := slices.Grow(c.node.touched[:0], len(m.fields))[:len(m.fields)]
	c.node = node{machine: m, writable: writable, touched: touched, coin: m.coin, outdegree: -1}
	return c
}

func (c *call) release() {
	clear(c.node.touched)
	c.node.machine, c.args, c.printed = nil, [2]starlark.Value{}, nil
	calls.Put(c)
}

// run calls a function with the node, and with the inbox if there is one.
func (c *call) run(function *starlark.Function, inbox starlark.Value) (starlark.Value, *Error) {
	c.args = [2]starlark.Value{&c.node, inbox}
	result, err := starlark.Call(&c.thread, function, c.args[:function.NumParams()], nil)
	if err != nil {
		return nil, c.explain(c.node.machine.File, err)
	}
	return result, nil
}

// blame returns an error in what a function has left behind.
func (c *call) blame(function *starlark.Function, format string, values ...any) *Error {
	return c.node.machine.errorf(function.Position().Line, format, values...)
}

// commit gives the machine the fields that function has left in the node.
func (c *call) commit(function *starlark.Function) *Error {
	m := c.node.machine
	state := slices.Clone(m.state)
	for place, v := range c.node.touched {
		switch {
		case v == nil:
		case isShort(v):
			state[place] = frozen{value: v}
		default:
			captured, err := c.capture(v, state[place])
			if err != nil {
				return c.blame(function, "after %s, node.%s %v", function.Name(), m.fields[place], err)
			}
			state[place] = captured
		}
	}
	if sizeOf(state) > maxBytes {
		return c.blame(function, "after %s, the node %v", function.Name(), errTooLarge)
	}
	if c.node.touched[tallyField] != nil {
		tally, ok := asTally(state[tallyField].value)
		if !ok {
			return c.blame(function, "after %s, node.tally is %.60s; use a dict from inputs to whole numbers, or None",
				function.Name(), show(state[tallyField].value))
		}
		m.tally = tally
	}
	m.state, m.coin = state, c.node.coin
	return nil
}

func asTally(v starlark.Value) (*protocol.Tally, bool) {
	dict, ok := v.(*starlark.Dict)
	if !ok {
		return nil, v == nil || v == starlark.None
	}
	tally := protocol.Tally{}
	for key, value := range dict.Entries() {
		input, isString := key.(starlark.String)
		nodes, isCount := asOutput(value)
		if !isString || !isCount {
			return nil, false
		}
		tally[string(input)] = nodes
	}
	return &tally, true
}

// message returns what send has returned as a message.
func (c *call) message(v starlark.Value) (Message, *Error) {
	m := c.node.machine
	for _, field := range m.state {
		if field.is(v) {
			return Message{field}, nil
		}
	}
	captured, err := c.capture(v, m.message.frozen)
	if err != nil {
		return Message{}, c.blame(m.send, "the message %v", err)
	}
	return Message{captured}, nil
}
