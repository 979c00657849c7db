package sweep

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/memory"
)

// reportEvery is the node-rounds between a run's reports of progress.
const reportEvery = 1 << 16

// Local returns this machine, for at most so many runs at a time.
func Local(jobs int) Machines { return local{jobs, (*headcount.Plan).Run, availableMemory} }

type local struct {
	jobs int
	emulator
	available func() memory.Room
}

func (local) contributions() []Contribution { return nil }
func (local) Close()                        {}

func availableMemory() memory.Room {
	runtime.GC() // reading a network or a folder leaves much garbage
	return memory.Available()
}

// runAll starts each job once its memory is free. One that needs more than
// --memory-limit, and is allowed to, runs alone.
func (l local) runAll(ctx context.Context, r *runner, jobs []job) error {
	// The plan held each run against the whole machine. By now the sweep has its
	// jobs and its network there too.
	room, limit := l.available(), r.plan.grid.Config.MemoryLimit
	if !room.Holds(limit) {
		limit = room.Bytes
	}
	budget := memory.Budget{Total: max(1, limit-memory.Base)}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(l.jobs)
	for _, j := range jobs {
		bytes := j.reserve(budget.Total)
		if !budget.Await(ctx, bytes) {
			break
		}
		group.Go(func() error {
			defer budget.Collect(bytes)
			if !room.Holds(j.memory()) {
				return r.finish(j.row(Skipped, lackOfMemory(j.memory(), room)), j.weight)
			}
			return l.run(ctx, r, j)
		})
	}
	return group.Wait()
}

func (l local) run(ctx context.Context, r *runner, j job) error {
	var observers []headcount.Observer
	reported := 0.0
	if period, expected := int64(max(1, reportEvery/j.nodes)), j.rounds(); expected > 0 {
		observers = []headcount.Observer{{Round: func(round *headcount.Round) error {
			if round.Rounds%period == 0 {
				done := j.weight * min(float64(round.Rounds)/expected, 1)
				r.advance(done - reported)
				reported = done
			}
			return nil
		}}}
	}
	next := l.measure(ctx, j, observers...)
	if next.outcome == headcount.Interrupted {
		return nil
	}
	return r.finish(next, j.weight-reported)
}
