package historytree

import (
	"slices"
	"sync"
	"sync/atomic"
)

// A Store holds the classes of one run. The zero Store is empty and ready. Its
// nodes may step concurrently, but none may begin a round before all have ended
// the one before.
type Store struct {
	mu       sync.Mutex
	lineages published[*lineage] // by handle
}

// A handle names a lineage, and with a level a class. Handles are given out in
// order of birth.
type handle uint32

// The two classes of level 0.
const (
	leaders handle = iota
	others
)

// A bag is the classes heard in one round, in ascending order, with repeats.
type bag []handle

// A lineage is a chain of classes, each the first child of the one before to
// reach the store. Any further child starts a lineage of its own, a fork. Every
// lineage keeps at least one node, so there are at most n, and once a node has
// one to itself it shares no lock and no cache line with the others.
type lineage struct {
	handle handle
	parent handle // holds the parent of the first class, unless born is 0
	born   int32  // the level of the first class

	// depth is the level of the last class. It is stored after the class is, so
	// whoever sees it may read log.last without the lock.
	depth atomic.Int32
	mu    sync.Mutex
	log   log
	forks []*lineage // those born at depth
}

// root returns the lineage of a class of level 0.
func (s *Store) root(h handle) *lineage {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lineages.load() == nil {
		s.lineages.append(&lineage{handle: leaders})
		s.lineages.append(&lineage{handle: others})
	}
	return s.lineages.load()[h]
}

// intern returns the lineage of the class at a level that has its parent in l
// and has heard b. A class can only equal a sibling, so there is no table.
func (s *Store) intern(l *lineage, level int32, b bag) *lineage {
	if l.depth.Load() < level && l.extend(level, b) || slices.Equal(l.log.last, b) {
		return l
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, fork := range l.forks {
		if slices.Equal(fork.log.last, b) {
			return fork
		}
	}
	fork := &lineage{parent: l.handle, born: level}
	fork.extend(level, b)
	s.register(fork)
	l.forks = append(l.forks, fork)
	return fork
}

func (s *Store) register(l *lineage) {
	s.mu.Lock()
	defer s.mu.Unlock()
	l.handle = handle(len(s.lineages.load()))
	s.lineages.append(l)
}

// extend adds a class to l, unless another node has added one at that level.
func (l *lineage) extend(level int32, b bag) (added bool) {
	l.mu.Lock()
	if added = l.depth.Load() < level; added {
		l.forks = nil
		l.log.append(level, b)
		l.depth.Store(level)
	}
	l.mu.Unlock()
	return added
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
