package historytree

import (
	"math"
	"slices"
)

// maxSize is above any estimate, and keeps a size times a degree within int64.
const maxSize = math.MaxInt32

// solve returns the sizes of the classes of the anchor, by handle, and their
// total. It returns nil unless the links and the number of leaders fix every size
// at a whole number from 1 to maxSize. Why it failed would depend on the order of
// the search, and so on the handles, and is not told.
func (v *View) solve(anchor int32, t trial) (sizes []int64, total int64) {
	if t.directed {
		sizes = v.solveArcs(anchor, t.leaders)
	} else {
		sizes = v.solveLinks(anchor)
	}
	var led int64
	leads := v.leading()
	for h, size := range sizes {
		total += size
		if leads[h] {
			led += size
		}
	}
	if led == 0 || int64(t.leaders)%led != 0 {
		return nil, 0
	}
	factor := int64(t.leaders) / led
	if !enlarge(sizes, factor) {
		return nil, 0
	}
	return sizes, total * factor
}

// solveLinks returns the smallest sizes for which the two-way links between any two
// classes of the anchor are as many from either end, or nil.
func (v *View) solveLinks(anchor int32) (sizes []int64) {
	l, onlyChild := v.levels[anchor], make([]handle, len(v.reach))
	var solved []handle
	for h := range v.classes(anchor) {
		onlyChild[l.parent(h)] = h
		if solved == nil {
			solved = append(solved, h)
		}
	}
	sizes = make([]int64, len(v.reach))
	sizes[solved[0]] = 1
	var room, otherRoom shortBag
	for i := 0; i < len(solved); i++ {
		h := solved[i]
		for rest := l.bag(h, &room); len(rest) > 0; {
			other, out := onlyChild[rest[0]], rest.count(rest[0])
			rest = rest[out:]
			back := l.bag(other, &otherRoom).count(l.parent(h))
			if sizes[other] == 0 && back > 0 {
				if !enlarge(sizes, back/gcd(back, out*sizes[h])) {
					return nil
				}
				sizes[other] = min(out*sizes[h]/back, maxSize)
				solved = append(solved, other)
			}
			if back*sizes[other] != out*sizes[h] {
				return nil
			}
		}
	}
	if len(solved) < int(v.widths[anchor]) {
		return nil
	}
	return sizes
}

// enlarge multiplies all sizes by a factor, and reports whether they stay within maxSize.
func enlarge(sizes []int64, factor int64) bool {
	if factor == 1 {
		return true
	}
	for h := range sizes {
		sizes[h] *= factor
	}
	return slices.Max(sizes) <= maxSize
}

func gcd(a, b int64) int64 {
	for a != 0 {
		a, b = b%a, a
	}
	return b
}

// firstUnbalanced takes the sizes of the anchor, which it overwrites. It returns
// the first round in which some class would have been heard over more or fewer
// links than its children report, or the anchor if there is none before it.
func (v *View) firstUnbalanced(sizes []int64, anchor int32) int32 {
	v.sumUp(sizes, anchor, 0)
	balance := make([]int64, len(sizes))
	for level := int32(1); level < anchor; level++ {
		// Forks come after their parents, and so leave them first.
		for i := len(sizes) - 1; i >= 0; i-- {
			h := handle(i)
			if !v.has(h, level) {
				continue
			}
			if parent := v.levels[level].parent(h); parent != h {
				sizes[parent] -= sizes[h]
			}
			v.levels[level].account(balance, h, sizes[h])
		}
		if !allZero(balance) {
			return level
		}
	}
	return anchor
}

// account adds to the balance of each class of the level above the messages that
// so many members of a class heard from it, less those that they sent as its members.
func (l *level) account(balance []int64, h handle, members int64) {
	var room shortBag
	r := l.record(h)
	heard := l.store.read(r, &room)
	for _, sender := range heard {
		balance[sender] += members
	}
	balance[l.parent(h)] -= members * l.store.outdegree(r, heard)
}

func allZero(numbers []int64) bool {
	return !slices.ContainsFunc(numbers, func(n int64) bool { return n != 0 })
}
