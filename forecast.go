package headcount

import (
	"github.com/headcount-adn/headcount/internal/planner"
	"github.com/headcount-adn/headcount/protocol"
)

// A Forecast says what a whole count will take, whatever MaxRounds is.
type Forecast struct {
	Rounds     Quantity `json:"rounds"`
	NodeRounds Quantity `json:"node_rounds"`
	// Exact says that a run that succeeds takes just these rounds. Where they
	// depend on the links, the forecast is an estimate.
	Exact bool `json:"exact"`
	// Unknown says that the protocol has no forecast for these links, so the
	// rounds are zero.
	Unknown bool `json:"unknown,omitempty"`
	// WorstRounds is the most that any links can make the count take. It is nil
	// if the rounds are exact, or if no such bound is known.
	WorstRounds *Quantity `json:"worst_rounds,omitempty"`
	// Memory is an estimate of the peak in bytes. It allows for MaxRounds.
	Memory int64 `json:"memory_bytes"`
	// WorstMemory is set if the links may make the run need much more than that.
	// The run then fails when it reaches its MemoryLimit.
	WorstMemory int64 `json:"worst_memory_bytes,omitempty"`
	// Theorem1 and Corollary1 are the paper's bounds on Incremental's rounds.
	// Each is nil where its conditions do not hold.
	Theorem1   *Quantity `json:"theorem_1,omitempty"`
	Corollary1 *Quantity `json:"corollary_1,omitempty"`
}

// A Quantity is a positive number that may be too large for a float64, as the
// paper's bounds soon are.
type Quantity struct {
	// Value is 0 if the number is above 10^300. Whole numbers below 2^53 are exact.
	Value float64 `json:"value,omitempty"`
	Log10 float64 `json:"log10"`
}

// String returns the number in full below a billion, and otherwise as "2.4e10".
func (q Quantity) String() string { return protocol.Quantity(q).String() }

func forecastOf(run *planner.Run) Forecast {
	optional := func(q protocol.Quantity) *Quantity {
		if q.IsZero() {
			return nil
		}
		return new(Quantity(q))
	}
	f := run.Forecast
	shown := Forecast{
		Rounds: Quantity(f.Rounds), NodeRounds: Quantity(run.NodeRounds()), Exact: f.Exact, Unknown: f.Rounds.IsZero(),
		WorstRounds: optional(f.WorstRounds), Memory: run.Memory, Theorem1: optional(f.Theorem1),
		Corollary1: optional(f.Corollary1),
	}
	if f.WorstMemory > 0 {
		shown.WorstMemory = run.Memory - f.Memory + f.WorstMemory
	}
	return shown
}
