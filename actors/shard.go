package actors

import (
	"cmp"
	"runtime/trace"
	"slices"
	"strconv"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/headcount-adn/headcount/protocol"
)

// A shard is the actor that spawns, releases and supervises a run of
// consecutive nodes.
//
// It has no lock. Its mailbox hands it one message at a time, a node runs only
// after the shard has sent it the release, and the adversary actor reads from it
// only while the barrier is open. The next release can come as soon as the last
// node has this one, but it waits in the mailbox until deliver has returned.
type shard[M protocol.Message] struct {
	// These are set during the host's Start, and anyone may read them afterwards.
	host *local[M]
	self address
	// nodes[i] is the actor in seats[i]. A restart keeps its address. The seats
	// themselves belong to the node actors; see [seat].
	nodes []address
	seats []seat[M]
	// inline has the mailboxes of the nodes in a pool.
	inline []inlineMailbox
	// follower, if there is one, gets the release from this shard.
	follower *shard[M]

	// The shard fills these when a release comes, before it passes that on. Node i
	// then has inboxes[i] to itself, until it arrives at the barrier.
	inboxes [][]M
	buffer  []M // the memory of the inboxes

	// claimedBy is set by the runner of a pool that sends the release.
	claimedBy *queue[M]

	// Only the shard touches these.
	turns   []turn              // scratch memory for due
	ordered []address           // the result of due, if that is not nodes
	kept    map[int]*Release[M] // by seat, for the nodes that are held or down

	// delivered is when the last node got the release, if the run is timed. The
	// shard writes it just before that, and the host's Collect reads it.
	delivered time.Time
	// arrivalBatch is opened and closed by the shard, and joined by the nodes that run on
	// its goroutine in between. If nodes have goroutines, it is never written.
	arrivalBatch arrivalBatch
}

// A turn is a node that is due, with the delay that [Faults] give it.
type turn struct {
	node  address
	delay time.Duration
}

// Receive implements actor.Actor.
func (s *shard[M]) Receive(c actor.Context) {
	switch message := c.Message().(type) {
	case *Release[M]:
		s.deliver(message)
	case holdEnded:
		s.passKept(message.seat)
	case crashOrder:
		s.nodes[message.seat].send(message)
	case downtimeEnded:
		s.endDowntime(c.(actor.Supervisor), message.seat)
	case *actor.Started:
		s.spawnNodes(c)
	}
}

// spawnNodes spawns none if the run has already ended.
func (s *shard[M]) spawnNodes(c actor.Context) {
	host := s.host
	defer host.spawning.Done()
	if host.ctx.Err() != nil {
		return
	}
	spawner := newSpawner(func() actor.Actor { return new(nodeActor[M]) })
	mailbox := s.nodeMailboxes()
	s.nodes, s.inboxes = make([]address, len(s.seats)), make([][]M, len(s.seats))
	for i := range s.seats {
		seat := &s.seats[i]
		seat.shard, seat.inbox = s, &s.inboxes[i]
		seat.plain = seat.gauge == nil && !host.Faults.delays() && host.Faults.CrashRate == 0 && !host.Directed &&
			host.queue == nil
		s.nodes[i] = spawner.spawn(c, strconv.Itoa(host.First+seat.node), mailbox(i))
		s.nodes[i].send(seat)
	}
}

// nodeMailboxes allocates them side by side, since they are used in order.
func (s *shard[M]) nodeMailboxes() func(seat int) mailbox {
	if s.host.Pool {
		s.inline = make([]inlineMailbox, len(s.seats))
		return func(seat int) mailbox { return &s.inline[seat] }
	}
	mailboxes := s.host.goroutines.mailboxes(roleNode, len(s.seats))
	return func(seat int) mailbox { return &mailboxes[seat] }
}

// close ends the shard and its nodes. Any goroutine may call it once they exist.
func (s *shard[M]) close() {
	s.self.mailbox.close()
	for _, node := range s.nodes {
		node.mailbox.close()
	}
}

func (s *shard[M]) deliver(r *Release[M]) {
	defer trace.StartRegion(s.host.ctx, "deliver").End()
	if first := s.seats[0].node; r.Round > 0 {
		// Gathering for all nodes before any runs lets the cache misses overlap,
		// and so does claiming their slots in Next.
		clear(r.Next[first:][:len(s.seats)])
		buffer := &s.buffer
		// The inboxes are spent when deliver returns, so the runner's next shard can have
		// their memory while it is still in the cache.
		if runner := s.claimedBy; s.host.undisturbed() && runner.lent.CompareAndSwap(false, true) {
			buffer = &runner.inboxes
			defer runner.lent.Store(false)
		}
		*buffer = r.Mail.Gather(first, s.inboxes, *buffer)
	}
	if nodes := s.due(r); s.host.Pool && !s.host.Faults.delays() && len(nodes) > 0 {
		s.run(nodes, r)
	} else {
		s.wake(nodes, r)
	}
}

// due returns the nodes that get the release now, in order. Nodes that share a
// goroutine go in the order of their delays. Each then sleeps only from the
// previous one's deadline to its own, so that they wait side by side.
func (s *shard[M]) due(r *Release[M]) []address {
	byDelay := s.host.Pool && s.host.Faults.delays()
	if !byDelay && !s.host.detains() {
		return s.nodes
	}
	s.turns, s.ordered = s.turns[:0], s.ordered[:0]
	for i, node := range s.nodes {
		if !s.keeps(i, r) {
			s.turns = append(s.turns, turn{node, s.host.Faults.delay(r.Round, s.host.First+s.seats[i].node)})
		}
	}
	if byDelay {
		slices.SortFunc(s.turns, func(a, b turn) int { return cmp.Compare(a.delay, b.delay) })
	}
	for _, t := range s.turns {
		s.ordered = append(s.ordered, t.node)
	}
	return s.ordered
}

// wake releases nodes that reach the barrier each by itself.
//
// If they have goroutines, the follower joins the core's run queue behind them,
// so that they run while their memory is still in its cache, and the queue never
// overflows. It must not be the very last to be woken, which Go runs first.
func (s *shard[M]) wake(nodes []address, r *Release[M]) {
	last := max(len(nodes)-1, 0)
	for _, node := range nodes[:last] {
		node.send(r)
	}
	if s.follower != nil {
		s.follower.self.send(r)
	}
	if len(nodes) > 0 {
		s.sendLast(nodes[last], r)
	}
}

// run has the nodes of a pool take their turns on this goroutine, and takes them
// to the barrier in an arrivalBatch.
func (s *shard[M]) run(nodes []address, r *Release[M]) {
	s.arrivalBatch.open(s.seats[0].node)
	if s.host.undisturbed() && !s.host.Timed {
		postToEach(s.inline, r)
	} else {
		s.runOneByOne(nodes, r)
	}
	if first, count := s.arrivalBatch.close(); count > 0 {
		s.host.arrive(first, count, r.Round)
	}
}

func (s *shard[M]) runOneByOne(nodes []address, r *Release[M]) {
	last := len(nodes) - 1
	for i, node := range nodes[:last] {
		node.send(r)
		if i == 0 {
			s.host.noteArrival()
		}
	}
	s.sendLast(nodes[last], r)
}

// sendLast reads the clock first, since the round may be over as soon as the
// last node has the release.
func (s *shard[M]) sendLast(node address, r *Release[M]) {
	if s.host.Timed {
		s.delivered = time.Now()
	}
	node.send(r)
}
