package node

import (
	"fmt"
	"strconv"

	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/protocol"
)

// A FloorMessage is the message of history-floor: the sender's view, and with one
// leader the largest result that the sender has heard. That result follows from the
// view, so it adds nothing to the digest.
type FloorMessage struct {
	view   HistoryMessage
	result *historytree.Census
}

// Digest implements [protocol.Message].
func (m FloorMessage) Digest() uint64 { return m.view.Digest() }

// Weight implements [protocol.Message].
func (m FloorMessage) Weight() uint64 { return m.view.Weight() }

// String describes the message for people.
func (m FloorMessage) String() string {
	if m.result == nil {
		return m.view.String()
	}
	return fmt.Sprintf("%v and the floor %d", m.view, m.result.Nodes)
}

// NewHistoryFloor returns any node of the history-floor protocol, which never halts.
// It must be told whether it leads, the model and its input.
//
// A single leader reads from its view a lower bound that rises to n, and the others
// pass that on. With more leaders or none, every node reads its own view.
func NewHistoryFloor(store *HistoryStore, k protocol.Knowledge) protocol.Counter[FloorMessage] {
	relay := floorRelay{agent: historytree.NewWideAgent(store, k, 1)}
	if k.Leaders == 1 && !k.Leader {
		return &relay
	}
	n := &floorReader{floorRelay: relay, leaders: k.Leaders}
	n.floors = historytree.NewFloors(&n.agent)
	n.read()
	return n
}

// A floorRelay builds its view, and passes on the leader's result.
type floorRelay struct {
	agent  historytree.WideAgent
	result *historytree.Census
}

func (n *floorRelay) Broadcast() FloorMessage { return FloorMessage{n.agent.Broadcast(), n.result} }

// Sent implements [protocol.Sender].
func (n *floorRelay) Sent(outdegree int) { n.agent.Sent(outdegree) }

func (n *floorRelay) Step(inbox []FloorMessage) (halted bool) {
	for _, m := range inbox {
		n.agent.Hear(m.view)
		if m.result != nil && (n.result == nil || m.result.Nodes > n.result.Nodes) {
			n.result = m.result
		}
	}
	n.agent.EndRound()
	return false
}

func (n *floorRelay) State() protocol.State {
	state := n.agent.State()
	state.Estimate, state.Own = 0, n
	if n.result != nil {
		state.Estimate, state.Proved, state.Tally = n.result.Nodes, n.result.Nodes, n.result.Inputs
	}
	return state
}

// Show implements [protocol.Shower]. A relay has nothing but its estimate.
func (n *floorRelay) Show() []protocol.Value { return nil }

// Audited implements [historytree.Audited].
func (n *floorRelay) Audited() (*historytree.WideAgent, *historytree.Floors) { return &n.agent, nil }

// A floorReader also keeps the floors of its view.
type floorReader struct {
	floorRelay
	leaders int
	floors  *historytree.Floors

	floor, output historytree.Census // of level 0, and that scaled to the leaders
}

func (n *floorReader) Step(inbox []FloorMessage) (halted bool) {
	n.floorRelay.Step(inbox)
	if n.floors.Update(&n.agent) {
		n.read()
	}
	return false
}

// read takes the output from the floors. Only that of a single leader is passed on,
// since any other may be too large.
func (n *floorReader) read() {
	n.floor = n.floors.Census(&n.agent)
	n.output = scaled(n.floor, n.leaders)
	if n.leaders == 1 {
		n.result = new(n.output)
	}
}

// scaled multiplies a census so that it has so many leaders, if it has any, and
// rounds to the nearest whole numbers.
func scaled(c historytree.Census, leaders int) historytree.Census {
	if c.Leaders == 0 || c.Leaders == leaders {
		return c
	}
	scale := func(nodes int) int { return (nodes*leaders + c.Leaders/2) / c.Leaders }
	output := historytree.Census{Nodes: scale(c.Nodes), Leaders: leaders}
	if c.Inputs != nil {
		output.Inputs = &protocol.Tally{}
		for input, nodes := range *c.Inputs {
			(*output.Inputs)[input] = scale(nodes)
		}
	}
	return output
}

func (n *floorReader) State() protocol.State {
	state := n.agent.State()
	state.Estimate, state.Proved, state.Tally, state.Own = n.output.Nodes, n.floor.Nodes, n.output.Inputs, n
	return state
}

// Show implements [protocol.Shower].
func (n *floorReader) Show() []protocol.Value {
	values := []protocol.Value{{Name: "classes", Text: strconv.FormatInt(n.floors.Classes(), 10)}}
	if n.leaders > 1 {
		values = append(values, protocol.Value{Name: "floor of leaders", Text: strconv.Itoa(n.floor.Leaders)})
	}
	return values
}

// Audited implements [historytree.Audited].
func (n *floorReader) Audited() (*historytree.WideAgent, *historytree.Floors) {
	return &n.agent, n.floors
}

// MessageBits implements [protocol.Sizer] with the last view that was broadcast.
func (n *floorReader) MessageBits() int64 { return n.floors.SentBits(&n.agent, n.result) }

// HeldBytes implements [protocol.Grower].
func (n *floorReader) HeldBytes() int64 { return n.floors.HeldBytes(&n.agent) }
