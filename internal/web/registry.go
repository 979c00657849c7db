package web

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/dustin/go-humanize/english"

	"github.com/headcount-adn/headcount/internal/memory"
)

// A registry admits runs within the limits, and reaps those that are abandoned.
type registry struct {
	ctx    context.Context
	cancel context.CancelFunc
	limits Limits
	// budget has the memory of the process, and forecasts that of [Limits.Memory].
	budget, forecasts *memory.Budget
	running           sync.WaitGroup

	mu      sync.Mutex
	entries map[string]*entry
	// finished has the ids of the latest runs to end, oldest first. Each still
	// holds a snapshot, so no more are kept than may be under way. A snapshot's
	// messages may keep all that the nodes shared, so its run stays in the budget.
	finished []string
	// active counts the runs under way. One that is removed counts until it stops.
	active int
	// dropped has the latest runs that are gone, so that a visitor can be told why.
	dropped []droppedRun
}

type droppedRun struct{ id, why string }

const maxDropped = 1024

type entry struct {
	run      *run
	cancel   context.CancelFunc
	requests int
	held     int64       // of the budget, once the run has finished
	reaper   *time.Timer // runs while there are no requests
}

func newRegistry(ctx context.Context, limits Limits, budget *memory.Budget) *registry {
	ctx, cancel := context.WithCancel(ctx)
	return &registry{
		ctx: ctx, cancel: cancel, limits: limits, entries: map[string]*entry{},
		budget: budget, forecasts: &memory.Budget{Total: limits.Memory},
	}
}

// start has count carry out a run, if there is room for it.
func (g *registry) start(r *run, count func(context.Context, *run, *admission) ending) error {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.active >= g.limits.Runs {
		return refuse(http.StatusTooManyRequests,
			"this server's limit of %s at once is reached; try again when one has ended",
			english.Plural(g.limits.Runs, "run", ""))
	}
	admitted, err := g.admitLocked(costOf(&r.order, r.plan))
	if err != nil {
		return err
	}
	g.active++
	ctx, cancel := context.WithCancel(g.ctx)
	g.entries[r.id] = &entry{run: r, cancel: cancel, reaper: time.AfterFunc(g.limits.Idle, func() { g.reap(r.id) })}
	g.running.Go(func() {
		defer cancel()
		end := count(ctx, r, admitted)
		g.retire(r.id, admitted)
		r.end(end)
	})
	return nil
}

// retire keeps a run that has stopped, and its memory, in place of the oldest such.
func (g *registry) retire(id string, admitted *admission) {
	g.mu.Lock()
	defer g.mu.Unlock()
	defer admitted.leave()
	g.active--
	e := g.entries[id]
	if e == nil {
		return
	}
	e.held, admitted.held = admitted.held, 0
	g.finished = append(g.finished, id)
	if len(g.finished) > g.limits.Runs {
		g.drop(g.finished[0], "it had ended and only the latest such runs are kept")
	}
}

// hold returns a run, which is not reaped until release is called.
func (g *registry) hold(id string) (r *run, release func(), err error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	e := g.entries[id]
	if e == nil {
		return nil, nil, g.notFound(id)
	}
	e.requests++
	e.reaper.Stop()
	return e.run, func() {
		g.mu.Lock()
		defer g.mu.Unlock()
		e.requests--
		if e.requests == 0 && g.entries[id] == e {
			e.reaper.Reset(g.limits.Idle)
		}
	}, nil
}

func (g *registry) notFound(id string) error {
	for _, gone := range g.dropped {
		if gone.id == id {
			return refuse(http.StatusNotFound, "there is no such run any more, since %s; start another", gone.why)
		}
	}
	return refuse(http.StatusNotFound, "there is no such run; start another")
}

// reap removes a run, unless a request came while its timer was firing.
func (g *registry) reap(id string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if e := g.entries[id]; e != nil && e.requests == 0 {
		g.drop(id, fmt.Sprintf("nobody watched it for %v", g.limits.Idle))
	}
}

// remove ends a run and forgets it.
func (g *registry) remove(id string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.drop(id, "it was deleted")
}

// drop forgets a run. why is a clause that gives the reason.
func (g *registry) drop(id, why string) {
	if e := g.entries[id]; e != nil {
		e.cancel()
		e.reaper.Stop()
		g.budget.Give(e.held)
		g.finished = slices.DeleteFunc(g.finished, func(other string) bool { return other == id })
		delete(g.entries, id)
		g.dropped = append(g.dropped[max(0, len(g.dropped)+1-maxDropped):], droppedRun{id, why})
	}
}

// close ends all runs and waits for them.
func (g *registry) close() {
	g.cancel()
	g.mu.Lock()
	for id := range g.entries {
		g.drop(id, "the server is stopping")
	}
	g.mu.Unlock()
	g.running.Wait()
}
