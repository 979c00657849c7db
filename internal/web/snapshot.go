package web

import (
	"fmt"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/protocol"
)

// A snapshot is a copy of one round. It never changes once it is published.
type snapshot struct {
	Round    int64 `json:"round"`
	Messages int64 `json:"messages"`
	Halted   int   `json:"halted"`
	// The leader's place in the protocol. Phase is that of the coming round.
	Estimate int    `json:"estimate"`
	Phase    string `json:"phase"`
	Elapsed  int64  `json:"elapsed"`
	Length   int64  `json:"length"`
	// Leader has the leader's figures, and Threshold is the most that it may
	// have heard of if it is to accept.
	Leader    reading `json:"leader"`
	Threshold float64 `json:"threshold,omitempty"`

	// Values has a number for each node, and Shows says what they are: "energy",
	// "heard", "count" or "class".
	Shows  string    `json:"shows"`
	Values []float32 `json:"values"`
	// Sent has the energy in each node's broadcast: 0 for an empty one, and 1 for
	// one of another kind. Only a small network has it.
	Sent []float32 `json:"sent,omitempty"`
	// Links has two nodes for each link, and Places an x and a y for each node
	// if the adversary placed them.
	Links  []int32   `json:"links"`
	Places []float32 `json:"places,omitempty"`

	Trials      []trial     `json:"trials"`
	Concurrency concurrency `json:"concurrency"`

	// nodes lets a viewer inspect any node, even once the run is over.
	nodes []nodeRecord
}

// maxSentNodes is the size up to which single messages can be made out.
const maxSentNodes = 64

type nodeRecord struct {
	reading
	sent  protocol.Message
	inbox []protocol.Message
}

// A reading is what differs between the states of the nodes in one round.
type reading struct {
	Energy float64 `json:"energy"`
	Heard  float64 `json:"heard"`
	Count  int     `json:"count"`
	class  uint64
}

func read(s protocol.State) reading {
	return reading{s.Energy.Units(), s.Heard.Units(), s.Count, s.Class}
}

func takeSnapshot(r *headcount.Round, plan *headcount.Plan) *snapshot {
	leader := r.Leader
	s := &snapshot{
		Round: r.Rounds, Messages: r.Messages, Halted: r.Halted, Leader: read(leader), Threshold: threshold(plan, leader.Estimate),
		Estimate: leader.Estimate, Phase: leader.Phase.String(), Elapsed: leader.Elapsed, Length: leader.Length,
		Links: []int32{}, nodes: make([]nodeRecord, plan.Nodes),
	}
	for node := range s.nodes {
		s.nodes[node] = nodeRecord{read(r.State(node)), r.Sent(node), r.Inbox(node)}
		if plan.Nodes <= maxSentNodes {
			s.Sent = append(s.Sent, amount(s.nodes[node].sent))
		}
	}
	s.Shows, s.Values = values(leader, s.nodes)
	if r.Graph == nil {
		return s
	}
	s.Links = make([]int32, 0, 2*len(r.Graph.Links()))
	for _, link := range r.Graph.Links() {
		s.Links = append(s.Links, link.U, link.V)
	}
	for node := range s.nodes {
		if x, y, placed := r.Graph.Position(node); placed {
			s.Places = append(s.Places, coarse(x), coarse(y))
		}
	}
	return s
}

// coarse keeps a coordinate finer than a pixel and short in JSON.
func coarse(x float64) float32 { return float32(int(x*1e4)) / 1e4 }

func threshold(plan *headcount.Plan, k int) float64 {
	switch plan.Protocol {
	case headcount.Incremental:
		return protocol.Incremental{C: plan.C}.Threshold(k).Units()
	case headcount.Adaptive:
		return protocol.Adaptive{}.Threshold(k).Units()
	}
	return 0
}

func amount(m protocol.Message) float32 {
	switch signal, ok := m.(protocol.Signal); {
	case m == nil:
		return 0
	case ok && signal.Count() == 0:
		return float32(signal.Energy().Units())
	}
	return 1
}

// values picks the figure that the leader's phase is about.
func values(leader protocol.State, nodes []nodeRecord) (shows string, values []float32) {
	var value func(reading) float64
	switch {
	case leader.Count > 0 || leader.Phase == protocol.Notification:
		shows, value = "count", func(r reading) float64 { return float64(r.Count) }
	case leader.Phase == protocol.Collection:
		shows, value = "energy", func(r reading) float64 { return r.Energy }
	case leader.Phase == protocol.Verification:
		shows, value = "heard", func(r reading) float64 { return r.Heard }
	default:
		// Classes are numbered by their first node, so that a class keeps its
		// number, and its colour, for as long as it does not split.
		first := make(map[uint64]int)
		values = make([]float32, len(nodes))
		for node, record := range nodes {
			if _, seen := first[record.class]; !seen {
				first[record.class] = node
			}
			values[node] = float32(first[record.class])
		}
		return "class", values
	}
	values = make([]float32, len(nodes))
	for node, record := range nodes {
		values[node] = float32(value(record.reading))
	}
	return shows, values
}

// An inspection is one node in full. Its inbox names no senders.
type inspection struct {
	Index int `json:"index"`
	reading
	Class string `json:"class,omitempty"`
	Sent  string `json:"sent,omitempty"`
	// Inbox has the first of the Received messages.
	Received int      `json:"received"`
	Inbox    []string `json:"inbox"`
}

const maxInboxShown = 32

func (s *snapshot) inspect(node int) *inspection {
	record := s.nodes[node]
	in := &inspection{Index: node, reading: record.reading, Received: len(record.inbox), Inbox: []string{}}
	if record.class != 0 {
		in.Class = fmt.Sprintf("%08x", record.class>>32) // as a view names itself
	}
	if record.sent != nil {
		in.Sent = fmt.Sprint(record.sent)
	}
	for _, message := range record.inbox[:min(len(record.inbox), maxInboxShown)] {
		in.Inbox = append(in.Inbox, fmt.Sprint(message))
	}
	return in
}
