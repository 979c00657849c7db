package cluster

import (
	"math"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/internal/memory"
)

// much is the memory that is worth asking the operating system about before it
// is taken, and returning to it afterwards. memory.Base covers smaller errors.
const much = 16 << 20

// An allotment is a part of what a worker has.
type allotment struct {
	nodes int
	bytes int64
}

func (s allotment) plus(t allotment) allotment {
	return allotment{s.nodes + t.nodes, s.bytes + t.bytes}
}
func (s allotment) minus(t allotment) allotment {
	return allotment{s.nodes - t.nodes, s.bytes - t.bytes}
}
func (s allotment) holds(t allotment) bool { return t.nodes <= s.nodes && t.bytes <= s.bytes }

// A ledger keeps what a worker has promised to all its coordinators within what
// it has. Memory is promised by forecast, before any of it is allocated.
type ledger struct {
	limit  allotment
	source string // of the limit on memory
	// available is what the operating system would still give. Other processes
	// can make that less than what the limit leaves.
	available func() memory.Room

	mu   sync.Mutex
	held allotment
	// setups is the part of held that no amount of waiting frees for a task.
	setups int64
	// freed is closed, and replaced, whenever something is released.
	freed chan struct{}
}

func newLedger(nodes int, capacity memory.Room) *ledger {
	l := &ledger{limit: allotment{nodes, math.MaxInt64 / 4}, source: capacity.Source, available: memory.Available, freed: make(chan struct{})}
	if capacity.Bytes > 0 {
		l.limit.bytes = max(capacity.Bytes-memory.Base, 0)
	}
	return l
}

// claim takes an allotment, if there is room for it now. If not, it returns a channel
// that closes when there may be.
func (l *ledger) claim(s allotment) (retry <-chan struct{}, ok bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.limit.minus(l.held).holds(s) || !l.obtainable(s.bytes) {
		return l.freed, false
	}
	l.held = l.held.plus(s)
	return nil, true
}

// obtainable reports whether the operating system has so much more memory, if
// need be after a collection.
func (l *ledger) obtainable(bytes int64) bool {
	if bytes < much || l.available().Holds(bytes) {
		return true
	}
	runtime.GC()
	return l.available().Holds(bytes)
}

// release gives back an allotment whose memory is garbage by now.
func (l *ledger) release(s allotment) {
	if s.bytes >= much {
		// An idle worker allocates nothing, so no collection would come for minutes.
		debug.FreeOSMemory()
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.held = l.held.minus(s)
	close(l.freed)
	l.freed = make(chan struct{})
}

// countSetups notes that so many more of the bytes held are setups.
func (l *ledger) countSetups(bytes int64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.setups += bytes
}

// free returns the room that there is now.
func (l *ledger) free() *wire.Room {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.confirm(l.room(l.limit.minus(l.held)))
}

// most returns the room that there will be once all runs and tasks have ended.
// Until they have, the operating system cannot tell.
func (l *ledger) most() *wire.Room {
	l.mu.Lock()
	defer l.mu.Unlock()
	setups := allotment{bytes: l.setups}
	room := l.room(l.limit.minus(setups))
	if l.held != setups {
		return room
	}
	return l.confirm(room)
}

func (l *ledger) room(s allotment) *wire.Room {
	return &wire.Room{Nodes: uint32(min(s.nodes, mostNodes)), Memory: s.bytes, Limit: l.source}
}

// confirm lowers a room to what the operating system has left.
func (l *ledger) confirm(room *wire.Room) *wire.Room {
	now := l.available()
	if !now.Holds(room.Memory - room.Memory/8) { // a gap so wide may be garbage
		runtime.GC()
		now = l.available()
	}
	if !now.Holds(room.Memory) {
		room.Memory, room.Limit = now.Bytes, now.Source
	}
	return room
}
