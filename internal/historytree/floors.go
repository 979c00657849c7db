package historytree

import "slices"

// Floors are lower bounds on the sizes of all classes in one node's view. The node's
// own class has the floor 1. Any other has the sum of its children's floors, and 1
// more if it was heard more often than so many members spoke. docs/history-trees.md
// proves that no floor is too high, and that they become proportional to the sizes.
//
// A floor never falls, and those of a level add up to at most n. So they are kept,
// and only their rises are passed up: at most n to a level in a whole run.
type Floors struct {
	levels [][]cell // by handle, for each level above the node's own class
	top    []int64  // the floors of level 0
	risen  int      // the highest level that the last update reached

	rises     []rise // at one level, during an update
	touched   []rise // the classes above that those lead to
	isTouched []bool

	cells      int64 // the capacity of all levels
	held, sent tally // of the view, and of the view one round earlier
}

// A cell has what the next level shows of a class. It is zero for one that is not in the view.
type cell struct {
	children int32 // the sum of their floors
	surplus  int32 // the messages that were heard from the class, less those that its children sent
}

func (c cell) floor() int32 {
	if c.surplus > 0 {
		return c.children + 1
	}
	return c.children
}

type rise struct {
	class    handle
	from, to int32
}

// NewFloors returns those of an agent that pools no rounds, before its first.
func NewFloors(a *WideAgent) *Floors {
	a.store.mu.Lock()
	defer a.store.mu.Unlock()
	a.store.floors++
	f := &Floors{rises: []rise{{a.view.lineage(), 0, 1}}}
	f.raiseTop(a.store)
	return f
}

// Update must follow each round of the agent. It reports whether a floor of level 0 rose.
func (f *Floors) Update(a *WideAgent) (rose bool) {
	levels, own := a.store.levels.load(), a.view.lineage()
	handles := len(levels[a.level].carried)
	f.levels = append(f.levels, slices.Grow([]cell(nil), handles)[:handles])
	f.cells += capacity(f.levels[a.level-1])
	f.isTouched, f.sent = widened(f.isTouched, handles), f.held

	// The node's last class had the floor 1 without a cell.
	f.touch(levels[a.level].parent(own), 1)
	f.rises = append(f.rises[:0], rise{own, 0, 1})
	for f.risen = int(a.level); f.risen > 0 && len(f.rises) > 0; f.risen-- {
		f.passUp(levels[f.risen], f.levels[f.risen-1])
	}
	f.raiseTop(a.store)
	return len(f.rises) > 0
}

// passUp applies the rises of a level to the cells above, and leaves in rises those
// that follow there.
func (f *Floors) passUp(l *level, above []cell) {
	var room shortBag
	for _, r := range f.rises {
		parent, heard, more := l.parent(r.class), l.bag(r.class, &room), r.to-r.from
		f.touch(parent, above[parent].floor())
		above[parent].children += more
		above[parent].surplus -= more * int32(l.store.outdegree(l.record(r.class), heard))
		for _, sender := range heard {
			f.touch(sender, above[sender].floor())
			above[sender].surplus += more
		}
		if r.from == 0 {
			f.held.classes++
			f.held.entries += int64(len(heard))
		}
	}
	f.rises = f.rises[:0]
	for _, r := range f.touched {
		f.isTouched[r.class], r.to = false, above[r.class].floor()
		if r.to > r.from {
			f.rises = append(f.rises, r)
		}
	}
	f.touched = f.touched[:0]
}

// touch notes the floor of a class before the first change to its cell.
func (f *Floors) touch(h handle, floor int32) {
	if !f.isTouched[h] {
		f.isTouched[h] = true
		f.touched = append(f.touched, rise{class: h, from: floor})
	}
}

// raiseTop applies the rises that have reached level 0.
func (f *Floors) raiseTop(s *Store) {
	for _, r := range f.rises {
		f.top = widened(f.top, int(r.class)+1)
		f.top[r.class] = int64(r.to)
		if r.from == 0 {
			f.held.addInputs(s, r.class)
		}
	}
}

// Census adds up the floors of level 0.
func (f *Floors) Census(a *WideAgent) Census { return a.store.census(f.top) }

// Classes returns how many classes the view has below level 0.
func (f *Floors) Classes() int64 { return f.held.classes }
