package memory

import (
	"context"
	"math"
	"runtime/debug"
	"sync"
)

const (
	// The system is not asked about less than this. Base covers such errors.
	worthAsking = 16 << 20
	// Less than this is left to the garbage collector's own pace.
	worthCollecting = 64 << 20
)

// A Budget shares memory among the work of one process. Each user takes its
// forecast before it allocates, takes more before it outgrows that, and gives all
// of it back at its end. The methods may be called concurrently.
type Budget struct {
	// Total is all that can be taken, and Source names what sets it.
	Total  int64
	Source string
	// Ask is nil, or is [Ask]: other processes can leave less than Total does.
	Ask func(bytes int64) Room

	mu    sync.Mutex
	taken int64
	given chan struct{} // closed by the next Give; nil while nobody waits
}

// Budget returns the budget of a process that may take all of r.
func (r Room) Budget() *Budget {
	total := max(r.Bytes-Base, 0)
	if r.Bytes == 0 {
		total = math.MaxInt64 / 4 // sums of it must not overflow
	}
	return &Budget{Total: total, Source: r.Source, Ask: Ask}
}

// Take takes so many bytes if they are free now, and reports whether they were.
func (b *Budget) Take(bytes int64) bool {
	if bytes > b.Total-b.Taken() || bytes >= worthAsking && b.Ask != nil && !b.Ask(bytes).Holds(bytes) {
		return false
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if bytes > b.Total-b.taken { // another was quicker while the system was asked
		return false
	}
	b.taken += bytes
	return true
}

// Await is Take for a user that can wait for others to end. It fails when ctx ends.
func (b *Budget) Await(ctx context.Context, bytes int64) bool {
	for ctx.Err() == nil {
		b.mu.Lock()
		if b.given == nil {
			b.given = make(chan struct{})
		}
		given := b.given
		b.mu.Unlock()
		if b.Take(bytes) {
			return true
		}
		select {
		case <-given:
		case <-ctx.Done():
		}
	}
	return false
}

// Give gives back bytes that were taken.
func (b *Budget) Give(bytes int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.taken -= bytes
	if b.given != nil {
		close(b.given)
		b.given = nil
	}
}

// Collect is Give for memory that is garbage by now. It first returns a large
// amount to the system, since an idle process would keep it for minutes, and a busy
// one would add the next run to it.
func (b *Budget) Collect(bytes int64) {
	if bytes >= worthCollecting {
		debug.FreeOSMemory()
	}
	b.Give(bytes)
}

// Taken returns what has been taken and not given back.
func (b *Budget) Taken() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.taken
}

// Left returns what could be taken now, and names what limits that.
func (b *Budget) Left() (bytes int64, source string) {
	free := b.Total - b.Taken()
	if b.Ask != nil {
		// A small gap is not worth a collection.
		if room := b.Ask(free - free/8); !room.Holds(free) {
			return room.Bytes, room.Source
		}
	}
	return free, b.Source
}
