package actors

import (
	"context"
	"runtime/pprof"
	"sync"
	"sync/atomic"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"go.uber.org/zap"
	"golang.org/x/sync/errgroup"
)

// The pprof labels of a run's goroutines.
var (
	roleAdversary = labelled("adversary")
	roleShard     = labelled("shard")
	roleNode      = labelled("node")
)

func labelled(role string) context.Context {
	return pprof.WithLabels(context.Background(), pprof.Labels("role", role))
}

// patience is how long a crew waits for a sign of life from actors that are
// stopping, before it takes them to be stuck in the user's code.
const patience = 2 * time.Second

// A crew owns the goroutines of some actors.
type crew struct {
	group  errgroup.Group
	nodes  sync.WaitGroup // see nodeMailboxes
	signs  atomic.Int64   // rises as long as actors make progress in stopping
	logger *zap.Logger
}

func newCrew(logger *zap.Logger) *crew { return &crew{logger: logger} }

// start runs f on a goroutine with the given role.
func (c *crew) start(role context.Context, f func()) {
	c.group.Go(func() error {
		pprof.SetGoroutineLabels(role)
		f()
		return nil
	})
}

// mailboxes returns a producer of mailboxes that each have a goroutine.
func (c *crew) mailboxes(role context.Context) actor.MailboxProducer {
	launch := func(m *goroutineMailbox) { c.start(role, m.serve) }
	return func() actor.Mailbox { return newGoroutineMailbox(launch) }
}

// nodeMailboxes is mailboxes(roleNode) without the frames of start. That way a
// node's turn just fits in the 2 KB stack that a goroutine begins with, which
// saves a third of the memory and many cache misses.
func (c *crew) nodeMailboxes() actor.MailboxProducer {
	launch := func(m *goroutineMailbox) {
		c.nodes.Add(1)
		go func() {
			pprof.SetGoroutineLabels(roleNode)
			m.serve()
			c.nodes.Done()
		}()
	}
	return func() actor.Mailbox { return newGoroutineMailbox(launch) }
}

// wait returns when all goroutines have ended, or patience runs out.
func (c *crew) wait() {
	done := make(chan struct{})
	go func() {
		_ = c.group.Wait() // failures reach the run through Stage.Fail
		c.nodes.Wait()
		close(done)
	}()
	const ticksToGiveUp = 20
	ticker := time.NewTicker(patience / ticksToGiveUp)
	defer ticker.Stop()
	for last, quiet := c.signs.Load(), 0; quiet < ticksToGiveUp; quiet++ {
		select {
		case <-done:
			return
		case <-ticker.C:
		}
		if signs := c.signs.Load(); signs != last {
			last, quiet = signs, 0
		}
	}
	c.logger.Warn("abandoning a goroutine that does not return")
}

// An address is a PID with its process looked up once. Unlike a bare PID it
// makes no dead letter if the actor has stopped, and a dead letter would start
// a goroutine in Proto.Actor that outlives the run.
type address struct {
	pid     *actor.PID
	process actor.Process
}

func spawn(parent actor.SpawnerContext, props *actor.Props) address {
	pid := parent.Spawn(props)
	process, _ := parent.ActorSystem().ProcessRegistry.Get(pid)
	return address{pid, process}
}

func (a address) send(message any) { a.process.SendUserMessage(a.pid, message) }
func (a address) stop()            { a.process.Stop(a.pid) }
