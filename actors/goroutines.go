package actors

import (
	"context"
	"runtime/pprof"
	"sync"
	"sync/atomic"
	"time"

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

// patience is how long a goroutineGroup waits for a sign of life from actors that are
// stopping, before it takes them to be stuck in the user's code.
const patience = 2 * time.Second

// A goroutineGroup owns some goroutines, and can wait for them. It is safe for concurrent use.
type goroutineGroup struct {
	group  errgroup.Group // the goroutines of start
	actors sync.WaitGroup // the goroutines of mailboxes
	signs  atomic.Int64   // rises as those end
	logger *zap.Logger
}

func newGoroutineGroup(logger *zap.Logger) *goroutineGroup { return &goroutineGroup{logger: logger} }

// start runs f on a goroutine with the given role.
func (g *goroutineGroup) start(role context.Context, f func()) {
	g.group.Go(func() error {
		pprof.SetGoroutineLabels(role)
		f()
		return nil
	})
}

// mailboxes returns so many mailboxes, which will each have a goroutine.
func (g *goroutineGroup) mailboxes(role context.Context, count int) []goroutineMailbox {
	mailboxes := make([]goroutineMailbox, count)
	for i := range mailboxes {
		mailboxes[i] = goroutineMailbox{wake: make(chan any, 1), goroutines: g, role: role}
	}
	return mailboxes
}

// wait returns when all goroutines have ended, or patience runs out.
func (g *goroutineGroup) wait() {
	done := make(chan struct{})
	go func() {
		_ = g.group.Wait() // failures reach the run through Stage.Fail
		g.actors.Wait()
		close(done)
	}()
	const ticksToGiveUp = 20
	ticker := time.NewTicker(patience / ticksToGiveUp)
	defer ticker.Stop()
	for last, quiet := g.signs.Load(), 0; quiet < ticksToGiveUp; quiet++ {
		select {
		case <-done:
			return
		case <-ticker.C:
		}
		if signs := g.signs.Load(); signs != last {
			last, quiet = signs, 0
		}
	}
	g.logger.Warn("abandoning a goroutine that does not return")
}
