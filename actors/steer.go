package actors

import "time"

// A Live holds a node, or has it down, by setting a flag in its gauge. While a
// flag is set the node's shard keeps the release, so no goroutine is blocked,
// and the other nodes of a pool go on.

// The messages with which a shard is steered. Each names one of its seats.
type (
	// holdEnded makes the shard pass on a release that it has kept.
	holdEnded struct{ seat int }
	// crashOrder goes on from the shard to the node actor, which panics.
	crashOrder struct {
		seat     int
		gauge    *gauge
		downtime time.Duration
	}
	downtimeEnded struct{ seat int }
)

// hold implements steerable.
func (l *local[M]) hold(node int, held bool) {
	switch {
	case l.seats[node].gauge.hold.Swap(held) == held:
	case held:
		l.detained.Add(1)
	default:
		l.detained.Add(-1)
		l.tell(l.shards[node/shardSize], holdEnded{node % shardSize}, 0)
	}
}

// crash implements steerable.
func (l *local[M]) crash(node int, downtime time.Duration) {
	if g := l.seats[node].gauge; !g.down.Swap(true) {
		l.detained.Add(1)
		l.tell(l.shards[node/shardSize], crashOrder{node % shardSize, g, downtime}, 0)
	}
}

// crashOnOrder is called by the node actor. The crash counts toward the turn
// that the node has to finish next.
func (g *gauge) crashOnOrder() {
	round, activity := unpack[Activity](g.turn.Load())
	if activity == Waiting {
		round++
	}
	g.noteCrash(round)
	panic(crash{round, "an observer's order"})
}

// hurry implements steerable.
func (l *local[M]) hurry(on bool) { l.hurried.Store(on) }

// findSlowest implements steerable.
func (l *local[M]) findSlowest(on bool) { l.untimed.Store(!on) }

// detains implements steerable.
func (l *local[M]) detains() bool { return l.detained.Load() != 0 }

// tell sends a shard a message after a delay, unless the run ends first. It
// uses a new goroutine, because in a pool the sender runs the shard and its nodes.
func (l *local[M]) tell(s *shard[M], message any, delay time.Duration) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.stopped {
		return
	}
	l.goroutines.start(roleShard, func() {
		if l.sleep(delay); l.ctx.Err() == nil {
			s.self.send(message)
		}
	})
}

// keeps reports whether a node may not have the release now, and if so keeps it.
func (s *shard[M]) keeps(seat int, r *Release[M]) bool {
	if !s.host.live {
		return false
	}
	g := s.seats[seat].gauge
	switch {
	case g.hold.Load():
		g.heldIn = r.Round
		g.enter(r.Round, Held)
	case g.down.Load():
		g.downIn = r.Round
	default:
		return false
	}
	if s.kept == nil {
		s.kept = map[int]*Release[M]{}
	}
	s.kept[seat] = r
	return true
}

// passKept gives a node the release that was kept from it, if it may now have it.
func (s *shard[M]) passKept(seat int) {
	if r := s.kept[seat]; r != nil {
		delete(s.kept, seat)
		s.seats[seat].gauge.enter(r.Round, Released)
		s.pass(seat, r)
	}
}

func (s *shard[M]) pass(seat int, r *Release[M]) {
	if !s.keeps(seat, r) {
		s.nodes[seat].send(r)
	}
}
