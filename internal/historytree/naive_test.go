package historytree_test

import (
	"math/big"
	"slices"

	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// The naive protocols share no code and no memory with the real ones. Each node
// owns its view, sends a deep copy of it, and merges what it hears by matching
// classes level by level. Every test starts from scratch.

// A class refers to the level above by position.
type class struct {
	leads  bool
	parent int
	heard  []int // ascending, with repeats
}

// mu returns how often c heard u.
func (c class) mu(u int) (times int64) {
	for _, sender := range c.heard {
		if sender == u {
			times++
		}
	}
	return times
}

// A vista is a view, level by level. The last level holds the owner's class.
type vista [][]class

// merge copies into v the classes of w that it lacks, and returns the position
// of w's owner.
func (v *vista) merge(w vista) int {
	var above, here, heard []int // the first two say where w's classes are in v
	for level, classes := range w {
		if level == len(*v) {
			*v = append(*v, nil)
		}
		for _, c := range classes {
			if level > 0 {
				c.parent = above[c.parent]
			}
			heard = heard[:0]
			for _, u := range c.heard {
				heard = append(heard, above[u])
			}
			slices.Sort(heard)
			at := slices.IndexFunc((*v)[level], func(d class) bool {
				return d.leads == c.leads && d.parent == c.parent && slices.Equal(d.heard, heard)
			})
			if at < 0 {
				at, (*v)[level] = len((*v)[level]), append((*v)[level], class{c.leads, c.parent, slices.Clone(heard)})
			}
			here = append(here, at)
		}
		above, here = here, above[:0]
	}
	return above[0]
}

func (v vista) clone() vista {
	v = slices.Clone(v)
	for level := range v {
		v[level] = slices.Clone(v[level])
		for i, c := range v[level] {
			v[level][i].heard = slices.Clone(c.heard)
		}
	}
	return v
}

func leads(c class) bool { return c.leads }

// hash restates the digest of a view.
func (v vista) hash() uint64 {
	var above, here []uint64
	for level, classes := range v {
		for _, c := range classes {
			var sum uint64
			for _, u := range c.heard {
				sum += above[u]
			}
			switch {
			case level > 0:
				here = append(here, seeded.Mix(above[c.parent], sum))
			case c.leads:
				here = append(here, seeded.Mix(1, 0))
			default:
				here = append(here, seeded.Mix(1, 1))
			}
		}
		above, here = here, above[:0]
	}
	return above[0]
}

// A waiver is a part of the test that is left out.
type waiver string

const (
	nothing     waiver = ""
	anyWidth    waiver = "1: a level may have more than m classes"
	deadEnds    waiver = "1: a class may have no child"
	anyAnchor   waiver = "2: level m is the anchor, flat or not"
	firstAnchor waiver = "2: the first flat level is the anchor"
	anyTotal    waiver = "3: the sizes may have any total"
	anyPast     waiver = "4: earlier rounds need not balance"
	anySplits   waiver = "5: a class may have any number of descendants"
)

// test returns the reason for the verdict on m.
func (v vista) test(m int, waived waiver) string {
	if waived != anyWidth && slices.ContainsFunc(v[:m+1], func(level []class) bool { return len(level) > m }) {
		return "too-many-classes"
	}
	if !slices.ContainsFunc(v[0], leads) {
		return "leader-not-seen"
	}
	h := 0
	for level := 1; level <= m; level++ {
		children := v.sumUp(level, v.ones(level))
		if slices.Min(children) == 0 && waived != deadEnds {
			return "class-without-child"
		}
		if slices.Min(children) == 1 && slices.Max(children) == 1 && (h == 0 || waived != firstAnchor) {
			h = level
		}
	}
	if waived == anyAnchor {
		h = m
	}
	if h == 0 {
		return "no-flat-level"
	}
	sizes, total := v.sizes(h)
	if sizes == nil {
		return "no-sizes-fit"
	}
	if total != int64(m) && waived != anyTotal {
		return "wrong-total"
	}
	for level, b := h, sizes; level > 0 && waived != anyPast; level, b = level-1, v.sumUp(level, b) {
		if !v.balanced(level, b) {
			return "links-unbalanced"
		}
	}
	descendants := v.ones(m)
	for level := m; level > h; level-- {
		descendants = v.sumUp(level, descendants)
	}
	for i, size := range sizes {
		if descendants[i] > size && waived != anySplits {
			return "too-many-splits"
		}
	}
	return "accepted"
}

func (v vista) ones(level int) []int64 { return slices.Repeat([]int64{1}, len(v[level])) }

// sumUp gives each class of the level above the sum over its children.
func (v vista) sumUp(level int, numbers []int64) []int64 {
	sums := make([]int64, len(v[level-1]))
	for i, c := range v[level] {
		sums[c.parent] += numbers[i]
	}
	return sums
}

// sizes solves the pairwise equations in fractions, by going over all pairs
// until nothing more can follow.
func (v vista) sizes(h int) (sizes []int64, total int64) {
	level := v[h]
	b := make([]*big.Rat, len(level))
	if leader := slices.IndexFunc(level, leads); leader >= 0 {
		b[leader] = big.NewRat(1, 1)
	}
	for range level {
		for i, c := range level {
			for j, d := range level {
				out, back := c.mu(d.parent), d.mu(c.parent)
				if b[i] == nil || out == 0 && back == 0 {
					continue
				}
				if out == 0 || back == 0 {
					return nil, 0
				}
				size := new(big.Rat).Mul(b[i], big.NewRat(out, back))
				if !size.IsInt() || b[j] != nil && b[j].Cmp(size) != 0 {
					return nil, 0
				}
				b[j] = size
			}
		}
	}
	for _, size := range b {
		if size == nil {
			return nil, 0
		}
		sizes, total = append(sizes, size.Num().Int64()), total+size.Num().Int64()
	}
	return sizes, total
}

func (v vista) balanced(level int, b []int64) bool {
	for u := range v[level-1] {
		var received, sent int64
		for i, c := range v[level] {
			received += c.mu(u) * b[i]
			if c.parent == u {
				sent += int64(len(c.heard)) * b[i]
			}
		}
		if received != sent {
			return false
		}
	}
	return true
}

// A letter is a naive message: a copy of a view, or a count.
type letter struct {
	view  vista
	count int
}

func (l letter) Digest() uint64 {
	if l.count > 0 {
		return seeded.Mix(2, uint64(l.count))
	}
	return l.view.hash()
}

func (l letter) Weight() uint64 {
	if l.count > 0 {
		return 0
	}
	weight := uint64(1)
	for _, level := range l.view {
		if !slices.ContainsFunc(level, leads) {
			weight++
		}
	}
	return weight
}

// A naive is a node of either protocol.
type naive struct {
	leads, optimal bool
	waived         waiver

	view         vista
	round, count int
	verdict      *protocol.Verdict
}

func naives(n int, optimal bool, waived waiver) []protocol.Machine[letter] {
	var machines []protocol.Machine[letter]
	for i := range n {
		machines = append(machines, &naive{leads: i == 0, optimal: optimal, waived: waived, view: vista{{{leads: i == 0}}}})
	}
	return machines
}

func (n *naive) Broadcast() letter {
	if n.count > 0 {
		return letter{count: n.count}
	}
	return letter{view: n.view.clone()}
}

func (n *naive) Step(inbox []letter) bool {
	n.round++
	for _, l := range inbox {
		n.count = max(n.count, l.count)
	}
	if n.count == 0 {
		var heard []int
		for _, l := range inbox {
			heard = append(heard, n.view.merge(l.view))
		}
		slices.Sort(heard)
		n.view = append(n.view, []class{{leads: n.leads, heard: heard}})
		if m := (n.round + 1) / 2; n.round == 2*m-1 && (n.leads || n.optimal) {
			n.verdict = &protocol.Verdict{Estimate: m, Reason: n.view.test(m, n.waived)}
			if n.verdict.Reason == "accepted" {
				n.count = m
			}
		}
	}
	return n.count > 0 && (n.optimal || n.round == 3*n.count-2)
}

func (n *naive) State() protocol.State {
	return protocol.State{Class: n.view.hash(), Count: n.count, Verdict: n.verdict}
}
