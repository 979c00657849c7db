package actors

import (
	"fmt"
	"slices"

	"github.com/asynkron/protoactor-go/actor"
	"go.uber.org/zap"
)

// A crash is the value of a panic that was asked for, by [Faults] or a [Live].
type crash struct {
	round int64
	cause string
}

// Logged implements actorlog.Failure.
func (crash) Logged() {}

// HandleFailure implements actor.SupervisorStrategy. Proto.Actor drops the
// message that an actor panicked on, which alone would hang the barrier.
func (s *shard[M]) HandleFailure(_ *actor.ActorSystem, supervisor actor.Supervisor, child *actor.PID, _ *actor.RestartStatistics, reason, message any) {
	seat := slices.IndexFunc(s.nodes, func(a address) bool { return a.pid == child })
	node := s.seats[seat].node
	if c, ok := reason.(crash); ok {
		s.host.restarts.Add(1)
		if entry := s.host.Logger.Check(zap.DebugLevel, "node crashed"); entry != nil {
			entry.Write(zap.Int("node", s.host.First+node), zap.Int64("round", c.round), zap.String("cause", c.cause))
		}
	}
	switch message := message.(type) {
	case crashOrder:
		s.host.tell(s, downtimeEnded{seat}, message.downtime)
	case *Release[M]:
		if p, ok := reason.(panicked); ok {
			// The round is let finish, so that every panic in it is seen.
			s.host.fail(&machineError{node: s.host.First + node, round: message.Round, panicked: p})
			s.host.arrive(node, 1, message.Round)
			return
		}
		s.restart(supervisor, seat)
		s.pass(seat, message)
	}
}

func (s *shard[M]) restart(supervisor actor.Supervisor, seat int) {
	supervisor.RestartChildren(s.nodes[seat].pid)
	s.nodes[seat].send(&s.seats[seat])
}

// endDowntime restarts a node that a Live made crash.
func (s *shard[M]) endDowntime(supervisor actor.Supervisor, seat int) {
	s.restart(supervisor, seat)
	s.seats[seat].gauge.down.Store(false)
	s.host.detained.Add(-1)
	s.passKept(seat)
}

// A machineError is a panic in a state machine.
type machineError struct {
	node  int
	round int64
	panicked
}

// An ownError is the value of a panic by which a machine fails on purpose, as that of
// a script does. It says all but the node, which no machine knows.
type ownError interface{ AtNode(node int) error }

// Unwrap returns the machine's own error, if it has one.
func (e *machineError) Unwrap() error {
	if own, ok := e.value.(ownError); ok {
		return own.AtNode(e.node)
	}
	return nil
}

func (e *machineError) Error() string {
	if own := e.Unwrap(); own != nil {
		return own.Error()
	}
	return fmt.Sprintf("the state machine of node %d panicked in round %d: %v", e.node, e.round, e.value)
}

func (e *machineError) log(logger *zap.Logger) {
	if e.Unwrap() != nil {
		return // Go's stack would tell its author nothing
	}
	logger.Info("panic", zap.Int("node", e.node), zap.Int64("round", e.round), zap.String("cause", fmt.Sprint(e.value)), zap.ByteString("stack", e.stack))
}
