package temporal

import "slices"

// A forest is a union-find structure over links, which can take back the latest.
// Without path compression, joining by size keeps its trees log n deep.
type forest struct {
	parent, size []int32
	links        []int32 // of the component, at its root
	parts        int
	log          []addition

	// A component is crowded if it cannot take a bridge on either side without
	// a degree above delta.
	delta, crowded int
}

// An addition records a link within root, or one that hung child under it.
type addition struct{ root, child int32 }

func newForest(n, delta int) *forest {
	f := &forest{parent: make([]int32, n), size: make([]int32, n), links: make([]int32, n), delta: delta}
	for v := range f.parent {
		f.parent[v], f.size[v] = int32(v), 1
		f.tally(int32(v), 1)
	}
	return f
}

func (f *forest) find(v int32) int32 {
	for f.parent[v] != v {
		v = f.parent[v]
	}
	return v
}

// tally counts a component in or out.
func (f *forest) tally(root int32, sign int) {
	f.parts += sign
	if f.delta*int(f.size[root])-2*int(f.links[root]) < 2 {
		f.crowded += sign
	}
}

func (f *forest) add(s span) {
	root, child := f.find(s.u), f.find(s.v)
	if f.size[root] < f.size[child] {
		root, child = child, root
	}
	f.log = append(f.log, addition{root, child})
	f.tally(root, -1)
	if child != root {
		f.tally(child, -1)
		f.parent[child] = root
		f.size[root] += f.size[child]
		f.links[root] += f.links[child]
	}
	f.links[root]++
	f.tally(root, 1)
}

// rewind takes back all links but the first keep.
func (f *forest) rewind(keep int) {
	for _, a := range slices.Backward(f.log[keep:]) {
		f.tally(a.root, -1)
		f.links[a.root]--
		if a.child != a.root {
			f.parent[a.child] = a.child
			f.size[a.root] -= f.size[a.child]
			f.links[a.root] -= f.links[a.child]
			f.tally(a.child, 1)
		}
		f.tally(a.root, 1)
	}
	f.log = f.log[:keep]
}

// eachSnapshot calls visit for each snapshot in order, with its links in f. It
// reorders scratch, which is a copy of the spans.
//
// It halves the range of snapshots again and again, and adds a span as soon as
// it covers the whole range in hand. A span is so added O(log snapshots) times,
// however long it is, and a snapshot costs nothing for its nodes.
func (t *Trace) eachSnapshot(f *forest, scratch []span, visit func(snapshot int32)) {
	var descend func(first, last int32, spans []span)
	descend = func(first, last int32, spans []span) {
		keep := len(f.log)
		spans = front(spans, func(s span) bool { return s.first <= last && s.last >= first })
		partial := front(spans, func(s span) bool { return s.first > first || s.last < last })
		f.log = slices.Grow(f.log, len(spans)-len(partial))
		for _, s := range spans[len(partial):] {
			f.add(s)
		}
		if first == last {
			visit(first)
		} else {
			middle := first + (last-first)/2
			descend(first, middle, partial)
			descend(middle+1, last, partial)
		}
		f.rewind(keep)
	}
	descend(0, int32(len(t.times)-1), scratch)
}

// front moves the spans that pass the test to the front, and returns them.
func front(spans []span, test func(span) bool) []span {
	n := 0
	for i, s := range spans {
		if test(s) {
			spans[n], spans[i] = s, spans[n]
			n++
		}
	}
	return spans[:n]
}

// union returns the forest of all the links that are ever up.
func (t *Trace) union() *forest {
	f := newForest(len(t.nodes), 0)
	for _, s := range t.spans {
		f.add(s)
		f.log = f.log[:0] // never rewound
	}
	return f
}

// largest returns the root of the largest component, or of the first such.
func (f *forest) largest() int32 {
	best := f.find(0)
	for v := range f.parent {
		if root := f.find(int32(v)); f.size[root] > f.size[best] {
			best = root
		}
	}
	return best
}
