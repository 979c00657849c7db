package headcount

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/internal/recording"
	"github.com/headcount-adn/headcount/internal/telemetry"
	"github.com/headcount-adn/headcount/protocol"
)

// Format is the version of the JSON that headcount prints. Within a version,
// fields are only ever added.
const Format = 1

// An Outcome is how a run ended. The emulator decides it, knowing the true n.
type Outcome string

// The outcomes.
const (
	// Counted: every node output n and halted, as its protocol's goal asks.
	Counted Outcome = judge.Counted
	// Bounded: every node output the same upper bound on n, in the same round.
	Bounded Outcome = judge.Bounded
	// Settled: every node's estimate is n, although none of them knows that.
	Settled Outcome = judge.Settled
	// Halted: every machine given to [Emulate] halted, and none with a wrong count.
	Halted Outcome = judge.Halted
	// Wrong: some node output another count, or halted too soon.
	Wrong Outcome = judge.Wrong
	// Missed: the estimate passed n, so the nodes would have run for ever.
	Missed Outcome = judge.Missed
	// Failed: a fault ended the run, such as a panic, a stall or a broken model.
	Failed Outcome = judge.Failed
	// RoundLimit: the run reached MaxRounds.
	RoundLimit Outcome = judge.RoundLimit
	// Interrupted: the context ended.
	Interrupted Outcome = judge.Interrupted
)

// Succeeded reports whether a run with this outcome reached its goal.
func (o Outcome) Succeeded() bool { return o == Counted || o == Bounded || o == Settled || o == Halted }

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
	// Bound takes the place of Count for a protocol whose goal is a bound.
	Bound int `json:"bound,omitempty"`
	// Tally is the nodes' output on their inputs, once they have reached their goal.
	// Without a leader it is only the Shares, which add up to 1. Mean is that of the
	// inputs by the same output, if all are numbers.
	Tally  protocol.Tally     `json:"tally,omitempty"`
	Shares map[string]float64 `json:"shares,omitempty"`
	Mean   *float64           `json:"mean,omitempty"`
	// Halted is the number of nodes that have halted.
	Halted int   `json:"halted"`
	Rounds int64 `json:"rounds"`
	// These are set for a protocol whose nodes halt apart. They are the rounds
	// in which the leader had the count, the first node halted, and the last did.
	// KnownRound is also set if the nodes settle, and [protocol.Traits.StableBy] says
	// that the leader's first right output is final.
	KnownRound int64 `json:"known_round,omitempty"`
	FirstHalt  int64 `json:"first_halt,omitempty"`
	LastHalt   int64 `json:"last_halt,omitempty"`
	// StableRound is the round since which all outputs have been right, for a protocol
	// whose outputs may be right and then wrong again.
	StableRound int64 `json:"stable_round,omitempty"`
	// These are set if no node may halt before all have the count. Proved is how
	// many nodes the leader has accounted for, and Informed how many have the
	// count. InformedRound is the round in which the last of them got it.
	Proved        int   `json:"proved,omitempty"`
	Informed      int   `json:"informed,omitempty"`
	InformedRound int64 `json:"informed_round,omitempty"`
	Messages      int64 `json:"messages"`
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
	// MessageBits is the size of the largest message in a plain encoding, or 0
	// if it is not known. See [protocol.Traits].
	MessageBits int64 `json:"message_bits,omitempty"`
	// Barrier is set for a run with jitter, stragglers or crashes.
	Barrier *BarrierReport `json:"barrier,omitempty"`
	// Cluster is set for a run on workers.
	Cluster *ClusterReport `json:"cluster,omitempty"`
	// Forecast is that of the run's [Plan], and zero after [Emulate].
	Forecast Forecast `json:"forecast,omitzero"`
	// Verdicts are the leader's, in order.
	Verdicts []protocol.Verdict `json:"verdicts,omitempty"`
}

// A BarrierReport says how long the barrier waited in a run with faults, and for
// whom. Its times are measured, so they differ between runs with the same seed.
type BarrierReport struct {
	// The gap of a round lasts from the first arrival at the barrier to the last.
	// It is the wait of the node that came first.
	MeanGap    time.Duration `json:"mean_gap_ns"`
	LongestGap time.Duration `json:"longest_gap_ns"`
	// MeanArrival is the time from the release to the barrier, over all nodes and
	// rounds. Slowest has the five nodes that took longest, the slowest first.
	// A run on workers has neither.
	MeanArrival time.Duration `json:"mean_arrival_ns,omitempty"`
	Slowest     []SlowNode    `json:"slowest,omitempty"`
}

// A SlowNode is one that others waited for.
type SlowNode struct {
	Node        int           `json:"node"`
	MeanArrival time.Duration `json:"mean_arrival_ns"`
	// Straggler says that it is one of [Config.Stragglers].
	Straggler bool `json:"straggler"`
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

// result returns where a run stands, without an outcome.
func (p *Plan) result(t actors.Tally, f judge.Findings, elapsed time.Duration) Result {
	r := Result{
		Format: Format, Settings: p.Settings, Forecast: p.Forecast, Seconds: elapsed.Seconds(),
		Count: f.Count, Bound: f.Bound, Verdicts: f.Verdicts, KnownRound: f.KnownRound,
		FirstHalt: f.FirstHalt, LastHalt: f.LastHalt,
		Proved: f.Proved, Informed: f.Informed, InformedRound: f.InformedRound, StableRound: f.StableRound,
		Halted: t.Halted, Rounds: t.Rounds, Messages: t.Messages, Digest: recording.Hex(t.Digest),
		Restarts: t.Restarts, Recoveries: t.Recoveries,
	}
	if f.Tally != nil {
		r.addTally(f.Tally)
	}
	if elapsed > 0 {
		r.NodeRoundsPerSecond = float64(r.Rounds) * float64(p.Nodes) / r.Seconds
	}
	if network := p.config.Network; network != nil {
		r.Network = network.summaryAfter(r.Rounds, r.KnownRound)
	}
	return r
}

// reportWaits returns nil if no round was observed.
func reportWaits(w *telemetry.Waits, stragglers []int) *BarrierReport {
	if w.Rounds == 0 {
		return nil
	}
	report := &BarrierReport{MeanGap: w.MeanGap(), LongestGap: w.LongestGap, MeanArrival: w.MeanArrival()}
	for _, node := range w.Slowest(5) {
		report.Slowest = append(report.Slowest, SlowNode{node, w.Arrival(node), slices.Contains(stragglers, node)})
	}
	return report
}
