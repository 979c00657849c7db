package historytree

import (
	"math"
	"slices"
)

// maxSize is above any estimate, and keeps a size times a degree within int64.
const maxSize = math.MaxInt32

// solve returns the sizes of the classes of the anchor, by handle, and their
// total. The leader's class has size 1, and the links between two classes are as
// many from either end. It returns nil unless that fixes every size at a whole
// number from 1 to maxSize. Why it failed would depend on the order of the
// search, and so on the handles, and is not told.
func (v *View) solve(anchor int32) (sizes []int64, total int64) {
	l, onlyChild := v.levels[anchor], make([]handle, len(v.reach))
	for h := range v.classes(anchor) {
		onlyChild[l.parent(h)] = h
	}
	sizes = make([]int64, len(v.reach))
	sizes[leaders] = 1
	solved := []handle{leaders}
	var room, otherRoom shortBag
	for i := 0; i < len(solved); i++ {
		h := solved[i]
		total += sizes[h]
		for rest := l.bag(h, &room); len(rest) > 0; {
			other, out := onlyChild[rest[0]], rest.count(rest[0])
			rest = rest[out:]
			links, back := out*sizes[h], l.bag(other, &otherRoom).count(l.parent(h))
			if sizes[other] == 0 && back > 0 {
				sizes[other] = min(links/back, maxSize)
				solved = append(solved, other)
			}
			if back*sizes[other] != links {
				return nil, 0
			}
		}
	}
	if len(solved) < int(v.widths[anchor]) {
		return nil, 0
	}
	return sizes, total
}

// firstUnbalanced takes the sizes of the anchor, which it overwrites. It returns
// the first round in which some class would have been heard over more or fewer
// links than its children report, or the anchor if there is none before it.
func (v *View) firstUnbalanced(sizes []int64, anchor int32) int32 {
	v.sumUp(sizes, anchor, 0)
	balance := make([]int64, len(sizes))
	var room shortBag
	for level := int32(1); level < anchor; level++ {
		// Forks come after their parents, and so leave them first.
		for i := len(sizes) - 1; i >= 0; i-- {
			h := handle(i)
			if !v.has(h, level) {
				continue
			}
			parent, size := v.levels[level].parent(h), sizes[h]
			if parent != h {
				sizes[parent] -= size
			}
			heard := v.levels[level].bag(h, &room)
			for _, sender := range heard {
				balance[sender] += size
			}
			balance[parent] -= size * int64(len(heard))
		}
		if slices.ContainsFunc(balance, func(b int64) bool { return b != 0 }) {
			return level
		}
	}
	return anchor
}
