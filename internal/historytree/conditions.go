package historytree

import "slices"

// markEvery is the most tests that marking waits for. One long pass over the
// levels costs far less than many short ones, but no round should be left all the work.
const markEvery = 32

// A trial is one estimate, and what it is tested with.
type trial struct {
	estimate int32
	depth    int32 // the last level that is read
	leaders  int32
	directed bool
}

// Test tests the estimate m on levels 0 to m of the agent's view after round
// 2m-1. If the network was connected in every round, it rejects every m < n and
// accepts m = n. The numbered conditions are those of docs/history-trees.md.
func (v *View) Test(a *Agent) Finding {
	m := (a.round + 1) / 2
	return v.try(a, trial{estimate: m, depth: m, leaders: 1})
}

func (v *View) try(a *Agent, t trial) Finding {
	// A view only grows, so a level that was too wide for this estimate still
	// is, and marking can wait.
	f := v.widest
	if f.figure <= int64(t.estimate) || t.estimate%markEvery == 0 {
		v.mark(a)
		f = v.test(t)
	}
	f.estimate, f.round, f.period = t.estimate, a.round, a.round/a.level
	return f
}

func (v *View) test(t trial) Finding {
	// 1. A leader is there, no level is wider than the estimate, and no branch ends early.
	if v.measure(t.depth); v.widest.figure > int64(t.estimate) {
		return v.widest
	}
	if !v.hasLeader() {
		return Finding{reason: noLeader}
	}
	if level := v.firstChildless(0); level < t.depth {
		return Finding{reason: childless, level: level}
	}

	// 2. The anchor is the deepest level at which no class splits. There is one,
	// or the last level would be too wide.
	anchor := t.depth
	for v.widths[anchor] != v.widths[anchor-1] {
		anchor--
	}

	// 3. The links into the anchor give its classes sizes that add up to the estimate.
	sizes, total := v.solve(anchor, t)
	if sizes == nil {
		return Finding{reason: noSizes, level: anchor}
	}
	if total != int64(t.estimate) {
		return Finding{reason: wrongTotal, level: anchor, figure: total}
	}

	// 4. With those sizes, the links of every earlier round add up too.
	if level := v.firstUnbalanced(slices.Clone(sizes), anchor); level < anchor {
		return Finding{reason: unbalanced, level: level}
	}

	// 5. No class of the anchor splits into more classes than it has nodes.
	if v.oversplit(sizes, anchor, t.depth) {
		return Finding{reason: oversplit, level: anchor}
	}
	v.sumUp(sizes, anchor, 0)
	return Finding{reason: accepted, level: anchor, inputs: v.store().census(sizes).Inputs}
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
