package actors

import (
	"iter"
	"slices"
	"time"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/protocol"
)

// An Observer watches a run. Every field is optional.
//
// The callbacks are made one at a time, between rounds, while no node runs. The
// run waits for them, and the round timeout does not apply: a callback pauses
// the run by blocking, but must return once the run's context is cancelled. An
// error ends the run after the other observers have seen the round.
type Observer struct {
	// Start is called before the first round, with a Round that has no graph
	// and no messages.
	Start func(*Round) error
	// Round is called after every round.
	Round func(*Round) error
	// Released is called once the links of a round are picked, just before the
	// nodes are released. Of the Round, only Rounds, Graph, Rewired and Sent are
	// about the new round. It must not block.
	Released func(*Round)

	// Timed asks for Round.Timing, which costs a few clock readings a round.
	Timed bool
	// Sample asks for the Round.Spans of these nodes, and implies Timed.
	Sample []int
	// Slowest asks for so many spans in Round.Slowest, and implies Timed. It
	// costs two clock readings for every node in every round, unless
	// [Live.FindSlowest] turns it off.
	Slowest int
	// Arrivals asks for Round.Arrivals, and implies Timed. It costs one clock
	// reading for every node in every round, or in a pool without delays, one for
	// every shard.
	Arrivals bool
	// TimeAll is asked before each round whether [Round.AllSpans] is to have every
	// node. It implies Timed, and must not block. A round for which it says yes
	// costs what Slowest does.
	TimeAll func(round int64) bool

	// Attach is called before Start with the run's [Live], which may be kept. It
	// costs two atomic stores for every node in every round.
	Attach func(*Live)
}

// A Tally sums up the rounds that are complete.
type Tally struct {
	Rounds   int64
	Messages int64 // delivered: two for each link between running nodes
	Halted   int
	// Restarts counts node actors restarted after a crash, and Recoveries the
	// lost workers whose nodes were rebuilt.
	Restarts, Recoveries int64
	// Digest is a hash of every round's links and broadcasts.
	Digest uint64
}

// A Round is the run as it stands after a round. Neither it nor anything it
// points to may be changed, or kept after the callback returns.
type Round struct {
	// Tally includes this round, so Rounds is its number.
	Tally
	// Graph has the links of this round. Rewired says whether the adversary
	// picked them anew.
	Graph   *adversary.Graph
	Rewired bool
	// Leader is the leader's state, and Verdict the one it reached in this
	// round, if any. Unlike the rest, Verdict may be kept.
	Leader  protocol.State
	Verdict *protocol.Verdict
	// Last says that the run is known to end with this round.
	Last bool

	Timing Timing
	// Spans has the nodes that any observer samples, in order.
	Spans []Span
	// Slowest has the nodes that reached the barrier last, the very last first,
	// and as many as any observer asks for. It is empty before the first round,
	// and if the nodes are in other processes.
	Slowest []Span
	// Arrivals has the time that each node took from the release to the barrier.
	// It is empty in the same cases as Slowest.
	Arrivals []time.Duration

	nodes nodeView
}

// verdictReporter fills in Round.Verdict for the observers that follow it. The
// runtime itself has no use for verdicts.
func verdictReporter() Observer {
	var verdicts judge.VerdictFilter
	report := func(r *Round) error {
		r.Verdict = verdicts.Fresh(&r.Leader, r.Rounds)
		return nil
	}
	return Observer{Start: report, Round: report}
}

// nodeView hides the type of a run's messages from its observers.
type nodeView interface {
	state(node int) protocol.State
	halted(node int) bool
	sent(node int) protocol.Message
	received(node int) []protocol.Message
	// allSpans returns nil unless every node was timed.
	allSpans() iter.Seq[Span]
}

// State returns the state of a node after this round.
func (r *Round) State(node int) protocol.State { return r.nodes.state(node) }

// HasHalted reports whether a node has halted, in this round or before.
func (r *Round) HasHalted(node int) bool { return r.nodes.halted(node) }

// Sent returns what a node broadcast in this round, or nil if it had halted.
func (r *Round) Sent(node int) protocol.Message { return r.nodes.sent(node) }

// Inbox returns a copy of what a node received in this round.
func (r *Round) Inbox(node int) []protocol.Message { return r.nodes.received(node) }

// AllSpans yields, in order, the span of every node that was timed in this round.
// Those are all nodes if [Observer.TimeAll] asked for them and they are in this
// process, and otherwise the nodes of Spans.
func (r *Round) AllSpans() iter.Seq[Span] {
	if r.nodes != nil && r.Rounds > 0 {
		if all := r.nodes.allSpans(); all != nil {
			return all
		}
	}
	return slices.Values(r.Spans)
}

// Timing has the moments of a round. The adversary actor's are in order, and so
// are the nodes'; the two run side by side between Released and End.
type Timing struct {
	Start    time.Time // the adversary actor turns to this round
	Released time.Time // the graph is ready, and the release begins
	Posted   time.Time // every shard has the release
	Prepared time.Time // the round is hashed, and the next graph picked if it can be
	End      time.Time // the adversary actor has learnt that the barrier opened

	Delivered    time.Time // the last node is handed the release
	FirstArrival time.Time
	LastArrival  time.Time
}

// A Span is one node's part in a round.
type Span struct {
	Node int
	// Woken is when the node actor first received the release. Injected delays
	// lie between that and Stepping.
	Woken, Stepping, Stepped time.Time
	// Arrived is when the node began to wait for the barrier. It is later than
	// Stepped if the actor crashed after its step, and zero if the node is in
	// another process.
	Arrived time.Time
	// Crashed says that the actor was restarted in this round or while it waited
	// for it. Held says that [Live.Hold] kept the release from it for a time, and
	// Down that the downtime of [Live.Crash] did.
	Crashed, Held, Down bool
}
