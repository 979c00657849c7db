package cluster

import (
	"golang.org/x/sync/errgroup"

	"github.com/headcount-adn/headcount/internal/catalog/packed"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/internal/memory"
)

// logFactor is how many times the size of a snapshot the logs may reach before
// a new one is taken. Snapshots thus add about an eighth to the traffic of
// inboxes, and a recovery has only a few rounds to replay.
const logFactor = 8

// A snapshot has the states of all nodes as they were before the rounds in the
// members' logs.
type snapshot struct {
	states packed.States
	logged int // bytes in all logs; 0 if the states are current
	// watched says that states were read since the last round. Whoever did so
	// is likely to again, and is then spared a round trip.
	watched bool
}

func (s *snapshot) snapshotDue() bool { return s.watched || s.logged >= logFactor*s.states.Size() }

// spareInboxes returns the memory of a round that has been dropped from the log.
func (m *member) spareInboxes() []byte {
	if n := len(m.log); n < cap(m.log) && m.log[:n+1][n] != nil {
		return m.log[:n+1][n][:0]
	}
	return make([]byte, 0, len(m.inboxes)+len(m.inboxes)/32)
}

// takeSnapshot stores the current states of each holder's nodes.
func (c *Coordinator) takeSnapshot(states func(holder int) []byte) {
	c.states.Clear()
	for i, m := range c.holders {
		c.states.Add(states(i))
		m.log = m.log[:0]
	}
	c.logged, c.memory = 0, max(c.memory, memory.Held())
}

func (c *Coordinator) repliedStates(holder int) []byte { return c.holders[holder].reply.States }

// refresh brings the snapshot up to date, whatever becomes of the workers.
func (c *Coordinator) refresh() error {
	states := func(*member) *wire.Request { return &wire.Request{WantStates: true} }
	if c.logged > 0 && askAll(c.ctx, requestTimeout, c.holders, states) {
		c.takeSnapshot(c.repliedStates)
	}
	return c.replay()
}

// replay brings the snapshot up to date without the workers. The machines are
// pure, so they do here what they did there.
func (c *Coordinator) replay() error {
	if c.logged == 0 {
		return nil
	}
	states := make([][]byte, len(c.holders))
	var replays errgroup.Group
	for i, m := range c.holders {
		replays.Go(func() (err error) {
			states[i], err = c.newStandIn().Replay(&c.states, m.First, m.Count, m.log)
			return err
		})
	}
	if err := replays.Wait(); err != nil {
		return err
	}
	c.takeSnapshot(func(holder int) []byte { return states[holder] })
	return nil
}

func (c *Coordinator) newStandIn() packed.StandIn {
	return c.options.Protocol.Packed.NewStandIn(c.options.Scenario)
}
