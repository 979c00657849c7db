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
		if n.seat = message; message.gauge != nil {
			message.gauge.restarting.Store(false)
		}
	case crashOrder:
		message.gauge.crashOnOrder()
	}
}

// A seat is the part of a node that survives a restart of its actor, as a real
// node's stable storage would.
//
// The node actor may use the machine and the inbox from its release to its
// arrival, and observers may inspect the machine while the barrier is open. Only
// the node actor touches crashed. The rest is fixed before it gets the seat.
type seat[M protocol.Message] struct {
	shard   *shard[M]
	machine protocol.Machine[M]
	inbox   *[]M
	node    int
	gauge   *gauge // nil unless an observer asks
	plain   bool   // no faults, no gauge, no queue and two-way links

	// crashed is set from a crash until the end of the turn, and says whether
	// the machine has already stepped.
	crashed crashPoint
}

// take is a node's turn: one step, then one arrival. The cases of a plain seat
// are step, spelled out to save a call.
func (s *seat[M]) take(r *Release[M]) {
	switch {
	case r.Round == 0 && s.shard.host.queue != nil:
		s.shard.host.queue.run(s.node, func() { r.Next[s.node] = s.machine.Broadcast() })
	case r.Round == 0:
		r.Next[s.node] = s.machine.Broadcast()
	case !s.plain || r.Halted[s.node]:
		s.stepWithFaults(r)
	case s.machine.Step(*s.inbox):
		s.halt(r)
	default:
		r.Next[s.node] = s.machine.Broadcast()
	}
	if !s.shard.arrivalBatch.join(s.node) {
		s.shard.host.arrive(s.node, 1, r.Round)
	}
}

func (s *seat[M]) step(r *Release[M]) {
	if r.Halted[s.node] {
		return
	}
	if r.Outdegrees != nil {
		if sender, ok := s.machine.(protocol.Sender); ok {
			sender.Sent(r.Outdegrees[s.node])
		}
	}
	if s.machine.Step(*s.inbox) {
		s.halt(r)
	} else {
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
	host, g := s.shard.host, s.gauge
	if point := s.crashed; point != never {
		s.crashed = never
		if point == beforeStep {
			s.queuedStep(r, true)
		}
		if g != nil {
			g.finish(r.Round, host.clock(g))
		}
		return
	}
	if g != nil {
		g.woken = host.clock(g)
	}
	delays := host.Faults.delays()
	if delays {
		s.sleep(r.Round)
	}
	point := host.Faults.crashPoint(r.Round, host.First+s.node)
	if point != beforeStep {
		s.queuedStep(r, delays)
	}
	if point != never {
		s.crash(r.Round, point)
	}
	if g != nil {
		g.finish(r.Round, g.stepped)
	}
}

// queuedStep is gaugedStep, by way of the host's queue if it has one.
func (s *seat[M]) queuedStep(r *Release[M], late bool) {
	if queue := s.shard.host.queue; queue != nil {
		queue.run(s.node, func() { s.gaugedStep(r, true) })
	} else {
		s.gaugedStep(r, late)
	}
}

// gaugedStep is step, measured if the node has a gauge. late says that time has
// passed since the node woke.
func (s *seat[M]) gaugedStep(r *Release[M], late bool) {
	host, g := s.shard.host, s.gauge
	if g == nil {
		s.step(r)
		return
	}
	if g.sampled {
		defer trace.StartRegion(host.ctx, "step").End()
	}
	if g.stepping = g.woken; late {
		g.stepping = host.clock(g)
	}
	g.enter(r.Round, Stepping)
	s.step(r)
	g.stepped = host.clock(g)
}

// sleep waits until the node's delay has passed since the release.
func (s *seat[M]) sleep(round int64) {
	host := s.shard.host
	if host.hurried.Load() {
		return
	}
	wait := host.Faults.delay(round, host.First+s.node) - time.Since(host.releasedAt)
	if wait > 0 && s.gauge != nil {
		s.gauge.enter(round, Delayed)
	}
	host.sleep(wait)
}

func (s *seat[M]) crash(round int64, point crashPoint) {
	if s.crashed = point; s.gauge != nil {
		s.gauge.noteCrash(round)
	}
	if point == beforeStep {
		panic(crash{round, "the crash rate, before the step"})
	}
	panic(crash{round, "the crash rate, after the step"})
}
