package sweep

import (
	"fmt"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/protocol"
)

// An outlook is what a sweep expects of a run.
type outlook struct {
	nodes int
	// maxRounds is that of the grid, with the default filled in.
	maxRounds int64
	forecast  headcount.Forecast
	// obstacle says why the run could not finish, if it could not.
	obstacle string
}

// An outlookKey is all in which the outlooks of one cell can differ.
type outlookKey struct {
	rounds              headcount.Quantity
	exact               bool
	maxRounds           int64
	memory, worstMemory int64
	obstacle            string
}

func (o *outlook) key() outlookKey {
	f := o.forecast
	return outlookKey{f.Rounds, f.Exact, o.maxRounds, f.Memory, f.WorstMemory, o.obstacle}
}

func (p *Plan) outlook(run *headcount.Plan) *outlook {
	return &outlook{run.Nodes, run.MaxRounds, run.Forecast, p.obstacle(run)}
}

// forecastBySeed reports whether another seed could have another forecast. That
// takes a protocol that looks at the links.
func forecastBySeed(run *headcount.Plan) (looks bool) {
	s, forecast := run.Scenario(), run.Traits().Forecast
	if flood := s.Flood; flood != nil && forecast != nil {
		s.Flood = func() (int, bool) { looks = true; return flood() }
		forecast(s)
	}
	return looks
}

// obstacle says why a run could not finish, or returns "".
func (p *Plan) obstacle(run *headcount.Plan) string {
	rounds := protocol.Quantity(run.Forecast.Rounds)
	switch limited := run.MaxRounds > 0; {
	case run.Refusal != nil && !run.OutOfMemory:
		return explain(run.Refusal)
	case limited && run.Forecast.Exact && rounds.Above(float64(run.MaxRounds)):
		return fmt.Sprintf("%s would take %v rounds, above --max-rounds %d", run.Protocol, rounds, run.MaxRounds)
	// An estimate gets the benefit of the doubt, unless no limit could reach it.
	case limited && rounds.Above(math.MaxInt64):
		return fmt.Sprintf("%s would take about %v rounds, above any --max-rounds", run.Protocol, rounds)
	case run.OutOfMemory && len(p.grid.Config.Cluster.Workers) == 0:
		return lackOfMemory(run.Forecast.Memory, memory.Capacity())
	}
	return ""
}

func lackOfMemory(need int64, room memory.Room) string {
	return fmt.Sprintf("the run needs about %s of memory, and %v; "+
		"sweep this folder again with more memory, or with --workers", humanize.IBytes(uint64(need)), room)
}

// rounds returns those that a run is expected to take, or 0 if nothing tells.
func (o *outlook) rounds() float64 {
	rounds, limit := protocol.Quantity(o.forecast.Rounds), float64(o.maxRounds)
	if limit > 0 && rounds.Above(limit) {
		return limit
	}
	return rounds.Value
}

// work is the cost of one run in node-rounds, or 0 if it has no forecast.
func (o *outlook) work() float64 { return o.rounds() * float64(o.nodes) }

// memory is the peak of one run in bytes, without what the process needs anyway.
func (o *outlook) memory() int64 { return o.forecast.Memory - memory.Base }

// reserve is the memory to set aside for a run that has so much room at most. A
// forecast that is only an estimate may be outgrown.
func (o *outlook) reserve(room int64) int64 {
	return min(max(o.memory(), o.forecast.WorstMemory-memory.Base), room)
}

// answeredBy reports whether running again could add nothing to a row. A skip
// is judged anew by every sweep, so one that came of a small machine does not last.
func (o *outlook) answeredBy(old row) bool {
	switch old.outcome {
	case Skipped:
		return o.obstacle != ""
	case headcount.Failed:
		return false
	case headcount.RoundLimit:
		return o.obstacle != "" || o.maxRounds > 0 && o.maxRounds <= old.rounds
	default:
		return true
	}
}
