package cluster

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/headcount-adn/headcount/internal/catalog/packed"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

// A span is count nodes from first on.
type span struct{ first, count int }

// play runs a round, as often as it takes for every worker to finish it. It
// returns the nodes that have yet to arrive at the barrier.
func (c *Coordinator) play(r packed.Round) (late []span, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for attempt := 0; ; attempt++ {
		if err := c.ensurePlaced(); err != nil {
			return nil, err
		}
		var waiting atomic.Int64
		waiting.Store(int64(len(c.holders)))
		wantStates := c.snapshotDue()
		complete := each(c.holders, func(m *member) bool {
			m.early = false
			if !m.step(c.ctx, r, wantStates) {
				return false
			}
			// Every worker but the last arrives at the barrier as soon as it replies.
			// If the round stalls, only the slow workers' nodes are then missing.
			m.early = attempt == 0 && waiting.Add(-1) > 0
			if m.early {
				c.arrive(span{m.First, m.Count}, r.Number())
			}
			return true
		})
		for _, m := range c.holders {
			if m.fault != nil {
				return nil, m.fault
			}
			if attempt == 0 && !m.early {
				late = append(late, span{m.First, m.Count})
			}
		}
		if complete {
			c.commit(r, wantStates)
			return late, nil
		}
	}
}

// step has the member's nodes take their turn, and hands in their broadcasts.
// Another attempt at the round would hand in the same.
func (m *member) step(ctx context.Context, r packed.Round, wantStates bool) bool {
	m.inboxes = m.spareInboxes()
	if r.Number() > 0 {
		m.inboxes, m.fault = r.AppendInboxes(m.inboxes, m.First, m.Count)
		if m.fault != nil {
			return false
		}
	}
	step := &wire.Step{Round: r.Number(), Inboxes: m.inboxes}
	if !m.ask(ctx, &wire.Request{Work: &wire.Request_Step{Step: step}, WantStates: wantStates}) {
		return false
	}
	if m.reply.Fault != "" {
		m.fault = fmt.Errorf("%w, on worker %s", decodeFault(m.reply), m.Address)
		return false
	}
	err := r.ReadBroadcasts(packed.Broadcasts{Messages: m.reply.Broadcasts, Halting: m.reply.Halting}, m.First, m.Count)
	if err != nil {
		m.link.reject(err)
	}
	return err == nil
}

// commit takes in the replies of a complete round.
func (c *Coordinator) commit(r packed.Round, withStates bool) {
	c.next, c.leader, c.watched = r.Number()+1, append(c.leader[:0], c.holders[0].reply.Leader...), false
	for _, m := range c.holders {
		for _, node := range m.reply.Halting {
			r.Halted()[m.First+int(node)] = true
		}
		c.report.Halted += len(m.reply.Halting)
		c.report.Restarts += int64(m.reply.Restarts)
		m.log = append(m.log, m.inboxes)
		c.logged += len(m.inboxes)
	}
	if withStates {
		c.takeSnapshot(c.repliedStates)
	}
	if c.stage.Timed {
		mergeTimings(&c.report, c.holders)
	}
}

// arrive arrives at the run's barrier on behalf of some nodes.
func (c *Coordinator) arrive(nodes span, round int64) {
	opened, err := c.stage.Barrier.ArriveRange(nodes.first, nodes.count, round)
	if err != nil {
		c.stage.Fail(err)
	}
	if opened {
		c.stage.Opened()
	}
}
