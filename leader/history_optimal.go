package leader

import (
	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/protocol"
)

// NewHistoryOptimal returns the leader of the history-optimal protocol. Every
// node runs the test for itself, so there is nobody to tell, and all halt in
// round 2n-1. The store is as for [NewHistory].
func NewHistoryOptimal(store *historytree.Store) protocol.Counter[historytree.Message] {
	return &historyOptimal{judge{Agent: historytree.NewAgent(store, true)}}
}

type historyOptimal struct{ judge }

func (l *historyOptimal) Step(inbox []historytree.Message) (halted bool) {
	count := l.observe(inbox)
	l.Decide(count)
	return count > 0
}
