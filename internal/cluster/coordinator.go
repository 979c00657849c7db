package cluster

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/catalog/packed"
	"github.com/headcount-adn/headcount/protocol"
)

// Options describe a run on workers.
type Options struct {
	Job
	Access
	// Placed is called before the first round, and after each loss.
	Placed func([]Member)
}

// A Coordinator is a host whose nodes are on workers. It is a [catalog.Nodes].
type Coordinator struct {
	options  Options
	stage    actors.Stage
	ctx      context.Context
	cancel   context.CancelFunc
	releases chan packed.Round
	lost     chan struct{}
	driver   sync.WaitGroup
	stop     sync.Once

	// mu is held during a round or a recovery. The rest describes the run as
	// it stood after the last complete round.
	mu      sync.Mutex
	members []*member
	holders []*member // the members that have nodes, in order; nil until placed
	next    int64     // the round to come
	report  actors.Report
	leader  []byte // the packed state of node 0, which comes with every round
	snapshot
	memory int64
	// The stand-ins turn packed states into what observers see. The leader has its
	// own, since its State may point to the machine.
	leaderStandIn, standIn packed.StandIn
}

// Connect reaches every worker and checks that they have the protocol, and
// room for the nodes. Its error follows "--workers" in a sentence. If it
// succeeds, the caller must call Stop.
func Connect(ctx context.Context, o Options) (*Coordinator, error) {
	h, err := sharedHub()
	if err != nil {
		return nil, fmt.Errorf("cannot be used here: %w", err)
	}
	c := &Coordinator{options: o, releases: make(chan packed.Round, 1), lost: make(chan struct{}, 1)}
	c.ctx, c.cancel = ctx, func() {}
	c.leaderStandIn, c.standIn = c.newStandIn(), c.newStandIn()
	for _, address := range o.Workers {
		link := newLink(h, address, &o.Access, c.lost)
		c.members = append(c.members, &member{Member: Member{Address: address}, link: link})
	}
	if err := c.inquire(); err != nil {
		c.Stop()
		return nil, err
	}
	return c, nil
}

func (c *Coordinator) inquire() error {
	askAll(c.ctx, 3*c.options.timeout(), c.members, c.offer)
	for _, m := range c.members {
		if err := m.link.err(); err != nil {
			return fmt.Errorf("%s %w", m.Address, err)
		}
	}
	return c.deal(c.members)
}

// Run implements [catalog.Nodes].
func (c *Coordinator) Run(ctx context.Context, cfg actors.Config) (actors.Tally, time.Duration, error) {
	return c.options.Protocol.Packed.Run(ctx, cfg, c)
}

// MessageBits implements [catalog.Nodes]. The workers are gone by then, so it
// asks machines that it rebuilds from the snapshot. If it cannot, it returns 0.
func (c *Coordinator) MessageBits() (most int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.options.Protocol.MessageBits != 0 || c.next == 0 || c.replay() != nil {
		return 0
	}
	for node := range c.options.Scenario.Nodes {
		bits, err := c.standIn.MessageBits(node, c.states.Of(node))
		if err != nil {
			return 0
		}
		most = max(most, bits)
	}
	return most
}

// Nodes implements [packed.Remote].
func (c *Coordinator) Nodes() int { return c.options.Scenario.Nodes }

// Start implements [packed.Remote].
func (c *Coordinator) Start(ctx context.Context, stage actors.Stage) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.stage = stage
	c.ctx, c.cancel = context.WithCancel(ctx)
	c.driver.Go(c.drive)
	return c.ensurePlaced()
}

// Release implements [packed.Remote]. It returns at once, so that the adversary
// picks the next graph while the inboxes are packed and on their way.
func (c *Coordinator) Release(r packed.Round) { c.releases <- r }

func (c *Coordinator) drive() {
	for {
		select {
		case r := <-c.releases:
			round := r.Number()
			late, err := c.play(r)
			if err != nil {
				c.stage.Fail(err)
				return
			}
			for _, nodes := range late {
				c.arrive(nodes, round)
			}
		case <-c.lost:
			// A paused run recovers too. If it cannot, that matters only once
			// another round is asked for, which meets the same error.
			c.mu.Lock()
			_ = c.ensurePlaced()
			c.mu.Unlock()
		case <-c.ctx.Done():
			return
		}
	}
}

// Collect implements [packed.Remote].
func (c *Coordinator) Collect() actors.Report {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.report
}

// State implements [packed.Remote].
func (c *Coordinator) State(node int) protocol.State {
	c.mu.Lock()
	defer c.mu.Unlock()
	state, err := c.state(node)
	if err != nil {
		c.stage.Fail(err)
	}
	return state
}

func (c *Coordinator) state(node int) (protocol.State, error) {
	if node == 0 {
		return c.leaderStandIn.State(0, c.leader)
	}
	c.watched = true
	if err := c.refresh(); err != nil {
		return protocol.State{}, err
	}
	return c.standIn.State(node, c.states.Of(node))
}

// Stop implements [packed.Remote]. It may be called more than once.
func (c *Coordinator) Stop() {
	c.stop.Do(func() {
		c.cancel()
		c.driver.Wait()
		each(c.survivors(), func(m *member) bool {
			m.link.close()
			return true
		})
	})
}

// Usage returns, after Stop, what became of each worker and the most memory
// that this process held at a snapshot.
func (c *Coordinator) Usage() (members []Member, memory int64) { return c.roster(), c.memory }

func (c *Coordinator) roster() []Member {
	roster := make([]Member, len(c.members))
	for i, m := range c.members {
		m.Sent, m.Received = m.link.sent.Load(), m.link.received.Load()
		roster[i] = m.Member
	}
	return roster
}
