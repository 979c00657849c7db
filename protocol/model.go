package protocol

import "strings"

// A Model is what the nodes may assume of the network. The zero value is the
// paper's: one leader, and in every round a connected graph of two-way links.
type Model struct {
	// Leaders is the number of leaders, which are the first nodes. Nil means one,
	// and new(0) none. Read it with [Model.LeaderCount].
	Leaders *int `json:"leaders,omitempty"`
	// ConnectedEvery is T: the links of any T consecutive rounds together let
	// every node reach every other. 0 means 1. Read it with [Model.Period].
	ConnectedEvery int `json:"connected_every,omitempty"`
	// Disconnected says that no T is promised.
	Disconnected bool `json:"disconnected,omitempty"`
	// Directed says that a link carries a message one way only.
	Directed bool `json:"directed,omitempty"`
	// Parallel says that a round may have the same link several times, and links
	// from a node to itself. Each of them carries a copy of the message.
	Parallel bool `json:"parallel,omitempty"`
}

// LeaderCount returns the number of leaders.
func (m Model) LeaderCount() int {
	if m.Leaders == nil {
		return 1
	}
	return *m.Leaders
}

// Period returns T, which is at least 1.
func (m Model) Period() int { return max(m.ConnectedEvery, 1) }

// Extensions are a set of ways in which a run can go beyond counting in the
// paper's model. [Traits] say which of them a protocol works with.
type Extensions uint8

// The extensions.
const (
	SeveralLeaders Extensions = 1 << iota
	NoLeader
	ConnectedOverTime // Model.ConnectedEvery is above 1
	AnyConnectivity   // Model.Disconnected
	DirectedLinks
	ParallelLinks
	NodeInputs // the Problem has Inputs
)

// Has reports whether all of others are in e.
func (e Extensions) Has(others Extensions) bool { return e&others == others }

// String names the extensions, as in "no leader and directed links".
func (e Extensions) String() string {
	var named []string
	for i, name := range []string{
		"several leaders", "no leader", "rounds that connect the nodes only together",
		"links that need not connect the nodes",
		"directed links", "parallel links", "inputs",
	} {
		if e.Has(1 << i) {
			named = append(named, name)
		}
	}
	if last := len(named) - 1; last > 0 {
		return strings.Join(named[:last], ", ") + " and " + named[last]
	}
	return strings.Join(named, "")
}

// Extensions returns those that the scenario's model and problem use.
func (s Scenario) Extensions() (used Extensions) {
	use := func(e Extensions, applies bool) {
		if applies {
			used |= e
		}
	}
	use(SeveralLeaders, s.Model.LeaderCount() > 1)
	use(NoLeader, s.Model.LeaderCount() == 0)
	use(ConnectedOverTime, s.Model.Period() > 1)
	use(AnyConnectivity, s.Model.Disconnected)
	use(DirectedLinks, s.Model.Directed)
	use(ParallelLinks, s.Model.Parallel)
	use(NodeInputs, len(s.Problem.Inputs) > 0)
	return used
}

// A Sender is a machine that learns how many copies of its broadcast went out.
type Sender interface {
	// Sent is called just before each Step if the links are directed. With two-way
	// links it is not called, since the outdegree is the size of the inbox. Nodes that
	// have halted count for neither.
	Sent(outdegree int)
}
