package verify

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"slices"

	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/protocol"
)

type (
	machine   = protocol.Machine[protocol.Message]
	mergeable = protocol.Mergeable[protocol.Message]
)

// A table numbers the states and the messages of one instance's machines, and
// remembers each step from a state and a multiset of messages. It compares whole
// keys and whole messages, and never trusts a hash.
type table struct {
	*instance
	work *allowance

	states   []*state
	byKey    map[string]int32
	messages []*message
	byDigest map[uint64][]*message
	steps    map[string]int32
	// bytes is about how much memory all that takes.
	bytes int64
	// renewals counts how often the table has been emptied.
	renewals int

	// permutes asks for each new step to be tried in every order of its inbox, and
	// ordered says that one of them has made a difference.
	permutes, ordered bool

	key, otherKey, stepKey []byte
	inbox                  []protocol.Message
}

// A state is a machine that is never stepped.
type state struct {
	machine mergeable
	shown   protocol.State
	// sends is nil once the machine has halted.
	sends *message
}

// A message has its number in a table.
type message struct {
	protocol.Message
	number int32
	// renewals is the table's at the time.
	renewals int
}

// What an entry takes besides its key, with the growth of the maps and slices.
const stateBytes, stepBytes = 900, 64

func newTable(in *instance, work *allowance) *table {
	return &table{
		instance: in, work: work,
		byKey: map[string]int32{}, byDigest: map[uint64][]*message{}, steps: map[string]int32{},
	}
}

// appendKey leaves of a halted machine only its outputs, since nothing else of it
// can matter again.
func appendKey(b []byte, m mergeable, halted bool) []byte {
	if !halted {
		return m.AppendKey(append(b, 0))
	}
	s := m.State()
	b = binary.AppendVarint(binary.AppendVarint(append(b, 1), int64(s.Count)), int64(s.Estimate))
	if s.Tally != nil {
		b = fmt.Appendf(b, "%#v", *s.Tally)
	}
	return b
}

// intern returns the number of a machine's state, and may keep the machine.
func (t *table) intern(m mergeable, halted bool) int32 {
	t.key = appendKey(t.key[:0], m, halted)
	t.work.spend(newStateCost + len(t.key)/8)
	if number, known := t.byKey[string(t.key)]; known {
		return number
	}
	s := &state{machine: m, shown: m.State()}
	s.shown.Own = &measured{Shower: s.shown.Own}
	if !halted {
		s.sends = t.internMessage(m.Broadcast())
	}
	number := int32(len(t.states))
	t.states = append(t.states, s)
	t.byKey[string(t.key)] = number
	t.bytes += int64(stateBytes + 8*len(t.key))
	return number
}

func (t *table) internMessage(content protocol.Message) *message {
	// A poor digest must cost only the sharing of some steps.
	const mostCompared = 16
	digest := content.Digest()
	alike := t.byDigest[digest]
	for _, m := range alike {
		if equal(m.Message, content) {
			return m
		}
	}
	m := &message{content, int32(len(t.messages)), t.renewals}
	t.messages = append(t.messages, m)
	if len(alike) < mostCompared {
		t.byDigest[digest] = append(alike, m)
	}
	return m
}

func equal(a, b protocol.Message) bool {
	if scripted, ok := a.(script.Message); ok {
		return scripted.Key() == b.(script.Message).Key()
	}
	return reflect.DeepEqual(a, b)
}

// step returns the state after a round in which these messages were heard. It sorts
// them, and panics if the machine does. outdegree is 0 with two-way links.
func (t *table) step(from int32, heard []int32, outdegree int) int32 {
	slices.Sort(heard)
	key := binary.LittleEndian.AppendUint32(t.stepKey[:0], uint32(from))
	key = binary.AppendUvarint(key, uint64(outdegree))
	for _, number := range heard {
		key = binary.LittleEndian.AppendUint32(key, uint32(number))
	}
	t.stepKey = key
	if to, known := t.steps[string(key)]; known {
		return to
	}
	to := t.intern(t.compute(from, heard, outdegree))
	for t.permutes && !t.ordered && nextPermutation(heard) {
		m, halted := t.compute(from, heard, outdegree)
		t.otherKey = appendKey(t.otherKey[:0], m, halted)
		t.ordered = !slices.Equal(t.key, t.otherKey)
	}
	t.steps[string(key)] = to
	t.bytes += int64(stepBytes + len(key))
	return to
}

func (t *table) compute(from int32, heard []int32, outdegree int) (m mergeable, halted bool) {
	t.work.spend(nodeRoundCost)
	if t.script {
		t.work.spend(scriptStepCost)
	}
	t.inbox = t.inbox[:0]
	for _, number := range heard {
		t.inbox = append(t.inbox, t.messages[number].Message)
	}
	m = t.states[from].machine.Clone()
	if sender, ok := m.(protocol.Sender); ok && t.model.Directed {
		sender.Sent(outdegree)
	}
	return m, m.Step(t.inbox)
}

// nextPermutation goes to the next order in the dictionary, if there is one.
func nextPermutation(items []int32) bool {
	i := len(items) - 2
	for i >= 0 && items[i] >= items[i+1] {
		i--
	}
	if i < 0 {
		return false
	}
	j := len(items) - 1
	for items[j] <= items[i] {
		j--
	}
	items[i], items[j] = items[j], items[i]
	slices.Reverse(items[i+1:])
	return true
}

// A cursor is a machine that looks its steps up in a table.
type cursor struct {
	table     *table
	at        int32
	outdegree int
	heard     []int32
}

// cursors returns machines that stand for these, which they use up.
func (t *table) cursors(machines []machine) []machine {
	for node, m := range machines {
		machines[node] = &cursor{table: t, at: t.intern(m.(mergeable), false)}
	}
	return machines
}

// renew empties the table between two rounds, but for the states that these cursors are in.
func (t *table) renew(cursors []machine) {
	old := *t
	*t = *newTable(t.instance, t.work)
	t.renewals = old.renewals + 1
	for _, m := range cursors {
		c := m.(*cursor)
		c.at = t.intern(old.states[c.at].machine, old.states[c.at].sends == nil)
	}
}

func (c *cursor) Broadcast() protocol.Message { return c.table.states[c.at].sends }
func (c *cursor) State() protocol.State       { return c.table.states[c.at].shown }
func (c *cursor) Sent(outdegree int)          { c.outdegree = outdegree }

func (c *cursor) AppendKey(b []byte) []byte { return binary.AppendUvarint(b, uint64(c.at)) }

func (c *cursor) Step(inbox []protocol.Message) (halted bool) {
	c.heard = c.heard[:0]
	for _, m := range inbox {
		heard := m.(*message)
		if heard.renewals != c.table.renewals {
			heard = c.table.internMessage(heard.Message)
		}
		c.heard = append(c.heard, heard.number)
	}
	c.at = c.table.step(c.at, c.heard, c.outdegree)
	return c.table.states[c.at].sends == nil
}
