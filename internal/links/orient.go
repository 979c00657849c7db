package links

import (
	"slices"

	"github.com/headcount-adn/headcount/adversary"
)

// An orienter makes every link one-way, and keeps the graph strongly connected.
//
// It searches depth first from node 0. The links of the search tree point to the
// root, and all others away from it. By Robbins' theorem that is enough unless the
// graph has a bridge. Then each leaf of the tree also gets an arc from the node that
// was found next, and the last leaf one from the root. That closes a cycle through
// all nodes, so that a path becomes a one-way ring.
//
// No degree passes Δ. A leaf has an arc out, so it has room for one in. The node
// after it has either an arc in, or only one out.
type orienter struct {
	found []int32 // each node's place in order, counted from 1
	order []int32
	stack []visit
	leaps []adversary.Link // the arcs that close the cycle
}

// A visit is a node on the path from the root.
type visit struct {
	node int32
	// unseen are the neighbours that the search has yet to look at.
	unseen []int32
	// parent is the node before, until its link has been passed over, and then -1.
	parent int32
	// low is the earliest place that a link from the node's subtree leads back to.
	low int32
}

func (o *orienter) apply(_ adversary.Round, picked, g *adversary.Graph) {
	o.found, o.order = append(o.found[:0], make([]int32, g.Nodes())...), o.order[:0]
	for root := range int32(g.Nodes()) {
		before := len(g.Links())
		if o.found[root] != 0 || !o.search(root, picked, g) {
			continue
		}
		closing := adversary.Link{U: root, V: o.order[len(o.order)-1]}
		if !slices.Contains(g.Links()[before:], closing) {
			o.leaps = append(o.leaps, closing)
		}
		for _, arc := range o.leaps {
			g.Link(int(arc.U), int(arc.V))
		}
	}
}

// search orients the component of root, and reports whether it has a bridge.
func (o *orienter) search(root int32, picked, g *adversary.Graph) (bridged bool) {
	o.leaps = o.leaps[:0]
	o.enter(root, -1, picked)
	for len(o.stack) > 0 {
		at := &o.stack[len(o.stack)-1]
		if len(at.unseen) == 0 {
			bridged = o.leave() || bridged
			continue
		}
		node, next := at.node, at.unseen[0]
		at.unseen = at.unseen[1:]
		switch {
		case next == at.parent:
			at.parent = -1
		case o.found[next] == 0:
			g.Link(int(next), int(node))
			if last := o.order[len(o.order)-1]; last != node {
				o.leaps = append(o.leaps, adversary.Link{U: next, V: last})
			}
			o.enter(next, node, picked)
		case o.found[next] <= o.found[node]:
			g.Link(int(next), int(node))
			at.low = min(at.low, o.found[next])
		}
	}
	return bridged
}

func (o *orienter) enter(node, parent int32, picked *adversary.Graph) {
	o.order = append(o.order, node)
	o.found[node] = int32(len(o.order))
	o.stack = append(o.stack, visit{node, picked.Neighbours(int(node)), parent, o.found[node]})
}

// leave ends the latest visit, and reports whether a bridge led to it.
func (o *orienter) leave() bool {
	done := o.stack[len(o.stack)-1]
	o.stack = o.stack[:len(o.stack)-1]
	if len(o.stack) == 0 {
		return false
	}
	parent := &o.stack[len(o.stack)-1]
	parent.low = min(parent.low, done.low)
	return done.low == o.found[done.node]
}
