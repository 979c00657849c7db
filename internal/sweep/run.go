package sweep

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/headcount-adn/headcount"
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
	// contributions says what each worker has done, if there are any.
	contributions() []Contribution
	// Close gives the machines up.
	Close()
}

// A runner is the state of [Plan.Run].
type runner struct {
	plan   *Plan
	report func(Progress)

	mu       sync.Mutex
	folder   *Folder
	tallies  tallies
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
	r := &runner{plan: p, report: report, folder: folder, tallies: p.newTallies()}
	jobs, err := r.resume()
	if err == nil {
		err = on.runAll(ctx, r, jobs)
	}
	summary := p.summarise(r.tallies)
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

func weigh(jobs []job) {
	var total float64
	for _, j := range jobs {
		total += j.work()
	}
	alike := slices.ContainsFunc(jobs, func(j job) bool { return j.work() == 0 })
	for i, j := range jobs {
		jobs[i].weight = j.work() / total
		if alike {
			jobs[i].weight = 1 / float64(len(jobs))
		}
	}
}

// finish stores a job's row, and reports the part of its weight that is left.
func (r *runner) finish(next row, weight float64) error {
	defer r.advance(weight)
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.err == nil {
		r.err = r.folder.add(next)
	}
	if r.err == nil {
		r.tallies[next.cell()].add(next)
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
