package node

import (
	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/protocol"
)

// NewHistoryOptimalIn returns any node of the history-optimal protocol in a wider
// model that has a leader. It must be told whether it leads, the model and its input.
//
// All nodes halt after 2n-1 blocks of k.ConnectedEvery rounds if there is one leader,
// and after 2n-2 if there are more. If all lead and have the same input, n are enough.
func NewHistoryOptimalIn(store *HistoryStore, k protocol.Knowledge) protocol.Counter[HistoryMessage] {
	return &wideOptimal{WideAgent: historytree.NewWideAgent(store, k, max(k.ConnectedEvery, 1)), leads: k.Leader}
}

type wideOptimal struct {
	historytree.WideAgent
	view    historytree.View
	leads   bool
	verdict *protocol.Verdict
	tally   *protocol.Tally
}

func (n *wideOptimal) Step(inbox []HistoryMessage) (halted bool) {
	n.Hear(inbox...)
	if !n.EndRound() {
		return false
	}
	finding, due := n.Test(&n.view)
	if due && n.leads {
		n.verdict = finding.Verdict()
	}
	n.Decide(finding.Count())
	n.tally = finding.Inputs()
	return n.Count() > 0
}

func (n *wideOptimal) State() protocol.State {
	state := n.WideAgent.State()
	state.Verdict, state.Tally = n.verdict, n.tally
	return state
}

// MessageBits implements [protocol.Sizer] with the last view that a leader broadcast.
func (n *wideOptimal) MessageBits() int64 { return n.SentBits(&n.view) }
