package cluster

import (
	"errors"
	"fmt"
	"slices"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/protocol"
)

// play runs a round, as often as it takes for every worker to finish it.
func (c *Coordinator) play(r *actors.Release[protocol.Signal]) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	for {
		if err := c.mend(); err != nil {
			return err
		}
		wantStates := c.snapshotDue()
		complete := c.ask(c.ctx, c.holders, func(m *member) *wire.Request {
			m.mail = m.spareMail()
			if r.Round > 0 {
				m.mail = appendInboxes(m.mail, r, m.First, m.Count)
			}
			return &wire.Request{Work: &wire.Request_Step{Step: &wire.Step{Round: r.Round, Inboxes: m.mail}}, WantStates: wantStates}
		})
		if complete {
			c.commit(r, wantStates)
			return nil
		}
	}
}

// check makes sure that a reply fits its request, so that using it cannot fail.
func (m *member) check(request *wire.Request, reply *wire.Reply) error {
	if request.WantStates && len(reply.States) != m.Count*stateSize {
		return fmt.Errorf("%d bytes of state for %d nodes", len(reply.States), m.Count)
	}
	switch {
	case request.GetStep() == nil:
	case len(reply.Broadcasts) != m.Count*signalSize:
		return fmt.Errorf("%d bytes of broadcasts for %d nodes", len(reply.Broadcasts), m.Count)
	case m.First == 0 && reply.Leader == nil:
		return errors.New("no state of the leader")
	case slices.ContainsFunc(reply.Halted, func(node uint32) bool { return node >= uint32(m.Count) }),
		slices.ContainsFunc(reply.Timing.GetSpans(), func(s *wire.Span) bool { return s.Node >= uint32(m.Count) }):
		return errors.New("news of a node that it does not hold")
	}
	return nil
}

// commit takes in the replies of a complete round.
func (c *Coordinator) commit(r *actors.Release[protocol.Signal], withStates bool) {
	c.next, c.leader, c.watched = r.Round+1, c.holders[0].reply.Leader, false
	for _, m := range c.holders {
		readSignals(r.Next[m.First:][:m.Count], m.reply.Broadcasts)
		for _, node := range m.reply.Halted {
			if halted := &r.Halted[m.First+int(node)]; !*halted {
				*halted = true
				c.report.Halted++
			}
		}
		c.report.Restarts += int64(m.reply.Restarts)
		if m.reply.Fault != "" && c.report.Err == nil {
			c.report.Err = fmt.Errorf("%.500s, on worker %s", m.reply.Fault, m.Address)
		}
		m.log = append(m.log, m.mail)
		c.logged += len(m.mail)
	}
	if withStates {
		c.keepStates()
	}
	if c.stage.Timed {
		mergeTimings(&c.report, c.holders)
	}
}

// arrive stands in for every node at the run's barrier.
func (c *Coordinator) arrive(round int64) {
	for node := range c.options.Nodes {
		opened, err := c.stage.Barrier.Arrive(node, round)
		if err != nil {
			c.stage.Fail(err)
		}
		if opened {
			c.stage.Opened()
		}
	}
}
