package actors

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/parallel"
	"github.com/headcount-adn/headcount/protocol"
)

// LocalOptions say how a host in this process runs its nodes.
type LocalOptions struct {
	// Pool runs the node actors on the goroutines of their shards, a few for
	// each core. Otherwise every node actor has a goroutine of its own.
	Pool   bool
	Faults Faults
	// First is the index of the first machine in the whole network, for a host
	// that has only a part of it. It shifts the nodes named in faults and
	// errors; all other indices count from the host's first machine.
	First int
}

// NewLocal returns a host that runs the machines in this process.
func NewLocal[M protocol.Message](machines []protocol.Machine[M], options LocalOptions) Host[M] {
	return &local[M]{LocalOptions: options, machines: machines}
}

type local[M protocol.Message] struct {
	LocalOptions
	Stage
	ctx        context.Context
	machines   []protocol.Machine[M]
	seats      []seat[M]
	shards     []*shard[M]
	goroutines *goroutineGroup
	spawning   sync.WaitGroup
	queue      *turnQueue // nil unless the machines are interpreters

	epoch         time.Time
	sampled, last []Span
	detained      atomic.Int64
	// A Live sets the first two. The others are fixed for a round at its release.
	hurried, untimed       atomic.Bool
	timesAll, findsSlowest bool

	// If the shards have goroutines, pool is nil and Release goes to the heads.
	heads    []*shard[M]
	pool     *pool[M]
	spin     spinner
	openings atomic.Int64 // of the barrier
	awaited  int64

	// Delays and arrivedAfter count from releasedAt, which is set only for them.
	releasedAt   time.Time
	arrivedAfter []time.Duration // for each node; nil unless an observer asks
	halted       atomic.Int64
	restarts     atomic.Int64

	anyArrived                atomic.Bool
	firstArrival, lastArrival time.Time

	mu      sync.Mutex
	failed  *machineError
	stopped bool
}

func (l *local[M]) Nodes() int { return len(l.machines) }

// A shard is small enough that the goroutines it wakes fit in one core's run
// queue, and that the runners of a pool finish close together.
const shardSize = 128

// leastPerRunner shards are worth the traffic between cores that another runner
// causes.
const leastPerRunner = 4

func (l *local[M]) Start(ctx context.Context, stage Stage) error {
	l.ctx, l.Stage, l.goroutines = ctx, stage, newGoroutineGroup(stage.Logger)
	memory.Expect(len(l.machines) * l.leastBytesPerNode())
	seats := make([]seat[M], len(l.machines))
	for node, machine := range l.machines {
		seats[node] = seat[M]{machine: machine, node: node}
	}
	l.seats = seats
	if len(seats) > 0 {
		l.queue = queueFor(l.machines[0])
	}
	l.fitGauges()
	if l.arrivals {
		l.arrivedAfter = make([]time.Duration, len(seats))
	}

	// Shards need goroutines to wake their nodes side by side, or to sleep side
	// by side. Otherwise they run on the goroutine of whoever releases them.
	pooled := l.Pool && !l.Faults.delays() || len(seats) <= shardSize
	l.spawnShards(pooled)
	switch {
	case pooled:
		l.startPool()
	case l.Pool:
		l.heads = l.shards
	default:
		l.chainShards()
	}
	return ctx.Err()
}

// undisturbed reports whether every node takes its whole turn as soon as its shard
// hands it the release, on the shard's goroutine.
func (l *local[M]) undisturbed() bool {
	return l.Pool && !l.live && !l.Faults.delays() && l.Faults.CrashRate == 0
}

// leastBytesPerNode is what the host allocates for a node, rounded down.
func (l *local[M]) leastBytesPerNode() int {
	if l.Pool {
		return 550
	}
	return 3300
}

// spawnShards returns when the shards have spawned their nodes.
func (l *local[M]) spawnShards(pooled bool) {
	l.shards = make([]*shard[M], (len(l.seats)+shardSize-1)/shardSize)
	l.spawning.Add(len(l.shards))
	parallel.For(len(l.shards), leastPerRunner, func(first, end int) {
		for i := first; i < end; i++ {
			s := &shard[M]{host: l, seats: l.seats[i*shardSize : min((i+1)*shardSize, len(l.seats))]}
			var m mailbox = new(sharedMailbox)
			if !pooled {
				m = &l.goroutines.mailboxes(roleShard, 1)[0]
			}
			l.shards[i], s.self = s, spawnAlone(l.System, "shard", s, m)
		}
	})
	l.spawning.Wait()
}

// chainShards makes a chain of followers for each core.
func (l *local[M]) chainShards() {
	l.heads = l.shards[:min(runtime.GOMAXPROCS(0), len(l.shards))]
	for i, s := range l.shards[len(l.heads):] {
		l.shards[i].follower = s
	}
}

func (l *local[M]) startPool() {
	runners := max(1, min(runtime.GOMAXPROCS(0), len(l.shards)/leastPerRunner))
	l.pool = newPool(l.shards, runners)
	for runner := 1; runner < runners; runner++ {
		l.goroutines.start(roleShard, func() { l.pool.serve(runner) })
	}
}

func (l *local[M]) Release(r *Release[M]) {
	if l.Faults.delays() || l.arrivals {
		l.releasedAt = time.Now()
	}
	if l.Timed {
		l.chooseTiming(r.Round)
		l.anyArrived.Store(false)
	}
	if l.pool == nil {
		for _, s := range l.heads {
			s.self.send(r)
		}
		return
	}
	l.pool.open(r)
	if !l.assisted {
		l.pool.work(0)
	}
}

// assist makes the adversary actor's goroutine the first runner of the pool,
// once it has nothing else to do in a round.
func (l *local[M]) assist() {
	if l.pool == nil {
		return
	}
	l.pool.work(0)
	if len(l.pool.queues) > 1 {
		l.spin.await(&l.openings, l.awaited)
		l.awaited++
	}
}

// arrive is the last thing that nodes do in their turn: once the barrier opens,
// everything of the round belongs to the adversary actor again.
func (l *local[M]) arrive(first, count int, round int64) {
	l.noteArrival()
	if l.arrivals {
		l.timeArrivals(first, count)
	}
	opened, err := l.Barrier.ArriveRange(first, count, round)
	if err != nil {
		l.Fail(err)
	}
	if opened {
		if l.Timed {
			l.lastArrival = time.Now()
		}
		l.Opened()
		l.openings.Add(1)
	}
}

func (l *local[M]) noteArrival() {
	if l.Timed && !l.anyArrived.Load() && !l.anyArrived.Swap(true) {
		l.firstArrival = time.Now()
	}
}

func (l *local[M]) timeArrivals(first, count int) {
	after := time.Since(l.releasedAt)
	for i := range count {
		l.arrivedAfter[first+i] = after
	}
}

// sleep returns after a while, or when the run ends.
func (l *local[M]) sleep(d time.Duration) {
	if d <= 0 {
		return
	}
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-l.ctx.Done():
	}
}

// missing is the barrier's Missing, less the nodes that are only held up by one
// behind them in an arrivalBatch.
func (l *local[M]) missing() (nodes []int, round int64) {
	nodes, round = l.Barrier.Missing()
	return slices.DeleteFunc(nodes, func(node int) bool { return l.shards[node/shardSize].arrivalBatch.holds(node) }), round
}

// fail keeps the error of the lowest node, so that the same seed reports the
// same one whatever the scheduling.
func (l *local[M]) fail(err *machineError) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.failed == nil || err.node < l.failed.node {
		l.failed = err
	}
}

func (l *local[M]) Collect() Report {
	report := Report{
		Halted: int(l.halted.Load()), Restarts: l.restarts.Load(),
		FirstArrival: l.firstArrival, LastArrival: l.lastArrival,
		Spans: l.readSpans(l.sampled), slowest: l.lastArrivals(), arrivals: l.arrivedAfter,
	}
	if l.failed != nil {
		l.failed.log(l.Logger)
		report.Err = l.failed
	}
	if l.Timed {
		report.Delivered = slices.MaxFunc(l.shards, func(a, b *shard[M]) int { return a.delivered.Compare(b.delivered) }).delivered
	}
	return report
}

func (l *local[M]) State(node int) protocol.State {
	if inspector, ok := l.machines[node].(protocol.Inspector); ok {
		return inspector.State()
	}
	return protocol.State{}
}

func (l *local[M]) Stop() {
	l.mu.Lock()
	l.stopped = true
	l.mu.Unlock()
	if l.pool != nil {
		l.pool.close()
	}
	parallel.For(len(l.shards), leastPerRunner, func(first, end int) {
		for _, s := range l.shards[first:end] {
			s.close()
		}
	})
	l.goroutines.wait()
}
