// Package connectivity tells whether a growing set of links lets every node reach every
// other. Each link costs constant time, on average.
package connectivity

import (
	"iter"
	"slices"
)

// A Check follows links as they are added. Every node reaches every other just if
// node 0 reaches all, and all reach node 0.
type Check struct {
	directed bool
	// Two-way links need only the first search.
	from, to search
}

// Reset starts again, with so many nodes and no links.
func (c *Check) Reset(nodes int, directed bool) {
	c.directed = directed
	c.from.reset(nodes)
	if directed {
		c.to.reset(nodes)
	}
}

// Add adds a link, which is an arc from u to v if the links are directed.
func (c *Check) Add(u, v int32) {
	c.from.add(u, v)
	if c.directed {
		c.to.add(v, u)
	} else {
		c.from.add(v, u)
	}
}

// Connected reports whether every node reaches every other.
func (c *Check) Connected() bool { return c.from.complete() && (!c.directed || c.to.complete()) }

// Gap returns two nodes with no way from the first to the second. The links must
// not be connected.
func (c *Check) Gap() (from, to int) {
	if !c.from.complete() {
		return 0, slices.Index(c.from.reached, false)
	}
	return slices.Index(c.to.reached, false), 0
}

// Offer sets a link aside for Complete.
func (c *Check) Offer(u, v int32) {
	c.from.offered.add(u, v)
	if c.directed {
		c.to.offered.add(v, u)
	} else {
		c.from.offered.add(v, u)
	}
}

// Complete adds offered links, each only where the others lead no further, and
// passes them to take.
func (c *Check) Complete(take func(u, v int32)) {
	add := func(u, v int32) {
		c.Add(u, v)
		take(u, v)
	}
	c.from.extend(add)
	if c.directed {
		c.to.extend(func(v, u int32) { add(u, v) })
	}
}

// A search finds the nodes that arcs lead to from node 0.
type search struct {
	reached []bool
	order   []int32 // the nodes that are reached
	// waiting has the arcs whose tails were not reached when they were added.
	waiting, offered arcs
}

func (s *search) reset(nodes int) {
	s.reached = cleared(s.reached, nodes)
	s.reached[0], s.order = true, append(s.order[:0], 0)
	s.waiting.reset(nodes)
	s.offered.reset(nodes)
}

func (s *search) complete() bool { return len(s.order) == len(s.reached) }

func (s *search) add(tail, head int32) {
	if !s.reached[tail] {
		s.waiting.add(tail, head)
		return
	}
	next := len(s.order)
	for s.visit(head); next < len(s.order); next++ {
		for head := range s.waiting.heads(s.order[next]) {
			s.visit(head)
		}
	}
}

func (s *search) visit(node int32) {
	if !s.reached[node] {
		s.reached[node], s.order = true, append(s.order, node)
	}
}

// extend calls add for the offered arcs that reach further, as the search grows.
func (s *search) extend(add func(tail, head int32)) {
	for next := 0; next < len(s.order); next++ { //nolint:intrange // order grows
		for head := range s.offered.heads(s.order[next]) {
			if !s.reached[head] {
				add(s.order[next], head)
			}
		}
	}
}

// arcs keeps a linked list for each tail. Its positions count from 1.
type arcs struct {
	latest []int32
	all    []arc
}

type arc struct{ head, earlier int32 }

func (a *arcs) reset(nodes int) { a.latest, a.all = cleared(a.latest, nodes), a.all[:0] }

func (a *arcs) add(tail, head int32) {
	a.all = append(a.all, arc{head, a.latest[tail]})
	a.latest[tail] = int32(len(a.all))
}

func (a *arcs) heads(tail int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for at := a.latest[tail]; at > 0 && yield(a.all[at-1].head); {
			at = a.all[at-1].earlier
		}
	}
}

func cleared[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
