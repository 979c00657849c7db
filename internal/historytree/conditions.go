package historytree

import "slices"

// markEvery is the most tests that marking waits for. One long pass over the
// levels costs far less than many short ones, but no round should be left all the work.
const markEvery = 32

// Test tests the estimate m on levels 0 to m of the agent's view after round
// 2m-1. If the network was connected in every round, it rejects every m < n and
// accepts m = n. The numbered conditions are those of docs/history-trees.md.
func (v *View) Test(a *Agent) Finding {
	m := (a.round + 1) / 2
	// A view only grows, so a level that was too wide for this estimate still
	// is, and marking can wait.
	f := v.widest
	if f.figure <= int64(m) || m%markEvery == 0 {
		v.mark(a)
		f = v.test(m)
	}
	f.estimate = m
	return f
}

func (v *View) test(m int32) Finding {
	// 1. The leader is there, no level is wider than m, and no branch ends early.
	if v.measure(m); v.widest.figure > int64(m) {
		return v.widest
	}
	if v.reach[leaders] == 0 {
		return Finding{reason: noLeader}
	}
	if level := v.firstChildless(0); level < m {
		return Finding{reason: childless, level: level}
	}

	// 2. The anchor is the deepest level at which no class splits. There is one,
	// or level m would have more than m classes.
	anchor := m
	for v.widths[anchor] != v.widths[anchor-1] {
		anchor--
	}

	// 3. The links into the anchor give its classes sizes that add up to m.
	sizes, total := v.solve(anchor)
	if sizes == nil {
		return Finding{reason: noSizes, level: anchor}
	}
	if total != int64(m) {
		return Finding{reason: wrongTotal, level: anchor, figure: total}
	}

	// 4. With those sizes, the links of every earlier round add up too.
	if level := v.firstUnbalanced(slices.Clone(sizes), anchor); level < anchor {
		return Finding{reason: unbalanced, level: level}
	}

	// 5. No class of the anchor splits into more classes than it has nodes.
	if v.oversplit(sizes, anchor, m) {
		return Finding{reason: oversplit, level: anchor}
	}
	return Finding{reason: accepted, level: anchor}
}

// measure counts the classes of levels 0 to m, and notes the first of the widest.
func (v *View) measure(m int32) {
	v.widths = zeros(v.widths, int(m)+2)
	for h, reach := range v.reach {
		if reach > 0 && v.lineages[h].born <= m {
			v.widths[v.lineages[h].born]++
			v.widths[min(reach, m+1)]--
		}
	}
	for level := range m + 1 {
		v.widths[level+1] += v.widths[level]
		if width := int64(v.widths[level]); width > v.widest.figure {
			v.widest = Finding{reason: tooWide, level: level, figure: width}
		}
	}
}

// oversplit reports whether a class of the anchor has more descendants at level
// m than its size.
func (v *View) oversplit(sizes []int64, anchor, m int32) bool {
	descendants := make([]int64, len(sizes))
	for h := range v.classes(m) {
		descendants[h] = 1
	}
	v.sumUp(descendants, m, anchor)
	for h, size := range sizes {
		if size > 0 && descendants[h] > size {
			return true
		}
	}
	return false
}
