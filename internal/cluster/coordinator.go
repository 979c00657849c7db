package cluster

import (
	"context"
	"crypto/tls"
	"fmt"
	"sync"
	"time"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/protocol"
)

// MinTimeout is the shortest silence after which a peer can be given up: twice
// the interval of a worker's pings.
const MinTimeout = 2 * pingInterval

// Options describe a run on workers.
type Options struct {
	Job
	Nodes   int
	Workers []string
	Token   string
	// TLS is nil for plain connections.
	TLS *tls.Config
	// Timeout is the silence after which a worker is lost, at least MinTimeout.
	Timeout time.Duration
	// Placed is called before the first round, and after each loss.
	Placed func([]Member)
}

// A Coordinator is a host whose nodes are on workers.
type Coordinator struct {
	options  Options
	stage    actors.Stage
	ctx      context.Context
	cancel   context.CancelFunc
	releases chan *actors.Release[protocol.Signal]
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
	leader  *wire.State
	snapshot
	memory int64
}

// Connect reaches every worker and checks that it has room. Its error begins
// with the address of the first that does not. Stop must follow a success.
func Connect(ctx context.Context, o Options) (*Coordinator, error) {
	h, err := sharedHub()
	if err != nil {
		return nil, fmt.Errorf("cannot be used here: %w", err)
	}
	c := &Coordinator{options: o, releases: make(chan *actors.Release[protocol.Signal], 1), lost: make(chan struct{}, 1)}
	c.ctx, c.cancel = ctx, func() {}
	for _, address := range o.Workers {
		c.members = append(c.members, &member{Member: Member{Address: address}, link: newLink(h, address, &o, c.lost)})
	}
	c.deal(c.members)
	askAll(c.ctx, 3*o.Timeout, c.members, func(*member) *wire.Request { return new(wire.Request) })
	for _, m := range c.members {
		err := m.link.err()
		if room := int(m.reply.GetRoom()); err == nil && room < m.Count {
			err = noRoom(room, m.Count)
		}
		if err != nil {
			c.Stop()
			return nil, fmt.Errorf("%s %w", m.Address, err)
		}
	}
	return c, nil
}

func noRoom(room, count int) error {
	return fmt.Errorf("has room for %d nodes, not %d; raise its --max-nodes, or add workers", room, count)
}

// Nodes implements [actors.Host].
func (c *Coordinator) Nodes() int { return c.options.Nodes }

// Start implements [actors.Host].
func (c *Coordinator) Start(ctx context.Context, stage actors.Stage) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.stage = stage
	c.ctx, c.cancel = context.WithCancel(ctx)
	c.driver.Go(c.drive)
	return c.mend()
}

// Release implements [actors.Host]. It returns at once, so that the adversary
// picks the next graph while the inboxes are packed and on their way.
func (c *Coordinator) Release(r *actors.Release[protocol.Signal]) { c.releases <- r }

func (c *Coordinator) drive() {
	for {
		select {
		case r := <-c.releases:
			round := r.Round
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
			_ = c.mend()
			c.mu.Unlock()
		case <-c.ctx.Done():
			return
		}
	}
}

// Collect implements [actors.Host].
func (c *Coordinator) Collect() actors.Report {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.report
}

// State implements [actors.Host].
func (c *Coordinator) State(node int) protocol.State {
	c.mu.Lock()
	defer c.mu.Unlock()
	if node == 0 {
		return decodeLeader(c.leader)
	}
	c.watched = true
	c.refresh()
	return getState(c.states, node)
}

// Stop implements [actors.Host]. It may be called more than once.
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
