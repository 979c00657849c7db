package web

import (
	"context"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/headcount-adn/headcount"
)

// maxRequests is how many requests one run serves at once, streams included.
const maxRequests = 16

// A registry admits runs within the limits, and reaps those that are abandoned.
type registry struct {
	ctx     context.Context
	cancel  context.CancelFunc
	limits  Limits
	running sync.WaitGroup

	mu      sync.Mutex
	entries map[string]*entry
	// finished has the ids of the latest runs to end, oldest first. Each still
	// holds a snapshot, so no more are kept than may be under way.
	finished []string
	// active runs are forecast to need memory bytes. One that has been removed
	// counts until it has stopped.
	active int
	memory int64
}

type entry struct {
	run      *run
	cancel   context.CancelFunc
	requests int
	reaper   *time.Timer // runs while there are no requests
}

func newRegistry(ctx context.Context, limits Limits) *registry {
	ctx, cancel := context.WithCancel(ctx)
	return &registry{ctx: ctx, cancel: cancel, limits: limits, entries: map[string]*entry{}}
}

// start has count carry out a run, if there is room for it.
func (g *registry) start(r *run, count func(context.Context) headcount.Result) error {
	g.mu.Lock()
	defer g.mu.Unlock()
	switch need, free := r.plan.Forecast.Memory, g.limits.Memory-g.memory; {
	case g.ctx.Err() != nil:
		return refuse(http.StatusServiceUnavailable, "the server is stopping; try again once it is back")
	case g.active >= g.limits.Runs:
		return refuse(http.StatusTooManyRequests, "this server's limit of %s at once is reached; try again when one has ended", english.Plural(g.limits.Runs, "run", ""))
	case need > free:
		return refuse(http.StatusTooManyRequests, "the run needs about %s of memory, and others leave %s; use fewer nodes, or try again later",
			humanize.IBytes(uint64(need)), humanize.IBytes(uint64(free)))
	}
	g.active++
	g.memory += r.plan.Forecast.Memory
	ctx, cancel := context.WithCancel(g.ctx)
	g.entries[r.id] = &entry{run: r, cancel: cancel, reaper: time.AfterFunc(g.limits.Idle, func() { g.reap(r.id) })}
	g.running.Go(func() {
		defer cancel()
		result := count(ctx)
		g.retire(r)
		r.end(result)
	})
	return nil
}

// retire frees the room of a run that has stopped.
func (g *registry) retire(r *run) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.active--
	g.memory -= r.plan.Forecast.Memory
	g.finished = slices.DeleteFunc(append(g.finished, r.id), func(id string) bool { return g.entries[id] == nil })
	if len(g.finished) > g.limits.Runs {
		g.drop(g.finished[0])
	}
}

// hold returns a run, which is not reaped until release is called.
func (g *registry) hold(id string) (r *run, release func(), err error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	e := g.entries[id]
	switch {
	case e == nil:
		return nil, nil, refuse(http.StatusNotFound, "there is no such run, or nobody watched it for %v; start another", g.limits.Idle)
	case e.requests == maxRequests:
		return nil, nil, refuse(http.StatusTooManyRequests, "this run has its limit of %d open requests; close a stream", maxRequests)
	}
	e.requests++
	e.reaper.Stop()
	return e.run, func() {
		g.mu.Lock()
		defer g.mu.Unlock()
		if e.requests--; e.requests == 0 && g.entries[id] == e {
			e.reaper.Reset(g.limits.Idle)
		}
	}, nil
}

// reap removes a run, unless a request came while its timer was firing.
func (g *registry) reap(id string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if e := g.entries[id]; e != nil && e.requests == 0 {
		g.drop(id)
	}
}

// remove ends a run and forgets it.
func (g *registry) remove(id string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.drop(id)
}

func (g *registry) drop(id string) {
	if e := g.entries[id]; e != nil {
		e.cancel()
		e.reaper.Stop()
		delete(g.entries, id)
	}
}

// close ends all runs and waits for them.
func (g *registry) close() {
	g.cancel()
	g.mu.Lock()
	for id := range g.entries {
		g.drop(id)
	}
	g.mu.Unlock()
	g.running.Wait()
}
