package verify

import (
	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/protocol"
)

// An Outcome is the verdict on a protocol.
type Outcome string

// The outcomes.
const (
	// Proved: the protocol is right on every network of every size that was asked for.
	Proved Outcome = "proved"
	// Unbroken: no counterexample was found. That is not a proof.
	Unbroken Outcome = "unbroken"
	// Broken: there is a counterexample.
	Broken Outcome = "broken"
)

// A Fault is the way in which a run goes wrong.
type Fault string

// The faults.
const (
	// Wrong and Missed are the outcomes of a run that have these names.
	Wrong  Fault = judge.Wrong
	Missed Fault = judge.Missed
	// Error: a script has an error, or a machine panics.
	Error Fault = "error"
	// Endless: the nodes come back to states that they had before, and so never finish.
	Endless Fault = "endless"
	// Unsettled: the outputs of a protocol that is to settle are right, and then wrong again.
	Unsettled Fault = "unsettled"
)

// A Report is all that is known of a protocol.
type Report struct {
	Format  int     `json:"format"`
	Outcome Outcome `json:"outcome"`
	// Summary says in a sentence what the outcome means here, and Scope for which Δ,
	// identifiers and coins the proofs hold. Scope is empty if nothing is proved.
	Summary string `json:"summary"`
	Scope   string `json:"scope,omitempty"`

	Protocol string         `json:"protocol"`
	Params   map[string]any `json:"params,omitempty"`
	Tau      string         `json:"tau,omitempty"`
	C        float64        `json:"c,omitempty"`
	Model    protocol.Model `json:"model,omitzero"`
	Inputs   string         `json:"inputs,omitempty"`
	Seed     uint64         `json:"seed"`

	Sizes []Size `json:"sizes"`
	// A report of progress may have a Counterexample that has only its nodes, Δ and rounds.
	Counterexample *Counterexample `json:"counterexample,omitempty"`
	Slowest        *Slowest        `json:"slowest,omitempty"`
	Warnings       []string        `json:"warnings,omitempty"`

	Seconds     float64 `json:"seconds"`
	Interrupted bool    `json:"interrupted,omitempty"`
}

// A Size is what is known of one number of nodes, for all the Deltas that were tried.
type Size struct {
	Nodes  int   `json:"nodes"`
	Deltas []int `json:"deltas"`
	// Outcome is Unbroken for a size that was left because a smaller one broke.
	Outcome Outcome `json:"outcome"`
	Proved  bool    `json:"proved"`
	// Through is the round up to which every network has been tried without a fault.
	Through int `json:"through"`
	// Networks counts the runs of the search. Unfinished of them were given up early.
	Networks   int `json:"networks"`
	Unfinished int `json:"unfinished"`
	// Slowest is the most rounds that a right run took, with SlowestDelta, or 0.
	Slowest      int `json:"slowest"`
	SlowestDelta int `json:"slowest_delta,omitempty"`
	// Outlasted is set if a run went on for more rounds than that, and had still not ended.
	Outlasted int `json:"outlasted,omitempty"`
	// MetAdversaries says that Slowest and Outlasted take in the default run of every
	// registered adversary.
	MetAdversaries bool `json:"met_adversaries"`
}

// A Counterexample is a network that breaks the protocol on the actors.
type Counterexample struct {
	Nodes  int    `json:"nodes"`
	Delta  int    `json:"delta"`
	Seed   uint64 `json:"seed"`
	Rounds int    `json:"rounds"`
	Fault  Fault  `json:"fault"`
	Reason string `json:"reason"`
	// Round is the one that matters most, and Cause says what happens in it, if that is
	// more than Reason says.
	Round int    `json:"round"`
	Cause string `json:"cause,omitempty"`
	// Line is that of the script which has the error, for the fault Error.
	Line int `json:"line,omitempty"`
	// Network has the links of all its rounds.
	Network []Phase `json:"network"`

	// Transcript tells the run, or the rounds around Round if the whole is long.
	Transcript string `json:"-"`
	// Recording is nil if the run fails before its first round is over. That of an
	// Unsettled run ends where the outputs are first right, as any run does.
	Recording []byte `json:"-"`
}

// A Phase is the links of some consecutive rounds.
type Phase struct {
	First int      `json:"first"`
	Last  int      `json:"last"`
	Links [][2]int `json:"links"`
}

// Slowest is the longest run of all.
type Slowest struct {
	Nodes  int `json:"nodes"`
	Delta  int `json:"delta"`
	Rounds int `json:"rounds"`
	// Unfinished says that the run had not ended by then.
	Unfinished bool   `json:"unfinished,omitempty"`
	Recording  []byte `json:"-"`
}

// Networks returns the number of runs of the search, at all sizes.
func (r *Report) Networks() (sum int) {
	for _, size := range r.Sizes {
		sum += size.Networks
	}
	return sum
}
