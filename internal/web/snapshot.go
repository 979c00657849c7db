package web

import (
	"math"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/display"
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
	// LeaderClass is a hash of all that the leader has heard, if it keeps a view.
	LeaderClass uint64 `json:"leader_class,omitempty,string"`
	// Proved is how many nodes the leader has accounted for, if it counts so.
	Proved int `json:"proved,omitempty"`

	Display  outline `json:"display"`
	Headline string  `json:"headline"`
	Story    string  `json:"story"`

	// Values has a number for each node, and Shows says what they are.
	Shows  protocol.Field `json:"shows"`
	Values []float32      `json:"values"`
	// Stages has a stage for each node, once any is past the first.
	Stages string `json:"stages,omitempty"`
	// Sent has the energy in each node's broadcast: 0 for an empty one, and 1 for
	// one of another kind. Only a small network has it.
	Sent []float32 `json:"sent,omitempty"`
	// Links has two nodes for each link, and Places an x and a y for each node
	// if the adversary placed them.
	Links  []int32   `json:"links"`
	Places []float32 `json:"places,omitempty"`

	Trials      []trial     `json:"trials"`
	Points      []point     `json:"points,omitempty"`
	Clock       *clock      `json:"clock,omitempty"`
	Concurrency concurrency `json:"concurrency"`

	// nodes lets a viewer inspect any node, even once the run is over.
	nodes []nodeRecord
	// tree goes only to the viewers who ask for it.
	tree *tree
}

// maxSentNodes is the size up to which single messages can be made out.
const maxSentNodes = 64

// A stage says how far a node has come.
type stage = byte

const (
	unaware  stage = '0' + iota
	proved         // the leader has accounted for it
	informed       // it has the count
	halted
)

type nodeRecord struct {
	reading
	stage stage
	sent  protocol.Message
	inbox []protocol.Message
	own   []protocol.Value
	tally *protocol.Tally
}

// A reading is what differs between the states of the nodes in one round.
type reading struct {
	Energy   float64 `json:"energy"`
	Heard    float64 `json:"heard"`
	Estimate int     `json:"estimate"`
	Count    int     `json:"count"`
	class    uint64
}

func read(s protocol.State) reading {
	return reading{s.Energy.Units(), s.Heard.Units(), s.Estimate, s.Count, s.Class}
}

func takeSnapshot(r *headcount.Round, p *display.Presenter, energyUnit float64) *snapshot {
	leader, m := r.Leader, p.Moment(r)
	s := &snapshot{
		Round: r.Rounds, Messages: r.Messages, Halted: r.Halted, Proved: leader.Proved,
		LeaderClass: leader.Class,
		Estimate:    leader.Estimate, Phase: p.Phase(leader.Phase).Name, Elapsed: leader.Elapsed, Length: leader.Length,
		Links: []int32{}, nodes: make([]nodeRecord, m.Nodes),
	}
	if p.Threshold != nil {
		s.Threshold = p.Threshold(m.Scenario, leader.Estimate).Units()
	}
	s.Headline, s.Story = p.Narrate(m)
	for node := range s.nodes {
		record, state := &s.nodes[node], r.State(node)
		*record = nodeRecord{read(state), unaware, r.Sent(node), r.Inbox(node), ownValues(state), state.Tally}
		if energyUnit > 0 {
			record.Energy = min(namedEnergy(record.own)/energyUnit, math.MaxFloat32)
		}
		switch {
		case r.HasHalted(node):
			record.stage = halted
		case record.Count > 0:
			record.stage = informed
		case leader.Proved > 0 && leader.Prover != nil &&
			(node < m.Model.LeaderCount() || leader.Prover.Accounts(record.sent)):
			record.stage = proved
		}
		if m.Nodes <= maxSentNodes {
			s.Sent = append(s.Sent, amount(record.sent))
		}
	}
	s.Leader = s.nodes[0].reading
	s.Display, s.Shows = outlineOf(p, m, s.nodes)
	s.Values, s.Stages = values(s.Shows, s.nodes), stages(s.nodes)
	if r.Graph == nil {
		return s
	}
	s.Links = flatLinks(r.Graph)
	for node := range s.nodes {
		if x, y, placed := r.Graph.Position(node); placed {
			s.Places = append(s.Places, coarse(x), coarse(y))
		}
	}
	return s
}

func flatLinks(g *adversary.Graph) []int32 {
	ends := make([]int32, 0, 2*len(g.Links()))
	for _, link := range g.Links() {
		ends = append(ends, link.U, link.V)
	}
	return ends
}

// coarse keeps a coordinate finer than a pixel and short in JSON.
func coarse(x float64) float32 { return float32(int(x*1e4)) / 1e4 }

func amount(m protocol.Message) float32 {
	switch signal, ok := m.(protocol.Signal); {
	case m == nil:
		return 0
	case ok && signal.Count() == 0:
		return float32(signal.Energy().Units())
	}
	return 1
}

func values(shows protocol.Field, nodes []nodeRecord) []float32 {
	values, read := make([]float32, len(nodes)), readers[shows]
	if shows != protocol.ClassField {
		for node := range nodes {
			values[node] = float32(read(&nodes[node].reading))
		}
		return values
	}
	// Classes are numbered by their first node, so that a class keeps its number,
	// and its colour, for as long as it does not split.
	first := map[uint64]int{0: -1}
	for node := range nodes {
		class := nodes[node].class
		if _, seen := first[class]; !seen {
			first[class] = node
		}
		values[node] = float32(first[class])
	}
	return values
}

func stages(nodes []nodeRecord) string {
	all, begun := make([]stage, len(nodes)), false
	for node := range nodes {
		all[node] = nodes[node].stage
		begun = begun || all[node] != unaware
	}
	if !begun {
		return ""
	}
	return string(all)
}
