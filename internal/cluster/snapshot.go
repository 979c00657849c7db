package cluster

import (
	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/protocol"
)

// logFactor is how many times the size of a snapshot the logs may reach before
// a new one is taken. Snapshots thus add an eighth to the traffic of inboxes,
// and a recovery replays about 14 rounds of the random adversary.
const logFactor = 8

// A snapshot has the states of all nodes as they were before the rounds in the
// members' logs. The leader's entry is not used: its state comes every round.
type snapshot struct {
	states []byte
	logged int // bytes in all logs; 0 if the states are current
	// watched says that states were read since the last round. Whoever did so
	// is likely to again, and is then spared a round trip.
	watched bool
}

func (s *snapshot) snapshotDue() bool { return s.watched || s.logged >= logFactor*len(s.states) }

// spareMail returns the memory of a round that has been dropped from the log.
func (m *member) spareMail() []byte {
	if n := len(m.log); n < cap(m.log) && m.log[:n+1][n] != nil {
		return m.log[:n+1][n][:0]
	}
	return make([]byte, 0, len(m.mail)+len(m.mail)/32)
}

// keepStates makes a snapshot of the states in the holders' replies.
func (c *Coordinator) keepStates() {
	if c.states == nil {
		c.states = make([]byte, c.options.Nodes*stateSize)
	}
	for _, m := range c.holders {
		copy(c.states[m.First*stateSize:], m.reply.States)
		m.log = m.log[:0]
	}
	c.logged, c.memory = 0, max(c.memory, memory())
}

// refresh brings the snapshot up to date, whatever becomes of the workers.
func (c *Coordinator) refresh() {
	if c.logged == 0 {
		return
	}
	if askAll(c.ctx, patience, c.holders, func(*member) *wire.Request { return &wire.Request{WantStates: true} }) {
		c.keepStates()
	} else {
		c.replay()
	}
}

// replay brings the snapshot up to date without the workers. The machines are
// pure, so one of them can go through the logged rounds of each node in turn.
func (c *Coordinator) replay() {
	if c.logged == 0 {
		return
	}
	each(c.holders, func(m *member) bool {
		standIn := c.options.machines(1, 1)[0].(machine)
		var inbox []protocol.Signal
		for node := m.First; node < m.First+m.Count; node++ {
			standIn.Restore(getState(c.states, node))
			for round, packed := range m.log {
				var halted bool
				if inbox, halted, m.log[round] = readInbox(packed, inbox); !halted {
					standIn.Step(inbox)
				}
			}
			putState(c.states, node, standIn.State())
		}
		m.log = nil
		return true
	})
	c.logged = 0
}
