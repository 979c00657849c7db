package verify

import (
	"cmp"
	"runtime"
	"runtime/metrics"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/settings"
)

// A budget keeps the jobs within their memory.
type budget struct {
	// total is what they may take, on top of the heap that was live before.
	total, before int64
	reserve       func(bytes int64) bool
	reserved      int64
}

func newBudget(c headcount.Config) budget {
	total := cmp.Or(c.MemoryLimit, settings.DefaultMemoryLimit)
	if room := memory.Capacity(); !room.Holds(total) {
		total = room.Bytes
	}
	return budget{total: max(total-memory.Base, total/4), before: liveHeap(), reserve: c.Reserve}
}

// The garbage collector may double what is live, so the jobs keep to less than half.
func (b *budget) forProvers() int64   { return b.total / 4 }
func (b *budget) forSearchers() int64 { return b.total / 8 }

// holds reports whether the jobs may keep what they have, of which their tables take
// so much. It also looks at the heap, since machines may hold far more than their keys
// suggest, or grow without bound in a long run.
func (b *budget) holds(tables int64) bool {
	const piece = 4 << 20
	if more := 2*tables - b.reserved; more > 0 && b.reserve != nil {
		if !b.reserve(more + piece) {
			return false
		}
		b.reserved += more + piece
	}
	return liveHeap()-b.before < b.total/2
}

// freed is called when the jobs have given up their memory.
func (b *budget) freed() {
	runtime.GC()
	b.before = liveHeap()
}

func liveHeap() int64 {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	return int64(live[0].Value.Uint64())
}
