package actors

import (
	"cmp"
	"iter"
	"slices"
	"sync/atomic"
	"time"
)

// A gauge measures the turns of one node. A node has one only if an observer
// asks: for its span, for the spans of all nodes, or for a [Live].
type gauge struct {
	// A node that is sampled is timed in every round, and its step has a region in
	// the Go trace. That is fixed before the node is spawned.
	sampled bool

	// The node actor writes these in its turn, and Collect reads them. The
	// moments count from the host's epoch.
	woken, stepping, stepped, arrived time.Duration
	crashed                           bool
	// These are the latest rounds in which the node was held, and down. The shard
	// writes them while the barrier misses the node, and Collect reads them.
	heldIn, downIn int64

	// Any goroutine may read the rest.
	turn       atomic.Int64 // the latest round and Activity, packed; written by whoever has the release
	crashedIn  atomic.Int64 // the round that the latest crash counts toward; written by the node actor
	restarting atomic.Bool  // set by the actor that crashes, and cleared by its successor
	hold       atomic.Bool  // written by a Live
	down       atomic.Bool  // set by a Live, and cleared by the shard at the restart
}

func (g *gauge) enter(round int64, a Activity) { g.turn.Store(pack(round, a)) }

// finish is the last thing before the node arrives at the barrier.
func (g *gauge) finish(round int64, now time.Duration) {
	g.arrived, g.crashed = now, g.crashedIn.Load() == round
	g.enter(round, Waiting)
}

func (g *gauge) noteCrash(round int64) {
	g.crashedIn.Store(round)
	g.restarting.Store(true)
}

// fitGauges gives one to each node that needs it.
func (l *local[M]) fitGauges() {
	l.epoch = time.Now()
	if l.live || l.slowest > 0 || len(l.timeAll) > 0 {
		gauges := make([]gauge, len(l.seats))
		for node := range gauges {
			l.seats[node].gauge = &gauges[node]
		}
	}
	for _, node := range l.Sample {
		if node < 0 || node >= len(l.seats) {
			continue
		}
		seat := &l.seats[node]
		if seat.gauge == nil {
			seat.gauge = new(gauge)
		}
		seat.gauge.sampled = true
		l.sampled = append(l.sampled, Span{Node: node})
	}
}

// clock returns the time for a gauge. It reads only the monotonic clock, which
// takes half as long as time.Now.
func (l *local[M]) clock(g *gauge) time.Duration {
	if !g.sampled && !l.timesAll {
		return 0
	}
	return time.Since(l.epoch)
}

// chooseTiming decides whether every node is timed in a round.
func (l *local[M]) chooseTiming(round int64) {
	l.findsSlowest = l.slowest > 0 && !l.untimed.Load()
	l.timesAll = l.findsSlowest
	for _, wanted := range l.timeAll {
		l.timesAll = round > 0 && wanted(round) || l.timesAll
	}
}

// span returns the latest turn of a node that has a gauge.
func (l *local[M]) span(node int) Span {
	g := l.seats[node].gauge
	round, _ := unpack[Activity](g.turn.Load())
	if round == 0 {
		return Span{Node: node}
	}
	return Span{
		Node: node, Crashed: g.crashed, Held: g.heldIn == round, Down: g.downIn == round,
		Woken: l.epoch.Add(g.woken), Stepping: l.epoch.Add(g.stepping),
		Stepped: l.epoch.Add(g.stepped), Arrived: l.epoch.Add(g.arrived),
	}
}

// readSpans fills in spans that have only their nodes.
func (l *local[M]) readSpans(spans []Span) []Span {
	for i, span := range spans {
		spans[i] = l.span(span.Node)
	}
	return spans
}

// allSpans implements nodeView.
func (a *adversaryActor[M]) allSpans() iter.Seq[Span] {
	l, isLocal := a.host.(*local[M])
	if !isLocal || !l.timesAll {
		return nil
	}
	return func(yield func(Span) bool) {
		for node := range l.seats {
			if !yield(l.span(node)) {
				return
			}
		}
	}
}

// lastArrivals returns the spans of the slowest nodes, the last one first.
func (l *local[M]) lastArrivals() []Span {
	if !l.findsSlowest {
		return nil
	}
	// Nodes tend to arrive in order, so going backwards few enter the list.
	last := l.last[:0]
	arrived := func(s Span) time.Duration { return l.seats[s.Node].gauge.arrived }
	for node := len(l.seats) - 1; node >= 0; node-- {
		at := l.seats[node].gauge.arrived
		if len(last) == l.slowest {
			if at <= arrived(last[len(last)-1]) {
				continue
			}
			last = last[:len(last)-1]
		}
		place, _ := slices.BinarySearchFunc(last, at, func(s Span, at time.Duration) int { return cmp.Compare(at, arrived(s)) })
		last = slices.Insert(last, place, Span{Node: node})
	}
	l.last = last
	return l.readSpans(last)
}

// status implements steerable.
func (l *local[M]) status(node int, round int64) NodeStatus {
	g := l.seats[node].gauge
	at, activity := unpack[Activity](g.turn.Load())
	switch {
	case g.restarting.Load():
		activity = Restarting
	case at < round:
		activity = Released
	case at > round:
		activity = Waiting
	}
	return NodeStatus{Activity: activity, Hold: g.hold.Load(), Crashed: g.crashedIn.Load() >= max(round, 1)}
}
