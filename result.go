package headcount

import (
	"encoding/json"

	"github.com/headcount-adn/headcount/protocol"
)

// Format is the version of the JSON that headcount prints. Within a version,
// fields are only ever added.
const Format = 1

// An Outcome is how a run ended. The emulator decides it, knowing the true n.
type Outcome string

// The outcomes.
const (
	// Counted: every node output n, in the same round.
	Counted Outcome = "counted"
	// Halted: every machine given to [Emulate] halted.
	Halted Outcome = "halted"
	// Wrong: some node output another count, or halted ahead of the others.
	Wrong Outcome = "wrong"
	// Missed: the estimate passed n, so the nodes would have run for ever.
	Missed Outcome = "missed"
	// Failed: a fault ended the run, such as a panic, a stall or a broken model.
	Failed Outcome = "failed"
	// RoundLimit: the run reached MaxRounds.
	RoundLimit Outcome = "round-limit"
	// Interrupted: the context ended.
	Interrupted Outcome = "interrupted"
)

// A Result describes a run up to its last complete round.
type Result struct {
	Format int `json:"format"`
	Settings
	Outcome Outcome `json:"outcome"`
	// Explanation says in a sentence why the outcome is Wrong, Missed or Failed.
	Explanation string `json:"explanation,omitempty"`
	// Count is the output that all nodes agree on. If there is none it is 0,
	// and null in JSON.
	Count int `json:"count"`
	// Halted is the number of nodes that have halted.
	Halted   int   `json:"halted"`
	Rounds   int64 `json:"rounds"`
	Messages int64 `json:"messages"`
	// Digest is a hash of every round's links and broadcasts, as 16 hex digits.
	// It tells runs apart, but is no defence against forgery.
	Digest string `json:"digest"`
	// Seconds is the time of the rounds alone, without start-up.
	Seconds             float64 `json:"seconds"`
	NodeRoundsPerSecond float64 `json:"node_rounds_per_second"`
	// Restarts counts node actors restarted after a crash, and Recoveries the
	// lost workers whose nodes were rebuilt.
	Restarts   int64 `json:"restarts"`
	Recoveries int64 `json:"recoveries"`
	// Cluster is set for a run on workers.
	Cluster *ClusterReport `json:"cluster,omitempty"`
	// Forecast is that of the run's [Plan], and zero after [Emulate].
	Forecast Forecast `json:"forecast,omitzero"`
	// Verdicts are the leader's, in order.
	Verdicts []protocol.Verdict `json:"verdicts,omitempty"`
}

// MarshalJSON writes a Count of 0 as null.
func (r Result) MarshalJSON() ([]byte, error) {
	type fields Result
	withCount := struct {
		fields
		Count *int `json:"count"`
	}{fields: fields(r)}
	if r.Count != 0 {
		withCount.Count = &r.Count
	}
	return json.Marshal(withCount)
}
