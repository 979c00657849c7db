package actors

import (
	"context"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/barrier"
	"github.com/headcount-adn/headcount/protocol"
)

// A Host holds the node actors of one run.
//
// After Start, the adversary actor calls Release once a round, beginning with
// round 0, and calls Collect and State only between the opening of the barrier
// and the next Release. Stop may be called at any time, from another goroutine.
type Host[M protocol.Message] interface {
	// Nodes returns the number of nodes. Node 0 is the leader.
	Nodes() int
	// Start spawns the nodes. ctx ends with the run. Stop follows even if Start
	// fails.
	Start(ctx context.Context, stage Stage) error
	// Release has every node take its turn and then arrive at the barrier.
	Release(r *Release[M])
	// Collect reports on the round that has just ended.
	Collect() Report
	// State returns the state of a node, or the zero state if its machine is no
	// [protocol.Inspector].
	State(node int) protocol.State
	// Stop ends the nodes and waits for their goroutines.
	Stop()
}

// A Stage is what a run provides to its host.
type Stage struct {
	System *actor.ActorSystem
	Logger *zap.Logger
	// Barrier is where each node arrives once it has taken its turn.
	Barrier *barrier.Barrier
	// Opened must be called by whoever makes the last arrival of a round.
	Opened func()
	// Fail ends the run.
	Fail func(error)
	// Timed and Sample say what observers want measured. See [Observer].
	Timed  bool
	Sample []int
	// Directed says that releases will have Outdegrees.
	Directed bool

	// assisted promises a local host a call of assist after each Release.
	assisted bool
	// These say what else observers want of a local host.
	slowest        int
	live, arrivals bool
	timeAll        []func(round int64) bool
}

// A Release is the adversary's permission to take a turn. It is valid until the
// barrier opens.
type Release[M protocol.Message] struct {
	// Round is the round to step. In round 0 there is no mail and no step: the
	// nodes only hand in their first broadcasts.
	Round int64
	Mail  Mail[M]
	// Outdegrees is nil unless the links are directed. See [protocol.Sender].
	Outdegrees []int
	// A node writes its next broadcast into Next, or else sets Halted, which
	// stays set in later releases.
	Next   []M
	Halted []bool
}

// Mail holds the inboxes of one round. It is safe for concurrent use.
type Mail[M protocol.Message] interface {
	// Gather sets inboxes[i] to the inbox of node first+i. It keeps the messages
	// in buffer as far as they fit, and returns the buffer for the next call.
	Gather(first int, inboxes [][]M, buffer []M) []M
}

// A Report is a host's account of itself at the end of a round.
type Report struct {
	// Halted, Restarts and Recoveries count from the start of the run.
	Halted               int
	Restarts, Recoveries int64
	// Err ends the run. If several machines panicked, it is the lowest node's.
	Err error
	// See [Timing] and [Span]. These are set only if the stage asks.
	Delivered, FirstArrival, LastArrival time.Time
	Spans                                []Span

	slowest  []Span
	arrivals []time.Duration
}
