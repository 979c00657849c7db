package historytree

// A View marks the part of the store that one node has seen. The zero View is
// ready, and must always be given the same agent.
//
// A view that holds a class holds its ancestors too, so it is described in full
// by how deep it reaches into each lineage.
type View struct {
	// reach is, for each handle, the level after the last class in the view, and
	// 0 for a lineage that the view has not met.
	reach  []int32
	tracks []track // by handle
	queue  []handle

	widths []int32 // the number of classes at each level
	widest Finding // the widest level that a test has met
}

// A track is a lineage that the view has met.
type track struct {
	*lineage
	unread int32 // the first level whose bag has not been followed
	cursor cursor
}

// mark brings the view up to the agent's class. It follows each bag once in the
// life of the view.
func (v *View) mark(a *Agent) {
	lineages := a.store.lineages.load()
	v.include(lineages, a.lineage.handle, a.round)
	for i := 0; i < len(v.queue); i++ { //nolint:intrange // the queue grows meanwhile
		h := v.queue[i]
		// A bag never deepens the lineage it belongs to, so end stays as it is.
		t, end := v.tracks[h], v.reach[h]
		for ; t.unread < end; t.unread++ {
			for _, heard := range t.cursor.next(&t.log, t.unread) {
				if int(heard) >= len(v.reach) || v.reach[heard] < t.unread {
					v.include(lineages, heard, t.unread-1)
				}
			}
		}
		v.tracks[h] = t
	}
	v.queue = v.queue[:0]
}

// include adds a class and its ancestors to the view, and queues the lineages
// that now have bags to follow.
func (v *View) include(lineages []*lineage, h handle, level int32) {
	if missing := int(h) + 1 - len(v.reach); missing > 0 {
		v.reach = append(v.reach, make([]int32, missing)...)
		v.tracks = append(v.tracks, make([]track, missing)...)
	}
	for v.reach[h] <= level {
		t, before := &v.tracks[h], v.reach[h]
		if before <= t.unread {
			v.queue = append(v.queue, h)
		}
		v.reach[h] = level + 1
		if before > 0 {
			return
		}
		t.lineage = lineages[h]
		t.unread = max(t.born, 1) // level 0 has no bags
		if t.born == 0 {
			return
		}
		h, level = t.parent, t.born-1
	}
}

// has reports whether the view holds the class of a lineage at a level.
func (v *View) has(h handle, level int32) bool {
	return level < v.reach[h] && v.tracks[h].born <= level
}

// parentOf returns the lineage of the parent of a class in the view.
func (v *View) parentOf(h handle, level int32) handle {
	if t := &v.tracks[h]; t.born == level {
		return t.parent
	}
	return h
}

// sumUp takes a number for each class of a deep level, and 0 for the other
// lineages. It leaves in each class of a shallow level the sum over its
// descendants, and in each lineage born between the two the sum over those of
// its first class.
func (v *View) sumUp(numbers []int64, deep, shallow int32) {
	for h := len(v.tracks) - 1; h >= 0; h-- {
		if t := &v.tracks[h]; t.lineage != nil && shallow < t.born && t.born <= deep {
			numbers[t.parent] += numbers[h]
		}
	}
}
