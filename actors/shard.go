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

	// follower, if there is one, gets the release from this shard.
	follower *shard[M]

	nodes     []address
	children  map[*actor.PID]int
	inboxes   [][]M
	buffer    []M    // the memory of the inboxes
	turns     []turn // see runByDelay
	delivered time.Time
	stopping  bool
	convoy    convoy
}

type turn struct {
	node  address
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
	s.nodes, s.inboxes = make([]address, len(s.seats)), make([][]M, len(s.seats))
	for i := range s.seats {
		if s.host.ctx.Err() != nil {
			return
		}
		seat := &s.seats[i]
		seat.shard, seat.inbox = s, &s.inboxes[i]
		seat.plain = seat.span == nil && !s.host.Faults.delays() && s.host.Faults.CrashRate == 0
		s.nodes[i] = spawn(c, s.nodeProps)
		s.nodes[i].send(seat)
	}
}

func (s *shard[M]) deliver(r *Release[M]) {
	defer trace.StartRegion(s.host.ctx, "deliver").End()
	if first := s.seats[0].node; r.Round > 0 {
		// Gathering for all nodes before any runs lets the cache misses overlap,
		// and so does claiming their slots in Next.
		clear(r.Next[first:][:len(s.seats)])
		s.buffer = r.Mail.Gather(first, s.inboxes, s.buffer)
	}
	switch {
	case !s.host.Pool:
		s.wake(r)
	case s.host.Faults.delays():
		s.runByDelay(r)
	default:
		s.run(r)
	}
}

// wake releases nodes that have goroutines of their own. The follower joins the
// core's run queue behind them, so that they run while their memory is still in
// its cache, and the queue never overflows. It must not be the very last to be
// woken, which Go runs first.
func (s *shard[M]) wake(r *Release[M]) {
	last := len(s.nodes) - 1
	for _, node := range s.nodes[:last] {
		node.send(r)
	}
	if s.follower != nil {
		s.follower.self.send(r)
	}
	s.sendLast(s.nodes[last], r)
}

// run has the nodes of a pool take their turns on this goroutine.
func (s *shard[M]) run(r *Release[M]) {
	s.convoy.open(s.seats[0].node)
	last := len(s.nodes) - 1
	for i, node := range s.nodes[:last] {
		if node.send(r); i == 0 {
			s.host.noteArrival()
		}
	}
	s.sendLast(s.nodes[last], r)
	if first, count := s.convoy.close(); count > 0 {
		s.host.arrive(first, count, r.Round)
	}
}

// runByDelay lets nodes that share a goroutine wait side by side: each sleeps
// only from the previous one's deadline to its own.
func (s *shard[M]) runByDelay(r *Release[M]) {
	s.turns = s.turns[:0]
	for i, node := range s.nodes {
		s.turns = append(s.turns, turn{node, s.host.Faults.delay(r.Round, s.host.First+s.seats[i].node)})
	}
	slices.SortFunc(s.turns, func(a, b turn) int { return cmp.Compare(a.delay, b.delay) })
	last := len(s.turns) - 1
	for _, t := range s.turns[:last] {
		t.node.send(r)
	}
	s.sendLast(s.turns[last].node, r)
}

// sendLast reads the clock first, since the round may be over as soon as the
// last node has the release.
func (s *shard[M]) sendLast(node address, r *Release[M]) {
	if s.host.Timed {
		s.delivered = time.Now()
	}
	node.send(r)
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
		s.host.arrive(seat.node, 1, release.Round)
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
