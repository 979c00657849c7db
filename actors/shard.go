package actors

import (
	"cmp"
	"fmt"
	"runtime/trace"
	"slices"
	"sync"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/protocol"
)

// A shard is the actor that spawns, releases and supervises a run of
// consecutive nodes.
type shard[M protocol.Message] struct {
	host      *local[M]
	self      address
	seats     []seat[M]
	nodeProps *actor.Props
	spawned   *sync.WaitGroup

	nodes     []address
	children  map[*actor.PID]int
	turns     []turn // the order of release
	inboxes   []M    // the memory of the nodes' inboxes
	delivered time.Time
	stopping  bool
}

type turn struct {
	seat  int // within the shard
	delay time.Duration
}

// Receive implements actor.Actor.
func (s *shard[M]) Receive(c actor.Context) {
	switch message := c.Message().(type) {
	case *Release[M]:
		s.deliver(message)
	case *actor.Started:
		s.spawnNodes(c)
	case *actor.Stopping:
		s.stopping = true
	case *actor.Terminated:
		s.host.crew.signs.Add(1)
	}
}

func (s *shard[M]) spawnNodes(c actor.Context) {
	defer s.spawned.Done()
	s.nodes, s.turns = make([]address, len(s.seats)), make([]turn, len(s.seats))
	for i := range s.seats {
		if s.host.ctx.Err() != nil {
			return
		}
		seat := &s.seats[i]
		seat.host = s.host
		seat.plain = seat.span == nil && !s.host.Faults.delays() && s.host.Faults.CrashRate == 0
		s.nodes[i], s.turns[i].seat = spawn(c, s.nodeProps), i
		s.nodes[i].send(seat)
	}
}

func (s *shard[M]) deliver(r *Release[M]) {
	defer trace.StartRegion(s.host.ctx, "deliver").End()
	if r.Round > 0 {
		s.gather(r)
	}
	if s.host.Pool && s.host.Faults.delays() {
		s.sortByDelay(r.Round)
	}
	last := len(s.turns) - 1
	for _, t := range s.turns[:last] {
		s.nodes[t.seat].send(r)
	}
	// The round may be over as soon as the last node has the release.
	if s.host.Timed {
		s.delivered = time.Now()
	}
	s.nodes[s.turns[last].seat].send(r)
}

// gather puts every node's inbox in its seat. Doing so for all before any runs
// lets the cache misses overlap, and so does claiming their slots in Next.
func (s *shard[M]) gather(r *Release[M]) {
	clear(r.Next[s.seats[0].node:][:len(s.seats)])
	total := 0
	for i := range s.seats {
		seat := &s.seats[i]
		inbox := r.Mail.Inbox(seat.node, s.inboxes[min(total, len(s.inboxes)):])
		seat.inbox = slices.Clip(inbox)
		total += len(inbox)
	}
	if total > len(s.inboxes) {
		s.inboxes = make([]M, total+total/4)
	}
}

// sortByDelay lets nodes that share a goroutine wait side by side: each sleeps
// only from the previous one's deadline to its own.
func (s *shard[M]) sortByDelay(round int64) {
	for i := range s.turns {
		s.turns[i] = turn{i, s.host.Faults.delay(round, s.host.First+s.seats[i].node)}
	}
	slices.SortFunc(s.turns, func(a, b turn) int { return cmp.Compare(a.delay, b.delay) })
}

// HandleFailure implements actor.SupervisorStrategy. Proto.Actor drops the
// message that an actor panicked on, which alone would hang the barrier.
func (s *shard[M]) HandleFailure(_ *actor.ActorSystem, supervisor actor.Supervisor, child *actor.PID, _ *actor.RestartStatistics, reason, message any) {
	release, ok := message.(*Release[M])
	if s.stopping || !ok {
		return
	}
	i := s.seatOf(child)
	seat := &s.seats[i]
	if p, ok := reason.(panicked); ok {
		// The round is let finish, so that every panic in it is seen.
		s.host.fail(&machineError{node: s.host.First + seat.node, round: release.Round, panicked: p})
		s.host.arrive(seat.node, release.Round)
		return
	}
	s.host.restarts.Add(1)
	supervisor.RestartChildren(child)
	s.nodes[i].send(seat)
	s.nodes[i].send(release)
}

// seatOf indexes the children on first use: most runs have no failure.
func (s *shard[M]) seatOf(child *actor.PID) int {
	if s.children == nil {
		s.children = make(map[*actor.PID]int, len(s.nodes))
		for i, node := range s.nodes {
			s.children[node.pid] = i
		}
	}
	return s.children[child]
}

// A machineError is a panic in a state machine.
type machineError struct {
	node  int
	round int64
	panicked
}

func (e *machineError) Error() string {
	return fmt.Sprintf("the state machine of node %d panicked in round %d: %v", e.node, e.round, e.value)
}

func (e *machineError) log(logger *zap.Logger) {
	logger.Info("panic", zap.Int("node", e.node), zap.ByteString("stack", e.stack))
}
