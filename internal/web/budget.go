package web

import (
	"math"
	"sync"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/memory"
)

// A budget shares the memory of the process among runs and files. The planner
// cannot: it holds each run against all of it, as if there were no other.
type budget struct {
	total int64

	mu    sync.Mutex
	taken int64
}

// newBudget shares a room, less the bytes that the server keeps for itself.
func newBudget(room memory.Room, kept int64) *budget {
	if room.Bytes == 0 {
		return &budget{total: math.MaxInt64}
	}
	return &budget{total: max(0, room.Bytes-kept)}
}

// take takes what is free of most bytes, or nothing if that is below least.
func (b *budget) take(least, most int64) (taken int64, ok bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if taken = min(most, b.total-b.taken); taken < least {
		return 0, false
	}
	b.taken += taken
	return taken, true
}

func (b *budget) give(bytes int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.taken -= bytes
}

func (b *budget) free() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.total - b.taken
}

// What the dashboard adds to a run: two snapshots, since one replaces the other,
// and for each stream a frame in JSON, which encoding it holds twice.
const (
	viewBytesPerNode = 2*128 + maxStreams*2*12
	viewBytesPerLink = 2*56 + maxStreams*2*12
)

// A cost is the memory of one run.
type cost struct {
	// forecast counts against [Limits.Memory], and held against the budget.
	forecast, held int64
}

func costOf(o *order, plan *headcount.Plan) cost {
	held := plan.Forecast.Memory - memory.Base + viewBytesPerNode*int64(plan.Nodes) + viewBytesPerLink*int64(plan.Scenario().Links)
	if o.file != nil {
		held += o.file.size // the run keeps it, even once the cache does not
	}
	return cost{forecast: plan.Forecast.Memory, held: held}
}
