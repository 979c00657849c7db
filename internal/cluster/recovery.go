package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/internal/settings"
)

// maxDeals is how often in a row workers may decline nodes that they have just
// had room for. It happens when another coordinator takes the room first.
const maxDeals = 10

// ensurePlaced returns once every node is on a worker that is not known to be lost,
// ready for the next round.
func (c *Coordinator) ensurePlaced() error {
	for deals := 0; ; deals++ {
		if c.ctx.Err() != nil {
			return context.Cause(c.ctx)
		}
		if c.dropLost() {
			deals = 0
		} else if c.holders != nil {
			return nil
		}
		if err := c.replay(); err != nil {
			return err
		}
		c.holders = nil
		err := errors.New("the workers keep giving their room to other runs; try again, or add workers")
		if deals < maxDeals {
			err = c.place()
		}
		if err != nil {
			for _, m := range c.survivors() {
				m.First, m.Count = 0, 0
			}
			c.options.Placed(c.roster())
			return err
		}
	}
}

// place deals all nodes out among the survivors. If one of them is lost or
// declines meanwhile, there are no holders yet, but no error either.
func (c *Coordinator) place() error {
	survivors := c.survivors()
	if len(survivors) == 0 {
		return settings.Errorf("no worker is left in round %d: %s; start workers again, or leave out {--workers}",
			c.next, c.losses())
	}
	if !askAll(c.ctx, requestTimeout, survivors, c.offer) {
		return nil
	}
	if err := c.deal(survivors); err != nil && len(survivors) < len(c.members) {
		return fmt.Errorf("in round %d, %s, and the workers that are left %w", c.next, c.losses(), err)
	} else if err != nil {
		return fmt.Errorf("the workers %w", err)
	}
	job := c.options.encode()
	answered := askAll(c.ctx, requestTimeout, survivors, func(m *member) *wire.Request { return c.load(m, job) })
	if answered && !slices.ContainsFunc(survivors, func(m *member) bool { return m.reply.Declined }) {
		c.report.Recoveries = int64(len(c.members) - len(survivors))
		c.holders = slices.DeleteFunc(survivors, func(m *member) bool { return m.Count == 0 })
		c.options.Placed(c.roster())
	}
	return nil
}

// dropLost gives up the members whose links have failed, and reports whether
// there were any.
func (c *Coordinator) dropLost() (found bool) {
	for _, m := range c.members {
		if err := m.link.err(); err != nil && m.Lost == nil {
			m.Lost, found = err, true
			m.link.close()
			c.stage.Logger.Warn("worker lost", zap.String("worker", m.Address), zap.Int64("round", c.next),
				zap.String("reason", err.Error()))
		}
	}
	return found
}

func (c *Coordinator) survivors() []*member {
	return slices.DeleteFunc(slices.Clone(c.members), func(m *member) bool { return m.Lost != nil })
}

func (c *Coordinator) offer(*member) *wire.Request {
	return &wire.Request{Work: &wire.Request_Offer{Offer: encodeProtocol(c.options.Protocol)}}
}

func (c *Coordinator) load(m *member, job *wire.Job) *wire.Request {
	load := &wire.Load{Job: job, First: uint32(m.First), Count: uint32(m.Count), Round: c.next, Timed: c.stage.Timed}
	if c.next > 0 {
		load.States = c.states.Range(m.First, m.Count)
	}
	for _, node := range c.stage.Sample {
		if node >= m.First && node < m.First+m.Count {
			load.Sample = append(load.Sample, uint32(node-m.First))
		}
	}
	return &wire.Request{Work: &wire.Request_Load{Load: load}}
}

// losses says what became of the members that are lost.
func (c *Coordinator) losses() string {
	var losses []string
	for _, m := range c.members {
		if m.Lost != nil {
			losses = append(losses, m.Address+" "+m.Lost.Error())
		}
	}
	return strings.Join(losses, ", and ")
}
