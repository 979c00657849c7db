package actors

import (
	"runtime/trace"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/headcount-adn/headcount/protocol"
)

// A nodeActor is one incarnation of a node. Its shard sends it its seat first,
// and then a release for each round.
type nodeActor[M protocol.Message] struct {
	seat *seat[M]
}

// Receive implements actor.Actor.
func (n *nodeActor[M]) Receive(c actor.Context) {
	switch message := c.Message().(type) {
	case *Release[M]:
		n.seat.take(message)
	case *seat[M]:
		n.seat = message
	case *actor.Stopped:
		if n.seat != nil {
			n.seat.shard.host.crew.signs.Add(1)
		}
	}
}

// A seat is the part of a node that survives a restart of its actor, as a real
// node's stable storage would.
type seat[M protocol.Message] struct {
	shard   *shard[M]
	machine protocol.Machine[M]
	inbox   *[]M
	node    int
	span    *Span // nil unless the node is sampled
	plain   bool  // no faults and no span

	// crashed is set from a crash until the end of the turn, and says whether
	// the machine has already stepped.
	crashed crashPoint
}

// take is a node's turn: one step, then one arrival. The cases of a plain seat
// are step, spelled out to save a call.
func (s *seat[M]) take(r *Release[M]) {
	switch {
	case r.Round == 0:
		r.Next[s.node] = s.machine.Broadcast()
	case !s.plain || r.Halted[s.node]:
		s.stepWithFaults(r)
	case s.machine.Step(*s.inbox):
		s.halt(r)
	default:
		r.Next[s.node] = s.machine.Broadcast()
	}
	if !s.shard.convoy.join(s.node) {
		s.shard.host.arrive(s.node, 1, r.Round)
	}
}

func (s *seat[M]) step(r *Release[M]) {
	switch {
	case r.Halted[s.node]:
	case s.machine.Step(*s.inbox):
		s.halt(r)
	default:
		r.Next[s.node] = s.machine.Broadcast()
	}
}

func (s *seat[M]) halt(r *Release[M]) {
	r.Halted[s.node] = true
	s.shard.host.halted.Add(1)
}

// stepWithFaults is entered a second time after a crash, and then does only
// what the first time left undone.
func (s *seat[M]) stepWithFaults(r *Release[M]) {
	if point := s.crashed; point != never {
		s.crashed = never
		if point == beforeStep {
			s.timedStep(r)
		}
		return
	}
	host := s.shard.host
	point := host.Faults.crashPoint(r.Round, host.First+s.node)
	if s.span != nil {
		*s.span = Span{Node: s.node, Woken: time.Now(), Crashed: point != never}
	}
	if host.Faults.delays() {
		s.sleep(r.Round)
	}
	if point != beforeStep {
		s.timedStep(r)
	}
	if s.crashed = point; point != never {
		panic(crash{})
	}
}

func (s *seat[M]) timedStep(r *Release[M]) {
	if s.span == nil {
		s.step(r)
		return
	}
	defer trace.StartRegion(s.shard.host.ctx, "step").End()
	s.span.Stepping = time.Now()
	s.step(r)
	s.span.Stepped = time.Now()
}

// sleep waits until the node's delay has passed since the release.
func (s *seat[M]) sleep(round int64) {
	host := s.shard.host
	wait := host.Faults.delay(round, host.First+s.node) - time.Since(host.releasedAt)
	if wait <= 0 {
		return
	}
	timer := time.NewTimer(wait)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-host.ctx.Done():
	}
}
