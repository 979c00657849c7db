package sweep

import (
	"slices"

	"github.com/headcount-adn/headcount"
)

// A tally is what a summary needs of the rows of a cell. The order in which they
// are added makes no difference.
type tally struct {
	outcomes map[headcount.Outcome]int
	// These are of the runs that succeeded.
	rounds, needed        []float64
	tauSpent, messageBits int64
	bound                 int
	// stoppedAt is the most rounds after which a run met the round limit, or 0.
	stoppedAt int64
	// skipped has the lowest seed, failure the fewest rounds and slowest the most.
	skipped, failure, slowest *Example
}

// tallies has one for each cell, by [key.cell].
type tallies map[key]*tally

func (p *Plan) newTallies() tallies {
	all := tallies{}
	for _, c := range p.cells {
		all[c.key()] = &tally{outcomes: map[headcount.Outcome]int{}}
	}
	return all
}

func (t *tally) add(r row) {
	t.outcomes[r.outcome]++
	e := &Example{Nodes: r.Nodes, Seed: r.Seed, Outcome: r.outcome, Rounds: r.rounds, Note: printed(r.note)}
	switch {
	case r.outcome == Skipped:
		t.skipped = first(t.skipped, e, smaller)
		return
	case r.outcome.Succeeded():
		t.rounds, t.needed = append(t.rounds, float64(r.rounds)), append(t.needed, float64(r.needed))
		t.tauSpent, t.messageBits = max(t.tauSpent, r.spent), max(t.messageBits, r.messageBits)
		t.bound = max(t.bound, r.bound)
	case r.outcome == headcount.RoundLimit:
		t.stoppedAt = max(t.stoppedAt, r.rounds)
		fallthrough
	default:
		t.failure = first(t.failure, e, smaller)
	}
	if r.rounds > 0 {
		t.slowest = first(t.slowest, e, slower)
	}
}

// point sums up a cell that has so many seeds.
func (t *tally) point(c *cell, seeds int) Point {
	p := Point{
		Nodes: c.nodes, Delta: c.delta, Runs: seeds, Counted: t.outcomes[headcount.Counted], Succeeded: len(t.rounds),
		Rounds: spreadOf(t.rounds), Collection: spreadOf(t.needed), TauSpent: t.tauSpent, Bound: t.bound,
		// A size that the protocol declares holds too where no row has it: in a cell
		// that was skipped, or that was run in format 1.
		MessageBits: max(t.messageBits, c.choice.traits.MessageBits),
		Forecast:    c.forecast(), stoppedAt: t.stoppedAt, x: float64(c.nodes),
	}
	if t.skipped != nil {
		p.Skipped = t.skipped.Note
	}
	for outcome, runs := range t.outcomes {
		if slices.Contains(failures, outcome) {
			p.Failures = p.Failures.plus(Failures{outcome: runs})
		}
	}
	return p
}
