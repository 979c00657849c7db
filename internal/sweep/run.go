package sweep

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/headcount-adn/headcount"
)

const (
	// A run that is forecast above this gives its memory back before the next
	// may start. The collector would otherwise let the two add up.
	largeRunBytes = 64 << 20
	// reportEvery is the node-rounds between a run's reports of progress.
	reportEvery = 1 << 16
)

// Progress is how far a sweep has come.
type Progress struct {
	// Done of the grid's Runs have a row, and Resumed had one from the start.
	Runs, Done, Resumed int
	// Fraction is the part done of the node-rounds that were left at the start.
	Fraction float64
}

// Options say how a sweep runs. They change no result.
type Options struct {
	// Jobs is the most runs at a time, at least 1.
	Jobs int
	// Progress is called before the first run and often after, one call at a time.
	Progress func(Progress)
}

// A job is a run that has no row yet.
type job struct {
	*cell
	key key
}

// A runner is the state of [Plan.Run].
type runner struct {
	Options
	count func(context.Context, headcount.Config) (headcount.Result, error)
	work  float64 // of all jobs

	mu       sync.Mutex
	folder   *Folder
	progress Progress
	err      error // of writing a row; none may follow one that is torn
}

// Run gives every run of the plan a row in the folder, and sums them up. If ctx
// ends, the runs under way are dropped and the outcome is Interrupted. An error
// means that the folder could not be written, and the outcome is then Failed.
func (p *Plan) Run(ctx context.Context, folder *Folder, options Options) (*Summary, error) {
	r := &runner{Options: options, count: headcount.Run, folder: folder}
	jobs, err := r.resume(p)
	if err == nil {
		err = r.runAll(ctx, jobs, p.grid.Config.MemoryLimit)
	}
	summary := p.summarise(folder.rows)
	summary.Resumed = r.progress.Resumed
	if err != nil {
		summary.Outcome = headcount.Failed
	}
	return summary, resumable(err)
}

// resumable adds the remedy to an error in writing the folder.
func resumable(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w; once that is put right, the same command resumes", err)
}

// resume drops the rows that the plan may improve on, marks the runs that cannot
// finish, and returns those that are left. Rows of other grids stay as they are.
func (r *runner) resume(p *Plan) (jobs []job, err error) {
	wanted := map[key]*cell{}
	for _, c := range p.cells {
		for _, k := range p.keys(c) {
			wanted[k] = c
		}
	}
	runs := len(wanted)
	rows := slices.DeleteFunc(slices.Clone(r.folder.rows), func(old row) bool {
		c := wanted[old.key]
		if c == nil || c.settledBy(old) {
			delete(wanted, old.key)
			return false
		}
		return true
	})
	resumed := runs - len(wanted)
	for _, c := range p.cells {
		for _, k := range p.keys(c) {
			switch {
			case wanted[k] == nil:
			case c.obstacle != "":
				rows = append(rows, row{key: k, outcome: Skipped, note: c.obstacle, version: version})
			default:
				jobs, r.work = append(jobs, job{c, k}), r.work+c.work()
			}
		}
	}
	r.progress = Progress{Runs: runs, Done: runs - len(jobs), Resumed: resumed}
	r.advance(0)
	return jobs, r.folder.keep(rows)
}

// settledBy reports whether running again could add nothing to a row.
func (c *cell) settledBy(old row) bool {
	switch limit := c.config.MaxRounds; old.outcome {
	case Skipped:
		return c.obstacle != "" && old.note == inert(c.obstacle)
	case headcount.Failed:
		return false
	case headcount.RoundLimit:
		return c.obstacle != "" || limit > 0 && limit <= old.rounds
	default:
		return true
	}
}

// runAll starts the jobs in order, each once its memory is free. One that needs
// more than the limit, and is allowed to, runs alone.
func (r *runner) runAll(ctx context.Context, jobs []job, memoryLimit int64) error {
	memory := semaphore.NewWeighted(memoryLimit)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(r.Jobs)
	for _, j := range jobs {
		share := min(j.forecast.Memory, memoryLimit)
		if memory.Acquire(ctx, share) != nil {
			break
		}
		group.Go(func() error {
			defer memory.Release(share)
			if j.forecast.Memory > largeRunBytes {
				defer debug.FreeOSMemory()
			}
			return r.run(ctx, j)
		})
	}
	return group.Wait()
}

func (r *runner) run(ctx context.Context, j job) error {
	next, cfg := row{key: j.key, version: version}, j.config
	var reported float64
	period := int64(max(1, reportEvery/j.nodes))
	cfg.Seed, cfg.Observers = j.key.seed, []headcount.Observer{{Round: func(round *headcount.Round) error {
		if round.Rounds%period == 0 {
			done := min(float64(round.Rounds)*float64(j.nodes), j.work())
			r.advance(done - reported)
			reported = done
		}
		return nil
	}}}
	if cfg.Protocol == headcount.Incremental {
		cfg.Observers = append(cfg.Observers, next.watch(j.nodes, j.threshold()))
	}
	result, err := r.count(ctx, cfg)
	if result.Outcome == headcount.Interrupted {
		return nil
	}
	next.outcome, next.count, next.rounds, next.messages = result.Outcome, result.Count, result.Rounds, result.Messages
	next.seconds, next.digest, next.note = math.Round(result.Seconds*1e6)/1e6, result.Digest, result.Explanation
	if err != nil {
		next.outcome, next.note = headcount.Failed, explain(err)
	}
	defer r.advance(j.work() - reported)
	return r.add(next)
}

func (r *runner) add(next row) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.err == nil {
		r.err = r.folder.add(next)
		r.progress.Done++
	}
	return r.err
}

// advance reports that so many more node-rounds are done.
func (r *runner) advance(work float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.progress.Fraction += work / cmp.Or(r.work, 1)
	r.Progress(r.progress)
}
