package cluster

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

// mend returns once every node is on a worker that is not known to be lost,
// ready for the next round.
func (c *Coordinator) mend() error {
	for {
		if c.ctx.Err() != nil {
			return context.Cause(c.ctx)
		}
		lost := c.dropLost()
		if c.holders != nil && !lost {
			return nil
		}
		c.replay()
		survivors := c.survivors()
		if c.holders = nil; len(survivors) == 0 {
			if lost {
				c.options.Placed(c.roster())
			}
			return c.obituary()
		}
		c.deal(survivors)
		job := c.options.encode()
		if askAll(c.ctx, patience, survivors, func(m *member) *wire.Request { return c.load(m, job) }) {
			c.report.Recoveries = int64(len(c.members) - len(survivors))
			c.holders = slices.DeleteFunc(survivors, func(m *member) bool { return m.Count == 0 })
			c.options.Placed(c.roster())
		}
	}
}

// dropLost gives up the members whose links have failed, and reports whether
// there were any.
func (c *Coordinator) dropLost() (found bool) {
	for _, m := range c.members {
		if err := m.link.err(); err != nil && m.Lost == nil {
			m.Lost, found = err, true
			m.link.close()
			c.stage.Logger.Warn("worker lost", zap.String("worker", m.Address), zap.Int64("round", c.next), zap.String("reason", err.Error()))
		}
	}
	return found
}

func (c *Coordinator) survivors() []*member {
	return slices.DeleteFunc(slices.Clone(c.members), func(m *member) bool { return m.Lost != nil })
}

// deal gives the members equal ranges. If there are more members than nodes,
// the last ones stand by.
func (c *Coordinator) deal(members []*member) {
	first := 0
	for i, m := range members {
		left := len(members) - i
		m.First, m.Count = first, (c.options.Nodes-first+left-1)/left
		first += m.Count
	}
}

func (c *Coordinator) load(m *member, job *wire.Job) *wire.Request {
	load := &wire.Load{Job: job, First: uint32(m.First), Count: uint32(m.Count), Round: c.next, Timed: c.stage.Timed}
	if c.next > 0 {
		load.States = c.states[m.First*stateSize:][:m.Count*stateSize]
	}
	if m.First == 0 {
		load.Leader = c.leader
	}
	for _, node := range c.stage.Sample {
		if node >= m.First && node < m.First+m.Count {
			load.Sample = append(load.Sample, uint32(node-m.First))
		}
	}
	return &wire.Request{Work: &wire.Request_Load{Load: load}}
}

func (c *Coordinator) obituary() error {
	fates := make([]string, len(c.members))
	for i, m := range c.members {
		fates[i] = m.Address + " " + m.Lost.Error()
	}
	return fmt.Errorf("no worker is left in round %d: %s; start workers again, or leave out --workers", c.next, strings.Join(fates, ", and "))
}
