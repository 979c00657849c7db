package sweep

import (
	"fmt"
	"iter"
	"maps"
	"slices"
)

// A resumption holds the rows that a folder had against a plan.
type resumption struct {
	plan  *Plan
	cells map[key]*cell
	// answered has the seeds of each cell that need no new row.
	answered map[*cell]map[uint64]bool
}

// resume drops the rows that the plan may improve on, marks the runs that cannot
// finish, and returns those that are left. Rows of other grids stay as they are.
func (r *runner) resume() (jobs []job, err error) {
	p, f, found := r.plan, r.folder, r.folder.found
	f.found = noRows // or the text of the file would stay in memory during the runs
	past := p.newResumption()
	changed := false
	for old := range found {
		revised, j, stays := past.review(old)
		changed = changed || !stays || revised.note != old.note
		if stays && j.cell != nil {
			past.answered[j.cell][j.seed] = true
			r.tallies[old.cell()].add(revised)
			r.progress.Resumed++
		}
	}

	r.progress.Runs = len(p.cells) * len(p.seeds)
	jobs = make([]job, 0, r.progress.Runs-r.progress.Resumed)
	for j := range p.jobs {
		switch {
		case past.answered[j.cell][j.seed]:
		case j.obstacle != "":
			changed = true
			r.tallies[j.cell.key()].add(j.row(Skipped, j.obstacle))
		default:
			jobs = append(jobs, j)
		}
	}
	weigh(jobs)
	r.progress.Done = r.progress.Runs - len(jobs)
	r.advance(0)

	params := distinct(slices.Concat(f.schema.params, p.paramNames()))
	if !changed && len(params) == len(f.schema.params) {
		return jobs, nil
	}
	f.schema.params = params
	return jobs, f.keep(past.revise(found))
}

func (p *Plan) newResumption() *resumption {
	r := &resumption{p, map[key]*cell{}, map[*cell]map[uint64]bool{}}
	for _, c := range p.cells {
		r.cells[c.key()], r.answered[c] = c, map[uint64]bool{}
	}
	return r
}

// review reports whether a row stays, and as what. The job is zero if the row is
// of another grid.
func (r *resumption) review(old row) (revised row, j job, stays bool) {
	c := r.cells[old.cell()]
	seed, wanted := slices.BinarySearch(r.plan.seeds, old.Seed)
	if c == nil || !wanted {
		return old, job{}, true
	}
	j = r.plan.job(c, seed)
	if old.outcome == Skipped {
		old.note = printed(j.obstacle) // the limit may be another by now
	}
	return old, j, j.answeredBy(old)
}

// revise yields the rows that stay, and then one for each run that is newly skipped.
func (r *resumption) revise(found iter.Seq[row]) iter.Seq[row] {
	return func(yield func(row) bool) {
		for old := range found {
			if revised, _, stays := r.review(old); stays && !yield(revised) {
				return
			}
		}
		for j := range r.plan.jobs {
			if j.obstacle != "" && !r.answered[j.cell][j.seed] && !yield(j.row(Skipped, j.obstacle)) {
				return
			}
		}
	}
}

// paramNames returns the parameters that need a column.
func (p *Plan) paramNames() []string {
	all := assignment{}
	for _, c := range p.choices {
		maps.Copy(all, c.Params)
	}
	return all.names()
}

// ChangedScripts returns a note for each script of the plan that the folder knows
// only with another text.
func (p *Plan) ChangedScripts(f *Folder) (notes []string) {
	for _, c := range p.choices {
		known := f.scripts[c.Protocol]
		if c.ScriptDigest != "" && len(known) > 0 && !slices.Contains(known, c.ScriptDigest) {
			notes = append(notes, fmt.Sprintf("%s has changed, so its runs are done again; "+
				"the old rows stay in %s with their own script_digest", c.Script, resultsFile))
		}
	}
	return distinct(notes)
}
