package historytree_test

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/headcount-adn/headcount/protocol"
)

// The reference for the wider model builds the whole history tree from the arcs, and
// so knows every true size. It reads each view from scratch, in every round, and
// shares no code with the machines.

type trueClass struct {
	id, level, size int
	leads           bool
	input           string
	parent          *trueClass
	heard           map[*trueClass]int
	outdegree       int
}

// A trueTree has the class of each node.
type trueTree struct {
	of      []*trueClass
	classes int
}

func newTrueTree(w world) *trueTree {
	t := new(trueTree)
	t.sort(w.n, func(node int) trueClass { return trueClass{leads: node < w.leaders, input: w.input(node)} })
	return t
}

// grow adds the level that some arcs make.
func (t *trueTree) grow(arcs []link) {
	above := t.of
	t.sort(len(above), func(node int) trueClass {
		parent := above[node]
		c := trueClass{level: parent.level + 1, leads: parent.leads, input: parent.input, parent: parent}
		c.heard = map[*trueClass]int{}
		for _, arc := range arcs {
			if arc[0] == node {
				c.outdegree++
			}
			if arc[1] == node {
				c.heard[above[arc[0]]]++
			}
		}
		return c
	})
}

// sort puts nodes with equal descriptions into one class.
func (t *trueTree) sort(n int, describe func(node int) trueClass) {
	t.of = nil
	for node := range n {
		c := new(describe(node))
		twin := slices.IndexFunc(t.of, func(d *trueClass) bool {
			return c.parent == d.parent && c.leads == d.leads && c.input == d.input &&
				c.outdegree == d.outdegree && maps.Equal(c.heard, d.heard)
		})
		if twin >= 0 {
			c = t.of[twin]
		} else {
			c.id = t.classes
			t.classes++
		}
		c.size++
		t.of = append(t.of, c)
	}
}

// A trueView has the classes that one class leads to, by level.
type trueView [][]*trueClass

func viewFrom(bottom *trueClass) trueView {
	v := make(trueView, bottom.level+1)
	v[bottom.level] = []*trueClass{bottom}
	for level := bottom.level; level > 0; level-- {
		var above []*trueClass
		for _, c := range v[level] {
			above = slices.AppendSeq(append(above, c.parent), maps.Keys(c.heard))
		}
		slices.SortFunc(above, func(a, b *trueClass) int { return a.id - b.id })
		v[level-1] = slices.Compact(above)
	}
	return v
}

type figures map[*trueClass]int

// flow returns what the classes of the next level show of u, given their sizes.
func (v trueView) flow(u *trueClass, sizes figures) (members, spoke, heard int) {
	for _, c := range v[u.level+1] {
		heard += sizes[c] * c.heard[u]
		if c.parent == u {
			members += sizes[c]
			spoke += sizes[c] * c.outdegree
		}
	}
	return members, spoke, heard
}

func (v trueView) floors() figures {
	floors := figures{v[len(v)-1][0]: 1}
	for _, level := range slices.Backward(v[:len(v)-1]) {
		for _, c := range level {
			members, spoke, heard := v.flow(c, floors)
			if floors[c] = members; heard > spoke {
				floors[c]++
			}
		}
	}
	return floors
}

// total adds up some classes.
func total(classes []*trueClass, sizes figures) (nodes, leaders int, inputs protocol.Tally) {
	inputs = protocol.Tally{}
	for _, c := range classes {
		nodes += sizes[c]
		if c.leads {
			leaders += sizes[c]
		}
		if c.input != "" {
			inputs[c.input] += sizes[c]
		}
	}
	return nodes, leaders, inputs
}

// accepts is the preprint's test of the estimate m, on the levels up to depth.
func (v trueView) accepts(m, depth, leaders int) bool {
	anchor, descendants := 0, figures{}
	for _, c := range v[depth] {
		descendants[c] = 1
	}
	for level := depth; level > 0; level-- {
		for _, u := range v[level-1] {
			if descendants[u], _, _ = v.flow(u, descendants); descendants[u] == 0 {
				return false
			}
		}
		if anchor == 0 && len(v[level]) == len(v[level-1]) {
			anchor = level
		}
	}
	if anchor == 0 || len(v[depth]) > m {
		return false
	}
	sizes := v.solve(anchor, leaders)
	if nodes, _, _ := total(v[anchor], sizes); nodes != m {
		return false
	}
	for _, level := range slices.Backward(v[:anchor]) {
		for _, u := range level {
			members, spoke, heard := v.flow(u, sizes)
			if sizes[u] = members; spoke != heard {
				return false
			}
		}
	}
	return !slices.ContainsFunc(v[anchor], func(c *trueClass) bool { return descendants[c] > sizes[c] })
}

// solve returns the sizes of a flat level, or nil unless they are positive whole numbers.
func (v trueView) solve(anchor, leaders int) figures {
	var rows [][]int64
	for _, u := range v[anchor-1] {
		var row []int64
		for _, c := range v[anchor] {
			_, spoke, heard := v.flow(u, figures{c: 1})
			row = append(row, int64(heard-spoke))
		}
		rows = append(rows, append(row, 0))
	}
	var led []int64
	for _, c := range v[anchor] {
		led = append(led, map[bool]int64{true: 1}[c.leads])
	}
	sizes := figures{}
	for i, size := range solveInFractions(append(rows, append(led, int64(leaders)))) {
		if !size.IsInt() || size.Sign() <= 0 {
			return nil
		}
		sizes[v[anchor][i]] = int(size.Num().Int64())
	}
	return sizes
}

// solveInFractions returns the solution of linear equations, or nil if there is not just one.
func solveInFractions(equations [][]int64) (solution []*big.Rat) {
	rows, unknowns := make([][]*big.Rat, len(equations)), len(equations[0])-1
	for i, equation := range equations {
		for _, a := range equation {
			rows[i] = append(rows[i], big.NewRat(a, 1))
		}
	}
	for j := range unknowns {
		at := slices.IndexFunc(rows[j:], func(row []*big.Rat) bool { return row[j].Sign() != 0 })
		if at < 0 {
			return nil
		}
		rows[j], rows[j+at] = rows[j+at], rows[j]
		for i, row := range rows {
			if i == j || row[j].Sign() == 0 {
				continue
			}
			factor := new(big.Rat).Quo(row[j], rows[j][j])
			for k := range row {
				row[k].Sub(row[k], new(big.Rat).Mul(factor, rows[j][k]))
			}
		}
	}
	for i, row := range rows {
		if i < unknowns {
			solution = append(solution, new(big.Rat).Quo(row[unknowns], row[i]))
		} else if row[unknowns].Sign() != 0 {
			return nil
		}
	}
	return solution
}

// checkClasses demands that two nodes show the same class just if they are in one.
func (t *trueTree) checkClasses(state func(node int) protocol.State) error {
	for u := range t.of {
		for v := range u {
			if same := state(u).Class == state(v).Class; same != (t.of[u] == t.of[v]) {
				return fmt.Errorf("nodes %d and %d show the same class: %t", u, v, same)
			}
		}
	}
	return nil
}
