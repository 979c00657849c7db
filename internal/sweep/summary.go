package sweep

import (
	"github.com/headcount-adn/headcount"
)

// Completed is the outcome of a sweep in which every run counted or was skipped.
const Completed headcount.Outcome = "completed"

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
	// NodeRounds is the forecast for all the runs that can finish.
	NodeRounds float64  `json:"forecast_node_rounds"`
	Series     []Series `json:"series"`
	// Files are the paths that [Folder.Publish] has written.
	Files []string `json:"files,omitempty"`
}

// A Series is a setup at every size.
type Series struct {
	Setup
	Points        []Point `json:"points"`
	RoundsFit     Fit     `json:"rounds_fit,omitzero"`
	CollectionFit Fit     `json:"collection_fit,omitzero"`
}

// A Point sums up a cell. Its figures are of the runs that counted.
type Point struct {
	Nodes   int `json:"nodes"`
	Delta   int `json:"delta"`
	Runs    int `json:"runs"`
	Counted int `json:"counted"`
	// Skipped says why the cell's runs are not attempted, if they are not.
	Skipped string `json:"skipped,omitempty"`
	Rounds  Spread `json:"rounds,omitzero"`
	// Collection is the rounds that incremental's last collection needed, and
	// TauSpent those that it got.
	Collection Spread             `json:"collection_needed,omitzero"`
	TauSpent   int64              `json:"tau_spent,omitempty"`
	Forecast   headcount.Forecast `json:"forecast,omitzero"`

	censored bool // some run met the round limit
}

func rounds(p Point) Spread           { return p.Rounds }
func collectionNeeded(p Point) Spread { return p.Collection }

// Forecast returns the summary of a sweep that has yet to run anything.
func (p *Plan) Forecast() *Summary {
	var rows []row
	for _, c := range p.cells {
		if c.obstacle != "" {
			for _, k := range p.keys(c) {
				rows = append(rows, row{key: k, outcome: Skipped})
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
		for _, k := range p.keys(c) {
			if r := byKey[k]; r != nil {
				found = append(found, r)
				s.Outcomes[r.outcome]++
			}
		}
		if c.obstacle == "" {
			s.NodeRounds += c.work() * float64(p.grid.Seeds)
		}
		points[c.setup] = append(points[c.setup], pointOf(c, p.grid.Seeds, found))
	}
	for _, setup := range p.setups {
		all := points[setup]
		s.Series = append(s.Series, Series{setup, all, fitOf(all, rounds), fitOf(all, collectionNeeded)})
	}
	s.Outcome = s.worstOutcome()
	return s
}

func pointOf(c *cell, runs int, rows []*row) Point {
	p := Point{Nodes: c.nodes, Delta: c.delta, Runs: runs, Forecast: c.forecast}
	var took, needed []float64
	for _, r := range rows {
		switch r.outcome {
		case Skipped:
			p.Skipped = c.obstacle
		case headcount.RoundLimit:
			p.censored = true
		case headcount.Counted:
			p.Counted, p.TauSpent = p.Counted+1, r.spent
			took, needed = append(took, float64(r.rounds)), append(needed, float64(r.needed))
		default:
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
	for _, outcome := range []headcount.Outcome{headcount.Failed, headcount.Wrong, headcount.Missed, headcount.RoundLimit} {
		if s.Outcomes[outcome] > 0 {
			return outcome
		}
	}
	return Completed
}
