package verify

import (
	"slices"
)

// mutate returns a network that is like the parent's. It may need repair.
func (b *breeder) mutate(parent *specimen) network {
	w := parent.network
	for range b.upTo(3) {
		w = b.mutateOnce(w, b.moment(parent))
	}
	return w
}

// moment draws how many rounds of a run stay as they are. What matters most is often
// at the start, or just before a node decides.
func (b *breeder) moment(parent *specimen) int {
	switch b.Below(4) {
	case 0:
		return b.upTo(parent.rounds) - 1
	case 1:
		return parent.decided - b.upTo(parent.decided)
	case 2:
		return b.Below(parent.rounds)
	}
	start, end := 0, 0
	for _, p := range parent.head[:b.Below(len(parent.head)+1)] {
		end += p.rounds
		if end < parent.rounds {
			start = end
		}
	}
	return start
}

// mutateOnce changes a stretch of rounds, or all rounds, after the first so many.
func (b *breeder) mutateOnce(w network, kept int) network {
	before, rest := w.cut(kept)
	current, span := rest.phases()[0], b.upTo(b.horizon)
	if len(rest.head) > 0 && b.oneIn(2) {
		span = current.rounds
	}
	stretch, later := rest.cut(span)
	hold := func(g graph) []phase { return []phase{{g, span}} }

	switch b.Below(12) {
	case 0:
		return later.after(before)
	case 1:
		return rest.after(before, stretch)
	case 2:
		return later.after(before, hold(current.graph))
	case 3:
		return later.after(before[:max(len(before)-1, 0)], stretch, before[max(len(before)-1, 0):])
	case 4:
		return later.after(before, hold(b.shape(b.distanceOrder(current.graph))))
	case 5:
		return rest.after(before, hold(b.shape(b.distanceOrder(current.graph))))
	case 6:
		tail := b.continuing(b.distanceOrder(current.graph))
		tail.seed = w.seed
		return tail.after(before)
	case 7:
		return network{before, stretch, w.seed}
	case 8:
		return rest.change(b.edit()).after(before)
	case 9:
		return rest.after(changePhases(before, b.edit()))
	}
	return later.after(before, changePhases(stretch, b.edit()))
}

// edit draws one small change, which can be made to many graphs.
func (b *breeder) edit() func(graph) graph {
	u, v, choice := b.Below(b.nodes), b.Below(b.nodes), b.Below(1<<16)
	dropOne := func(d *draft) {
		if len(d.links) > 0 {
			d.remove(choice % len(d.links))
		}
	}
	touches := func(l link) bool { return int(l.u) == u || int(l.v) == u }
	kind := b.Below(6)
	return func(g graph) graph {
		d := b.draft(g)
		switch kind {
		case 0:
			d.add(u, v)
		case 1:
			dropOne(d)
		case 2:
			dropOne(d)
			d.add(u, v)
		case 3: // u becomes a leaf of v
			for i, l := range slices.Backward(d.links) {
				if touches(l) {
					d.remove(i)
				}
			}
			d.join(u, v)
		default:
			return b.rename(g, swapping(u, v))
		}
		return d.graph()
	}
}

func swapping(u, v int) func(int) int {
	return func(node int) int {
		switch node {
		case u:
			return v
		case v:
			return u
		}
		return node
	}
}

// distanceOrder returns the nodes by their distance from node 0 or from another.
func (b *breeder) distanceOrder(g graph) []int {
	root := 0
	if b.oneIn(2) {
		root = b.Below(b.nodes)
	}
	return b.breadthFirst(g, root, b.order(b.nodes))
}

// breadthFirst returns all nodes, those nearest to the root first. Ties, and nodes
// that cannot be reached, keep the order that is given.
func (s space) breadthFirst(g graph, root int, ties []int) []int {
	r, order, seen := s.reachOf(g), []int{root}, uint64(1)<<root
	visit := func(nodes uint64) {
		for _, node := range ties {
			if (nodes&^seen)>>node&1 == 1 {
				order, seen = append(order, node), seen|1<<node
			}
		}
	}
	for i := 0; i < len(order); i++ { //nolint:intrange // the order grows
		visit(r.to[order[i]])
	}
	visit(s.everyone())
	return order
}

// cross returns the first rounds of one network, and the later rounds of another.
func (b *breeder) cross(first, second *specimen) network {
	kept := b.moment(first)
	before, _ := first.cut(kept)
	_, rest := second.cut(kept)
	rest.seed = first.seed
	return rest.after(before)
}

// adopt turns a network of another space into one of this. A node that is missing
// is added as a leaf, of the node that is farthest from node 0 or of any.
func (b *breeder) adopt(w network, from space) network {
	for ; from.nodes > b.nodes; from.nodes-- {
		w = from.without(w, 1+b.Below(from.nodes-1))
	}
	for ; from.nodes < b.nodes; from.nodes++ {
		ties, anywhere := b.order(from.nodes), b.oneIn(3)
		w = w.change(func(g graph) graph {
			d, host := b.draft(g), ties[0]
			if !anywhere {
				host = from.breadthFirst(g, 0, ties)[from.nodes-1]
			}
			d.join(host, from.nodes)
			return d.graph()
		})
	}
	return b.fit(w, b.dice)
}
