package sweep

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/settings"
)

// A job is a run of the grid. It is small, since a grid has very many.
type job struct {
	*outlook
	cell *cell
	seed uint64
	// planned is nil unless the cell has kept the run's plan.
	planned *headcount.Plan
	// weight is the job's part in [Progress.Fraction].
	weight float64
}

// job returns the run of a cell with the seed that has this index.
func (p *Plan) job(c *cell, seed int) job {
	j := job{outlook: c.outlooks[min(seed, len(c.outlooks)-1)], cell: c, seed: p.seeds[seed]}
	if seed < len(c.plans) {
		j.planned = c.plans[seed]
	}
	return j
}

// jobs yields every cell with its first seed before any with its second, so that a
// sweep that is stopped early has a whole picture.
func (p *Plan) jobs(yield func(job) bool) {
	for seed := range p.seeds {
		for _, c := range p.cells {
			if !yield(p.job(c, seed)) {
				return
			}
		}
	}
}

func (j job) key() key {
	k := j.cell.key()
	k.Seed = j.seed
	return k
}

// row returns the job's row, with no figures.
func (j job) row(outcome headcount.Outcome, note string) row {
	return row{key: j.key(), Labels: j.cell.choice.Labels, outcome: outcome, note: note}
}

func (j job) plan() (*headcount.Plan, error) {
	if j.planned != nil {
		return j.planned, nil
	}
	return j.cell.config(j.seed).Plan()
}

// An emulator is [headcount.Plan.Run], or a test's stand-in.
type emulator func(*headcount.Plan, context.Context) (headcount.Result, error)

// measure makes a run and its row, in this process. A worker calls it too.
func (run emulator) measure(ctx context.Context, j job, observers ...headcount.Observer) row {
	r := j.row("", "")
	var result headcount.Result
	plan, err := j.plan()
	if err == nil {
		if hasCollection(plan.Traits()) {
			observers = append(slices.Clip(observers), r.watch(r.key))
		}
		result, err = run(plan.Watched(headcount.Config{Observers: observers, Logger: j.cell.shared.Logger}), ctx)
	}
	r.outcome, r.count, r.bound, r.rounds = result.Outcome, result.Count, result.Bound, result.Rounds
	r.messages, r.messageBits, r.digest = result.Messages, result.MessageBits, result.Digest
	r.knownRound = result.KnownRound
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
