package sweep

import (
	"slices"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog"
)

// Completed is the outcome of a sweep in which every run succeeded or was skipped.
const Completed headcount.Outcome = "completed"

// failures are the outcomes of a run that did not succeed, the worst first.
var failures = []headcount.Outcome{headcount.Failed, headcount.Wrong, headcount.Missed, headcount.RoundLimit}

// A Summary sums up the runs of one grid.
type Summary struct {
	Format int `json:"format"`
	// Outcome is Interrupted if a run has no row, and otherwise the worst of
	// Failed, Wrong, Missed, RoundLimit and Completed. A forecast has none.
	Outcome headcount.Outcome `json:"outcome,omitempty"`
	// Outcomes counts the rows of the grid's Runs. Resumed were there before.
	Runs     int                       `json:"runs"`
	Resumed  int                       `json:"resumed"`
	Outcomes map[headcount.Outcome]int `json:"outcomes"`
	// NodeRounds is the forecast for all the runs that can finish, but for the
	// Unforecast ones, whose protocols have none.
	NodeRounds float64  `json:"forecast_node_rounds"`
	Unforecast int      `json:"runs_without_forecast,omitempty"`
	Series     []Series `json:"series"`
	// Workers is set for a sweep that dealt its runs to some.
	Workers []Contribution `json:"workers,omitempty"`
	// Files are the paths that [Folder.Publish] has written.
	Files []string `json:"files,omitempty"`
}

// A Series is a setup at every size.
type Series struct {
	Setup
	// Network is the label of the grid's file.
	Network       string  `json:"network,omitempty"`
	Points        []Point `json:"points"`
	RoundsFit     Fit     `json:"rounds_fit,omitzero"`
	CollectionFit Fit     `json:"collection_fit,omitzero"`
}

// Largest returns the point of the largest size at which a run succeeded and none
// was skipped, or the zero Point.
func (s Series) Largest() Point {
	for _, p := range slices.Backward(s.Points) {
		if p.Succeeded > 0 && p.Skipped == "" {
			return p
		}
	}
	return Point{}
}

// A Point sums up a cell. Its figures are of the runs that succeeded.
type Point struct {
	Nodes   int `json:"nodes"`
	Delta   int `json:"delta"`
	Runs    int `json:"runs"`
	Counted int `json:"counted"`
	// Succeeded adds the runs that settled or gave a bound to those that Counted.
	Succeeded int `json:"succeeded"`
	// Skipped says why some or all of the runs were not attempted.
	Skipped string `json:"skipped,omitempty"`
	Rounds  Spread `json:"rounds,omitzero"`
	// MessageBits and Bound are the largest of any run.
	MessageBits int64 `json:"message_bits,omitempty"`
	Bound       int   `json:"bound,omitempty"`
	// Collection is the rounds that the last collection phase needed, and
	// TauSpent those that it got.
	Collection Spread             `json:"collection_needed,omitzero"`
	TauSpent   int64              `json:"tau_spent,omitempty"`
	Forecast   headcount.Forecast `json:"forecast,omitzero"`

	// stoppedAt is the most rounds after which a run met the round limit, or 0.
	stoppedAt int64
}

func rounds(p Point) Spread           { return p.Rounds }
func collectionNeeded(p Point) Spread { return p.Collection }

// Forecast returns the summary of a sweep that has yet to run anything.
func (p *Plan) Forecast() *Summary {
	var rows []row
	for _, c := range p.cells {
		for _, j := range p.runs(c) {
			if j.obstacle != "" {
				rows = append(rows, p.skip(j.key, j.obstacle))
			}
		}
	}
	s := p.summarise(rows)
	s.Outcome = ""
	return s
}

func (p *Plan) summarise(rows []row) *Summary {
	byKey := make(map[key]*row, len(rows))
	for i := range rows {
		byKey[rows[i].key] = &rows[i]
	}
	s := &Summary{Format: headcount.Format, Runs: len(p.cells) * p.grid.Seeds, Outcomes: map[headcount.Outcome]int{}}
	points := map[Setup][]Point{}
	for _, c := range p.cells {
		var found []*row
		for _, j := range p.runs(c) {
			if r := byKey[j.key]; r != nil {
				found = append(found, r)
				s.Outcomes[r.outcome]++
			}
			if j.obstacle == "" {
				if s.NodeRounds += j.work(); j.work() == 0 {
					s.Unforecast++
				}
			}
		}
		points[c.setup] = append(points[c.setup], pointOf(c, p.grid.Seeds, found))
	}
	for _, setup := range p.setups {
		all := points[setup]
		s.Series = append(s.Series, Series{setup, p.grid.File.label(), all, fitOf(all, rounds), fitOf(all, collectionNeeded)})
	}
	s.Outcome = s.worstOutcome()
	return s
}

func pointOf(c *cell, runs int, rows []*row) Point {
	p := Point{Nodes: c.nodes, Delta: c.delta, Runs: runs, Forecast: c.forecast()}
	// A size that the protocol declares holds too where no row has it: in a cell
	// that was skipped, or that was run in format 1.
	p.MessageBits = catalog.Lookup(c.setup.Protocol).MessageBits
	var took, needed []float64
	for _, r := range rows {
		switch {
		case r.outcome == Skipped:
			p.Skipped = r.note
		case r.outcome == headcount.RoundLimit:
			p.stoppedAt = max(p.stoppedAt, r.rounds)
		case r.outcome.Succeeded():
			if p.Succeeded++; r.outcome == headcount.Counted {
				p.Counted++
			}
			p.TauSpent, p.MessageBits, p.Bound = r.spent, max(p.MessageBits, r.messageBits), max(p.Bound, r.bound)
			took, needed = append(took, float64(r.rounds)), append(needed, float64(r.needed))
		}
	}
	p.Rounds, p.Collection = spreadOf(took), spreadOf(needed)
	return p
}

// Done returns the number of runs that have a row.
func (s *Summary) Done() (done int) {
	for _, count := range s.Outcomes {
		done += count
	}
	return done
}

func (s *Summary) worstOutcome() headcount.Outcome {
	if s.Done() < s.Runs {
		return headcount.Interrupted
	}
	for _, outcome := range failures {
		if s.Outcomes[outcome] > 0 {
			return outcome
		}
	}
	return Completed
}
