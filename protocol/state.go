package protocol

// A Phase is a part of the work on one estimate.
type Phase uint8

// The energy protocols repeat the first three phases. The history protocols
// observe until an estimate passes their test.
const (
	Collection Phase = iota + 1
	Verification
	Notification
	Observation
)

// String returns the name of the phase in lower case, or "" if there is none.
func (p Phase) String() string {
	if p > Observation {
		return ""
	}
	return [...]string{"", "collection", "verification", "notification", "observation"}[p]
}

// State is what a machine shows of itself between two rounds. Fields that a
// protocol has no use for are zero.
type State struct {
	// Estimate is the size being tried, and Phase is that of the coming round.
	Estimate int
	Phase    Phase
	// Elapsed of the phase's Length rounds are over. Length is 0 if unknown.
	Elapsed, Length int64

	// Energy is what the node holds. Heard is the most it has heard of at any
	// one node in this verification phase.
	Energy Total
	Heard  Energy
	// The leader accepts the estimate only with an energy between Low and High,
	// in units.
	Low, High float64

	// Class is a hash of the node's view: nodes with equal classes cannot be
	// told apart yet.
	Class uint64

	// Count is the size of the network once the node has decided or been told
	// it, and 0 before. It is the node's output when it halts.
	Count int
	// A leader that proves the count piece by piece shows how far it has come:
	// Proved is how many nodes it has accounted for exactly, and Confirmed how
	// many it knows to have the count. Neither ever falls.
	Proved, Confirmed int
	// Prover gives the details, at a leader that can. It is the live machine, so
	// it does not show the past if the State is kept.
	Prover Prover `json:"-"`
	// Verdict is the leader's latest verdict: nil before the first, and at
	// other nodes.
	Verdict *Verdict

	// Tally is the node's output on the inputs, if the [Problem] has any. It is nil
	// until the node has one, and is never changed once it has been shown.
	Tally *Tally

	// Own shows whatever else a machine holds, by names of its choice. Like Prover
	// it may be the live machine, so it costs nothing until somebody looks.
	Own Shower `json:"-"`
}

// A Shower is a machine that shows values of its own.
type Shower interface {
	// Show is called between rounds, and does not change the machine.
	Show() []Value
}

// A Value is one thing that a machine shows. Both parts are plain text.
type Value struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// Values returns what the machine shows of its own, which may be nothing.
func (s State) Values() []Value {
	if s.Own == nil {
		return nil
	}
	return s.Own.Show()
}

// A Verdict is the leader's decision on one estimate.
type Verdict struct {
	Estimate int  `json:"estimate"`
	Accepted bool `json:"accepted"`
	// Reason is a short fixed name for the test that decided, such as
	// "too-much-energy". It is "accepted" for an accepted estimate.
	Reason string `json:"reason"`
	// Detail says the same in plain words, with the figures.
	Detail string `json:"detail"`
	// Round is the round of the decision, counted from 1. The emulator fills it in.
	Round int64 `json:"round"`
}
