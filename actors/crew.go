package actors

import (
	"context"
	"runtime/pprof"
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
	signs  atomic.Int64 // rises as long as actors make progress in stopping
	logger *zap.Logger
}

func newCrew(logger *zap.Logger) *crew { return &crew{logger: logger} }

// start runs work on a goroutine with the pprof label of a role.
func (c *crew) start(role context.Context, work func()) {
	c.group.Go(func() error {
		pprof.SetGoroutineLabels(role)
		work()
		return nil
	})
}

// mailboxes returns a producer of mailboxes that each have a goroutine.
func (c *crew) mailboxes(role context.Context) actor.MailboxProducer {
	launch := func(m *mailbox) { c.start(role, m.serve) }
	return func() actor.Mailbox { return newMailbox(launch) }
}

// wait returns when all goroutines have ended, or patience runs out.
func (c *crew) wait() {
	done := make(chan struct{})
	go func() {
		_ = c.group.Wait() // no goroutine has an error to return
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
