package actors

import (
	"sync"
	"sync/atomic"

	"github.com/headcount-adn/headcount/protocol"
)

// A pool runs shard actors that have no goroutine on one runner for each core.
//
// Every runner has a queue of shards that it takes from the front, so that a
// node stays in one core's cache from round to round. Having finished its own
// queue, a runner takes from the back of the others.
type pool[M protocol.Message] struct {
	queues  []queue[M]
	release atomic.Pointer[Release[M]]

	mu      sync.Mutex
	changed sync.Cond
	epoch   atomic.Int64 // counts releases; negative once the pool is closed
}

type queue[M protocol.Message] struct {
	shards []*shard[M]
	// unclaimed packs the bounds of the shards that still need this round's
	// release: the front in the low half, the back in the high half.
	unclaimed atomic.Uint64
	_         [96]byte

	// These are the runner's own. But a shard that is still busy takes its release on
	// another goroutine, so the memory for inboxes is lent to one shard at a time.
	scratch, inboxes []M
	lent             atomic.Bool
	_                [76]byte
}

func newPool[M protocol.Message](shards []*shard[M], runners int) *pool[M] {
	p := &pool[M]{queues: make([]queue[M], runners)}
	p.changed.L = &p.mu
	for i := range p.queues {
		// The first runner begins late, once it has picked the next graph. So it does not
		// get the leader, whose turn may be the longest by far.
		p.queues[(i+1)%runners].shards = shards[i*len(shards)/runners : (i+1)*len(shards)/runners]
	}
	return p
}

// open offers a release to the runners.
func (p *pool[M]) open(r *Release[M]) {
	p.release.Store(r)
	for i := range p.queues {
		p.queues[i].unclaimed.Store(uint64(len(p.queues[i].shards)) << 32)
	}
	p.mu.Lock()
	if p.epoch.Load() >= 0 {
		p.epoch.Add(1)
	}
	p.mu.Unlock()
	p.changed.Broadcast()
}

func (p *pool[M]) close() {
	p.mu.Lock()
	p.epoch.Store(-1)
	p.mu.Unlock()
	p.changed.Broadcast()
}

// serve is the life of a runner that has a goroutine to itself.
func (p *pool[M]) serve(runner int) {
	var spin spinner
	for seen := int64(0); seen >= 0; {
		p.work(runner)
		spin.await(&p.epoch, seen)
		if p.epoch.Load() == seen {
			p.mu.Lock()
			for p.epoch.Load() == seen {
				p.changed.Wait()
			}
			p.mu.Unlock()
		}
		seen = p.epoch.Load()
	}
}

// work returns when every shard has been claimed, though not all have finished.
func (p *pool[M]) work(runner int) {
	// The first runner is the adversary actor, which has just read the broadcasts.
	own, cold := &p.queues[runner], runner > 0
	for i := range p.queues {
		q := &p.queues[(runner+i)%len(p.queues)]
		for s := q.claim(i == 0); s != nil; s = q.claim(i == 0) {
			r := p.release.Load()
			// The round cannot end before this shard has its release.
			if mail, ok := r.Mail.(*post[M]); ok && cold {
				own.scratch, cold = mail.prefetch(own.scratch), false
			}
			s.claimedBy = own
			s.self.send(r)
		}
	}
}

func (q *queue[M]) claim(own bool) *shard[M] {
	for {
		bounds := q.unclaimed.Load()
		front, back := uint32(bounds), uint32(bounds>>32)
		switch {
		case front == back:
			return nil
		case own && q.unclaimed.CompareAndSwap(bounds, bounds+1):
			return q.shards[front]
		case !own && q.unclaimed.CompareAndSwap(bounds, bounds-1<<32):
			return q.shards[back-1]
		}
	}
}
