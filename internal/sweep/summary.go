package sweep

import (
	"slices"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/protocol"
)

// Completed is the outcome of a sweep in which every run succeeded or was skipped.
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
	// NodeRounds is the forecast for all the runs that can finish, but for the
	// Unforecast ones, whose protocols have none.
	NodeRounds float64  `json:"forecast_node_rounds"`
	Unforecast int      `json:"runs_without_forecast,omitempty"`
	Series     []Series `json:"series"`
	// Workers is set for a sweep that dealt its runs to some.
	Workers []Contribution `json:"workers,omitempty"`
	// Files are the paths that [Folder.Publish] has written.
	Files []string `json:"files,omitempty"`
	// Slowest is the run that took the most rounds.
	Slowest *Example `json:"slowest,omitempty"`
	// Warnings tell of plots that could not be drawn.
	Warnings []string `json:"warnings,omitempty"`

	// params are those that have a column in summary.csv, and listed those that the
	// grid has a list for, in the user's order.
	params, listed []string
}

// A Series is a setup at every size.
type Series struct {
	Setup
	Labels
	// Bridged says that the runs got links that their file does not have.
	Bridged       bool    `json:"bridged,omitempty"`
	Points        []Point `json:"points"`
	RoundsFit     Fit     `json:"rounds_fit,omitzero"`
	CollectionFit Fit     `json:"collection_fit,omitzero"`
	// Failure is the run that went wrong on the fewest nodes, and among those in
	// the fewest rounds.
	Failure *Example `json:"smallest_failure,omitempty"`
	// Verify is set if the protocol is a user's own, and has passed on all networks
	// with these parameters. That is weak evidence, and this command looks harder.
	Verify string `json:"verify,omitempty"`

	goal                 protocol.Goal
	identified, collects bool
	// These name the parameters that the grid sets, by whose they are.
	protocolParams, adversaryParams []string
}

// Collects reports whether the series has figures of its collection phase, or
// would have but for its failures.
func (s Series) Collects() bool { return s.collects && (s.Failure != nil || s.Largest().TauSpent > 0) }

// Largest returns the point of the largest size at which runs succeeded and none
// went wrong or was skipped, or the zero Point.
func (s Series) Largest() Point {
	for _, p := range slices.Backward(s.Points) {
		if p.Succeeded > 0 && p.Skipped == "" && p.Failures.Runs() == 0 {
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
	Failures   Failures           `json:"failures,omitempty"`

	// stoppedAt is the most rounds after which a run met the round limit, or 0.
	stoppedAt int64
	// x is the place in a plot. repeated says that the cell has an earlier place too.
	x        float64
	repeated bool
}

func rounds(p Point) Spread           { return p.Rounds }
func collectionNeeded(p Point) Spread { return p.Collection }

// Forecast returns the summary of a sweep that has yet to run anything.
func (p *Plan) Forecast() *Summary {
	all := p.newTallies()
	for j := range p.jobs {
		if j.obstacle != "" {
			all[j.cell.key()].add(j.row(Skipped, j.obstacle))
		}
	}
	s := p.summarise(all)
	s.Outcome = ""
	return s
}

func (p *Plan) summarise(all tallies) *Summary {
	s := &Summary{
		Format: headcount.Format, Runs: len(p.cells) * len(p.seeds), Outcomes: map[headcount.Outcome]int{},
		params: p.paramNames(),
	}
	for _, list := range p.grid.Params {
		s.listed = append(s.listed, list.Name)
	}
	for j := range p.jobs {
		if j.obstacle == "" && j.work() == 0 {
			s.Unforecast++
		} else if j.obstacle == "" {
			s.NodeRounds += j.work()
		}
	}
	cells := map[*choice][]*cell{}
	var slowestCell *cell
	for _, c := range p.cells {
		cells[c.choice] = append(cells[c.choice], c)
		t := all[c.key()]
		for outcome, runs := range t.outcomes {
			s.Outcomes[outcome] += runs
		}
		if slowest := first(s.Slowest, t.slowest, slower); slowest != s.Slowest {
			s.Slowest, slowestCell = slowest, c
		}
	}
	s.Slowest = s.Slowest.withCommand(slowestCell)
	for _, c := range p.choices {
		s.Series = append(s.Series, p.series(cells[c], all))
	}
	adviseVerify(s.Series)
	s.Outcome = s.worstOutcome()
	return s
}

// series sums up the cells of one choice, which come by rising size.
func (p *Plan) series(cells []*cell, all tallies) Series {
	chosen := cells[0].choice
	s := Series{
		Setup: chosen.Setup, Labels: chosen.Labels, Bridged: cells[0].bridged, goal: chosen.traits.Goal,
		identified: chosen.traits.Told.Has(protocol.ToldID), collects: hasCollection(chosen.traits),
	}
	for _, name := range chosen.given.names() {
		if slices.ContainsFunc(chosen.traits.Params, func(p protocol.Param) bool { return p.Name == name }) {
			s.protocolParams = append(s.protocolParams, name)
		} else {
			s.adversaryParams = append(s.adversaryParams, name)
		}
	}
	for _, c := range cells {
		t := all[c.key()]
		s.Points = append(s.Points, t.point(c, len(p.seeds)))
		if s.Failure == nil {
			s.Failure = t.failure.withCommand(c)
		}
	}
	s.RoundsFit, s.CollectionFit = fitOf(s.Points, rounds), fitOf(s.Points, collectionNeeded)
	return s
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
