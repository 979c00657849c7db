package historytree

import (
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"
)

// A Store holds the classes of one run. The zero Store is empty and ready. All
// its nodes must be made before the first of them steps. They may then step
// concurrently, but none may begin a round before all have ended the one before.
type Store struct {
	levels published[*level]
	slabs  published[[]handle]

	// These two get their full length when level 1 is opened, so they never move.
	// An element is written once, before its handle can reach another node.
	lineages []lineage       // by handle
	forks    []atomic.Uint32 // a hash table of the handles of forks; 0 is free

	// packs is the length up to which bags are packed. It is set at the same time.
	packs int

	// pair is the one copy of what informed messages carry. The leader writes it
	// once, and a node reads it only when it has heard such a message.
	pair pair

	// inputs are the classes of level 0 that have an input, from the handle roots on.
	inputs []root

	_ [cacheLine]byte // every step reads the fields above, and few write these

	mu      sync.Mutex
	agents  int
	arena   *arena   // the newest
	handles handle   // how many lineages there are
	slab    []handle // the newest
	carved  int      // how many of its words arenas have taken
	words   int      // of all slabs

	levelBytes int64           // of all levels
	byInput    map[root]handle // finds one of inputs
	floors     int             // how many nodes keep Floors
}

const cacheLine = 64

// A pair is the count, and the round in which the leader had it.
type pair struct{ count, since int32 }

// A handle names a lineage, and with a level a class. Handles are given out in
// order of birth.
type handle uint32

// The two classes of level 0, if the nodes have no inputs.
const (
	leaders handle = iota
	others
	roots
)

// A lineage is a chain of classes, each the first child of the one before to
// reach the store. Any further child starts a lineage of its own, a fork. Every
// lineage keeps at least one node, so there are at most n.
type lineage struct {
	parent handle // holds the parent of the first class, unless born is 0
	born   int32  // the level of the first class
	first  record // the bag of the first class
}

// A level holds the classes that the nodes are in after one round.
type level struct {
	store  *Store
	number int32
	// carried has the record of a bag for each lineage that was born earlier, or
	// 0 while none of its nodes has stepped. Later handles are this level's forks.
	carried []atomic.Uint64
}

// bag returns the bag of a class that l holds, which it may put into room.
func (l *level) bag(h handle, room *shortBag) bag { return l.store.read(l.record(h), room) }

func (l *level) record(h handle) record {
	if int(h) < len(l.carried) {
		return record(l.carried[h].Load())
	}
	return l.store.lineages[h].first
}

// parent returns the lineage of the parent of a class that l holds.
func (l *level) parent(h handle) handle {
	if int(h) < len(l.carried) {
		return h
	}
	return l.store.lineages[h].parent
}

// join admits one more node, and returns its arena and its class.
func (s *Store) join(r root) (*arena, handle) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch len(s.levels.load()) {
	case 0:
		s.levels.append(&level{store: s})
	case 1:
	default:
		panic("this history store has been used; give each run a new one")
	}
	if s.agents%agentsPerArena == 0 {
		s.arena = new(arena)
	}
	s.agents++
	return s.arena, s.internRoot(r)
}

// level returns a level, which the first node to ask for it opens.
func (s *Store) level(number int32) *level {
	if int(number) >= len(s.levels.load()) {
		s.open(number)
	}
	return s.levels.load()[number]
}

func (s *Store) open(number int32) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if int(number) < len(s.levels.load()) {
		return
	}
	if number == 1 {
		s.lineages, s.handles = make([]lineage, int(roots)+s.agents), roots+handle(len(s.inputs))
		s.forks = make([]atomic.Uint32, 2<<bits.Len(uint(s.agents-1)))
		if len(s.lineages) < 1<<handleBits {
			s.packs = len(shortBag{})
		}
	}
	// Unlike make, Grow shows in the capacity what the allocator has rounded up to.
	carried := slices.Grow([]atomic.Uint64(nil), int(s.handles))[:s.handles]
	s.levelBytes += capacity(carried) * longBytes
	s.levels.append(&level{store: s, number: number, carried: carried})
}

// intern returns the lineage of the class of l that has its parent in a lineage
// and has heard a bag. It also says whether that class is new. The digest only
// tells where to look: classes are compared by content.
func (l *level) intern(parent handle, heard record, digest uint64) (h handle, added bool) {
	s, slot := l.store, &l.carried[parent]
	if slot.Load() == 0 && slot.CompareAndSwap(0, uint64(heard)) {
		return parent, true
	}
	if s.same(record(slot.Load()), heard) {
		return parent, false
	}
	for mask := uint64(len(s.forks) - 1); ; digest++ {
		cell := &s.forks[digest&mask]
		if cell.Load() == 0 && s.fork(cell, lineage{parent, l.number, heard}) {
			return handle(cell.Load()), true
		}
		h = handle(cell.Load())
		if f := &s.lineages[h]; f.born == l.number && f.parent == parent && s.same(f.first, heard) {
			return h, false
		}
	}
}

// fork starts a lineage in a cell of the table, unless the cell has been taken.
func (s *Store) fork(cell *atomic.Uint32, l lineage) (started bool) {
	s.mu.Lock()
	if started = cell.Load() == 0; started {
		s.lineages[s.handles] = l
		cell.Store(uint32(s.handles))
		s.handles++
	}
	s.mu.Unlock()
	return started
}

// published is a slice that one writer at a time appends to while any number
// of readers use it without a lock.
type published[T any] struct{ items atomic.Pointer[[]T] }

func (p *published[T]) load() []T {
	if items := p.items.Load(); items != nil {
		return *items
	}
	return nil
}

func (p *published[T]) append(item T) {
	items := append(p.load(), item)
	p.items.Store(&items)
}
