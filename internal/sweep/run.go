package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/settings"
)

// Progress is how far a sweep has come.
type Progress struct {
	// Done of the grid's Runs have a row, and Resumed had one from the start.
	Runs, Done, Resumed int
	// Fraction is the part done of the work that was left at the start. That is
	// measured in node-rounds, or in runs if some have no forecast.
	Fraction float64
}

// Machines are where the runs take place. They change no result.
type Machines interface {
	// runAll starts the jobs roughly in order, and gives the row of each to
	// r.finish, once. It returns early only if ctx ends, or with an error.
	runAll(ctx context.Context, r *runner, jobs []job) error
	// shares says what each worker has done, if there are any.
	contributions() []Contribution
	// Close gives the machines up.
	Close()
}

// A job is a run of the grid.
type job struct {
	*outlook
	key key
	// weight is the job's part in [Progress.Fraction].
	weight float64
}

// A runner is the state of [Plan.Run].
type runner struct {
	plan   *Plan
	report func(Progress)

	mu       sync.Mutex
	folder   *Folder
	progress Progress
	err      error // of writing a row; none may follow one that is torn
}

// Run gives every run of the plan a row in the folder, and sums them up. It calls
// report before the first run and often after, one call at a time.
//
// If ctx ends, the runs under way are dropped and the outcome is Interrupted. An
// error means that the folder could not be written or that no worker is left,
// and the outcome is then Failed.
func (p *Plan) Run(ctx context.Context, folder *Folder, on Machines, report func(Progress)) (*Summary, error) {
	r := &runner{plan: p, report: report, folder: folder}
	jobs, err := r.resume()
	if err == nil {
		err = on.runAll(ctx, r, jobs)
	}
	summary := p.summarise(folder.rows)
	summary.Resumed, summary.Workers = r.progress.Resumed, on.contributions()
	if err != nil {
		summary.Outcome = headcount.Failed
	}
	return summary, resumable(err)
}

// resumable adds the remedy to an error that stopped a sweep.
func resumable(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w; once that is put right, the same command resumes", err)
}

// resume drops the rows that the plan may improve on, marks the runs that cannot
// finish, and returns those that are left. Rows of other grids stay as they are.
func (r *runner) resume() (jobs []job, err error) {
	var all []job
	for _, c := range r.plan.cells {
		all = append(all, r.plan.runs(c)...)
	}
	wanted := make(map[key]*outlook, len(all))
	for _, j := range all {
		wanted[j.key] = j.outlook
	}
	var rows []row
	for _, old := range r.folder.rows {
		if o := wanted[old.key]; o != nil {
			if !o.answeredBy(old) {
				continue
			}
			if delete(wanted, old.key); old.outcome == Skipped {
				old.note = o.obstacle // the limit may be another by now
			}
		}
		rows = append(rows, old)
	}
	for _, j := range all {
		switch {
		case wanted[j.key] == nil:
		case j.obstacle != "":
			rows = append(rows, r.plan.skip(j.key, j.obstacle))
		default:
			jobs = append(jobs, j)
		}
	}
	weigh(jobs)
	r.progress = Progress{Runs: len(all), Done: len(all) - len(jobs), Resumed: len(all) - len(wanted)}
	r.advance(0)
	return jobs, r.folder.keep(rows)
}

func weigh(jobs []job) {
	var total float64
	for _, j := range jobs {
		total += j.work()
	}
	alike := slices.ContainsFunc(jobs, func(j job) bool { return j.work() == 0 })
	for i, j := range jobs {
		if jobs[i].weight = j.work() / total; alike {
			jobs[i].weight = 1 / float64(len(jobs))
		}
	}
}

// finish stores a job's row, and reports the part of its weight that is left.
func (r *runner) finish(next row, weight float64) error {
	defer r.advance(weight)
	r.mu.Lock()
	defer r.mu.Unlock()
	if next.network = r.plan.grid.File.label(); r.err == nil {
		r.err = r.folder.add(next)
		r.progress.Done++
	}
	return r.err
}

func (r *runner) advance(weight float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.progress.Fraction += weight
	r.report(r.progress)
}

// An emulator is [headcount.Run], or a test's stand-in.
type emulator func(context.Context, headcount.Config) (headcount.Result, error)

// measure makes a run and its row, in this process. A worker calls it too.
func (run emulator) measure(ctx context.Context, shared headcount.Config, k key) row {
	r, cfg := row{key: k}, k.config(shared)
	if k.hasCollection() {
		cfg.Observers = append(slices.Clone(cfg.Observers), r.watch(k))
	}
	result, err := run(ctx, cfg)
	r.outcome, r.count, r.bound, r.rounds = result.Outcome, result.Count, result.Bound, result.Rounds
	r.messages, r.messageBits, r.digest = result.Messages, result.MessageBits, result.Digest
	r.seconds, r.note = math.Round(result.Seconds*1e6)/1e6, shorten(result.Explanation, maxNote)
	if err != nil && result.Outcome != headcount.Interrupted {
		r.outcome, r.note = headcount.Failed, explain(err)
	}
	// A worker plans the run again, and its machine may be too small.
	if _, refused := errors.AsType[*settings.Refusal](err); refused && result.Outcome == "" {
		r.outcome = Skipped
	}
	return r
}
