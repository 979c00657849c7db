package historytree

import "sync"

// The bags that are not packed lie in slabs, which have no pointers and never
// move. Slabs grow with the store, so that a small run stays small, and are
// handed out in blocks.
//
// A step therefore almost never allocates. That matters most when each node has
// a goroutine: a call into the allocator would double its stack for good.
const (
	slabWords      = 1 << offsetBits // at most, unless one bag is longer
	blockWords     = 1024            // at least
	bagsPerBlock   = 16              // at least, which bounds the room lost at the end of a block
	agentsPerArena = 64
)

// An arena is where a few nodes write their bags. They were made one after another,
// so they mostly step on the same core, and the lock is rarely contested.
type arena struct {
	sync.Mutex
	free []handle // the rest of a block
	at   record   // where free begins, with a length of 0
	_    [cacheLine - 40]byte
}

// draft returns room for a bag that is not empty, and its record. The next draft
// overwrites it, unless it is kept.
func (d *arena) draft(s *Store, length int) (bag, record) {
	if len(d.free) < length {
		s.supply(d, length)
	}
	return d.free[:length], d.at | record(length)
}

// keep makes the last draft permanent.
func (d *arena) keep(length int) {
	d.free = d.free[length:]
	d.at += record(length) << lengthBits
}

// supply gives an arena a new block, with room for a bag of some length.
func (s *Store) supply(d *arena, length int) {
	words := max(blockWords, min(bagsPerBlock, max(1, slabWords/length))*length)
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.slab)-s.carved < words {
		// A whole number of such blocks, and about a sixteenth of the store.
		s.slab, s.carved = make([]handle, words*max(1, min(s.words/16, slabWords)/words)), 0
		s.words += len(s.slab)
		s.slabs.append(s.slab)
	}
	d.free = s.slab[s.carved:][:words]
	d.at = (record(len(s.slabs.load()))<<offsetBits | record(s.carved)) << lengthBits
	s.carved += words
}
