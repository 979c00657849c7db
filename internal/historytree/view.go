package historytree

import (
	"math/bits"
	"slices"
)

// A View marks the part of the store that one node has seen. The zero View is
// ready, and must always be given the same agent.
//
// A view that holds a class holds its ancestors too, so it is described in full
// by how deep it reaches into each lineage.
type View struct {
	levels   []*level
	lineages []lineage // only those that the view has met may be read

	// reach is, for each handle, the level after the last class in the view, and
	// 0 for a lineage that the view has not met. followed is the same for the
	// classes whose bags have been followed, and differs only during mark.
	reach, followed []int32

	fresh, next []handle // the lineages with a new class at two levels, during mark
	met         []handle // what a batch of them leads to
	records     []record // of the bags of that batch
	sieve       []uint64 // all zeros, except during inOrder

	held, sent tally // of the view, and at the leader of the view one round earlier

	widths []int32 // the number of classes at each level
	widest Finding // the widest level that a test has met
}

// mark brings the view up to the agent's class.
func (v *View) mark(a *Agent) {
	if int(a.level) < len(v.levels) {
		return
	}
	if a.leads() && a.level > 0 {
		v.markClass(a.store, a.store.level(a.level).parent(a.view.lineage()), a.level-1)
		v.sent = v.held
	}
	v.markClass(a.store, a.view.lineage(), a.level)
}

// markClass adds a class and all that it leads to, a level at a time from the
// deepest. It follows each bag once in the life of the view.
func (v *View) markClass(s *Store, h handle, level int32) {
	v.levels, v.lineages = s.levels.load()[:level+1], s.lineages
	// All other classes in the view are of earlier levels.
	handles := max(int(roots), len(v.levels[level].carried), int(h)+1)
	v.reach, v.followed = widened(v.reach, handles), widened(v.followed, handles)
	if v.reach[h] > level {
		return
	}
	v.reach[h] = level + 1
	for v.fresh = append(v.fresh, h); len(v.fresh) > 0; level-- {
		v.follow(v.levels[level])
	}
}

// follow adds the parents and bags of the fresh classes of a level to the view,
// and leaves in fresh those that are new to it.
//
// In a large network nearly every read here misses the cache. So it works in
// batches, by loops whose reads do not wait for one another.
func (v *View) follow(l *level) {
	const batch = 256
	v.next = v.next[:0]
	for classes := range slices.Chunk(v.inOrder(v.fresh), batch) {
		v.met = v.met[:0]
		if l.number > 0 {
			v.meetSenders(l, classes)
		} else {
			v.held.addInputs(l.store, classes...)
		}
		v.meetParents(l, classes)
		v.include(v.met, l.number)
	}
	v.fresh, v.next = v.next, v.fresh
}

// meetSenders adds to met what some classes of a level have heard.
func (v *View) meetSenders(l *level, classes []handle) {
	records, met := v.records[:0], v.met
	for _, h := range classes {
		records = append(records, l.record(h))
	}
	var long int
	for _, r := range records {
		if r < packedBit {
			records[long] = r
			long++
		} else {
			met = r.appendTo(met)
		}
	}
	for _, r := range records[:long] {
		met = append(met, l.store.stored(r)...)
	}
	v.held.classes += int64(len(classes))
	v.held.entries += int64(len(met))
	v.records, v.met = records, met
}

// meetParents adds to met the parents of forks. Any other parent is in its child's
// lineage, and so in the view already, but its bag may not have been followed.
func (v *View) meetParents(l *level, classes []handle) {
	for _, h := range classes {
		if l.number > 0 && l.parent(h) != h {
			v.met = append(v.met, l.parent(h))
		} else if v.followed[h] < l.number {
			v.next = append(v.next, h)
			continue
		}
		v.followed[h] = v.reach[h]
	}
}

// include makes the view reach a depth in some lineages, and adds to next those
// in which it did not. The loop has no branch that depends on them.
func (v *View) include(lineages []handle, depth int32) {
	reach, end := v.reach, len(v.next)
	next := slices.Grow(v.next, len(lineages))[:end+len(lineages)]
	for _, h := range lineages {
		old := reach[h]
		reach[h], next[end] = max(old, depth), h
		end += int(uint32(old-depth) >> 31)
	}
	v.next = next[:end]
}

// inOrder sorts different handles if they are many, so that their bags are read
// in about the order in which they lie in memory.
func (v *View) inOrder(handles []handle) []handle {
	const few = 1 << 10
	words := len(v.reach)/64 + 1
	if len(handles) < max(few, words/4) {
		return handles
	}
	v.sieve = widened(v.sieve, words)
	for _, h := range handles {
		v.sieve[h/64] |= 1 << (h % 64)
	}
	handles = handles[:0]
	for i, word := range v.sieve {
		for ; word != 0; word &= word - 1 {
			handles = append(handles, handle(64*i+bits.TrailingZeros64(word)))
		}
		v.sieve[i] = 0
	}
	return handles
}

// classes yields the lineages of the view's classes at a level, in order.
func (v *View) classes(level int32) func(yield func(handle) bool) {
	return func(yield func(handle) bool) {
		// Lineages that were born later have later handles.
		born := len(v.reach)
		if int(level)+1 < len(v.levels) {
			born = len(v.levels[level+1].carried)
		}
		for h, reach := range v.reach[:born] {
			if level < reach && !yield(handle(h)) {
				return
			}
		}
	}
}

// has reports whether the view holds the class of a lineage at a level.
func (v *View) has(h handle, level int32) bool {
	return level < v.reach[h] && v.lineages[h].born <= level
}

// firstChildless returns the first level, of those from some level on, at which
// a class has no child. Only the last class of a lineage can be one, and only if
// no fork carries on from it.
func (v *View) firstChildless(from int32) int32 {
	first := int32(len(v.levels))
	if from+1 >= first {
		return from
	}
	carriedOn := make([]uint64, len(v.reach)/64+1)
	for h := len(v.levels[from+1].carried); h < len(v.reach); h++ {
		if fork := &v.lineages[h]; v.reach[h] > 0 && fork.born == v.reach[fork.parent] {
			carriedOn[fork.parent/64] |= 1 << (fork.parent % 64)
		}
	}
	for h, reach := range v.reach {
		if reach < first && reach > from && carriedOn[h/64]>>(h%64)&1 == 0 {
			first = reach
		}
	}
	return first - 1
}

// sumUp takes a number for each class of a deep level, and 0 for the other
// lineages. It leaves in each class of a shallow level the sum over its
// descendants, and in each lineage born between the two the sum over those of
// its first class.
func (v *View) sumUp(numbers []int64, deep, shallow int32) {
	for h := len(v.reach) - 1; h >= 0; h-- {
		if l := &v.lineages[h]; v.reach[h] > 0 && shallow < l.born && l.born <= deep {
			numbers[l.parent] += numbers[h]
		}
	}
}
