package node

import (
	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/protocol"
)

// NewHistoryOptimal returns a non-leader of the history-optimal protocol. It
// runs the leader's test on its own view, and halts in round 2n-1.
func NewHistoryOptimal(store *HistoryStore) protocol.Counter[HistoryMessage] {
	return &historyOptimal{Agent: historytree.NewAgent(store, false)}
}

type historyOptimal struct {
	historytree.Agent
	view historytree.View
}

func (n *historyOptimal) Step(inbox []HistoryMessage) (halted bool) {
	if n.Observe(inbox); !n.Due() {
		return false
	}
	count := n.view.Test(&n.Agent).Count()
	n.Decide(count)
	return count > 0
}
