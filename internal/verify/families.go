package verify

import (
	"math/bits"
	"slices"

	"github.com/headcount-adn/headcount/internal/seeded"
)

// dice are the random choices of a job. They use only integers, so that a seed gives
// the same search on every CPU.
type dice struct{ seeded.Stream }

func (d *dice) oneIn(n int) bool { return d.Below(n) == 0 }

// upTo returns a number from 1 to most, with every order of magnitude as likely.
func (d *dice) upTo(most int) int {
	most = max(most, 1)
	least := 1 << d.Below(bits.Len(uint(most)))
	return least + d.Below(min(least, most-least+1))
}

func identityOrder(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

func (d *dice) order(n int) []int {
	order := identityOrder(n)
	seeded.Shuffle(seeded.Stream(d.Uint64()), order)
	return order
}

// A breeder makes networks of one space.
//
// Graphs that are drawn afresh in every round mix the nodes, and so help them. A
// hostile network keeps an order of the nodes, and changes it seldom and little.
// Its first nodes learn fast, while the last stay hidden at the far end.
type breeder struct {
	space
	*dice
	// horizon is about the number of rounds that a run takes.
	horizon int
	// sparse asks for trees. A link more can only help news to travel, in most protocols.
	sparse bool
	// led says that node 0 is a leader, and so mostly belongs at the near end.
	led bool
}

// fresh draws a network.
func (b *breeder) fresh() network {
	order := b.order(b.nodes)
	if b.led && !b.oneIn(3) {
		at := slices.Index(order, 0)
		order[0], order[at] = order[at], order[0]
	}
	if b.oneIn(4) {
		return b.retreating(order)
	}
	return b.continuing(order)
}

// retreating draws a network in which news of the last nodes reaches just one more node
// in each round, and so the first node as late as can be. The nodes that have not
// heard it yet are linked in any way.
func (b *breeder) retreating(order []int) network {
	near, restless := b.nodes-b.upTo(b.nodes/4), b.upTo(8)
	var phases []phase
	for ; near > 1; near-- {
		next := b.path(order)
		if len(phases) == 0 || b.oneIn(restless) {
			b.sparse = b.oneIn(3)
			next = b.parted(order, near)
		}
		phases = append(phases, phase{next, 1})
	}
	return b.continuing(order).after(b.thin(phases))
}

// continuing draws a network that begins with the nodes in this order.
func (b *breeder) continuing(order []int) network {
	horizon := max(b.horizon/b.model.Period(), 1)
	count, longest, restless := b.upTo(b.upTo(64)+2), b.upTo(horizon), b.upTo(16)
	if !b.oneIn(3) {
		longest = max(horizon/count, 1)
	}
	var phases []phase
	for len(phases) < count && length(phases) < horizon {
		phases = append(phases, phase{b.shape(order), b.lasting(longest)})
		if b.oneIn(restless) {
			b.disturb(order)
		}
	}
	looped := 1
	if b.oneIn(3) {
		looped = b.upTo(len(phases))
	}
	head, loop := phases[:len(phases)-looped], phases[len(phases)-looped:]
	if looped == 1 {
		loop[0].rounds = 1
	}
	return network{head: b.thin(head), loop: b.thin(loop)}
}

// lasting draws the length of a phase: as likely a brief one as one near the longest.
func (b *breeder) lasting(longest int) int {
	if b.oneIn(2) {
		return b.upTo(longest)
	}
	return 1 + b.Below(2*longest)
}

func (b *breeder) disturb(order []int) {
	i, j := b.Below(b.nodes), b.Below(b.nodes)
	i, j = min(i, j), max(i, j)
	switch b.Below(5) {
	case 0:
		order[i], order[j] = order[j], order[i]
	case 1:
		slices.Reverse(order[i : j+1])
	case 2:
		slices.Reverse(order[min(i, 1):])
	case 3: // one node moves to the far end
		slices.Reverse(order[i:])
		slices.Reverse(order[i : b.nodes-1])
	default:
		seeded.Shuffle(seeded.Stream(b.Uint64()), order[min(i, 1):j+1])
	}
}

// shape draws a connected graph. The order is cut into a near part and a far part,
// each of which is a tree of some kind, perhaps with further links. That gives paths,
// rings, stars, spiders, brooms, lollipops, barbells and cliques.
func (b *breeder) shape(order []int) graph {
	if b.model.Directed && b.oneIn(2) {
		return b.oneWay(order)
	}
	near := b.nodes
	switch b.Below(3) {
	case 0:
		near -= b.upTo(b.nodes) - 1
	case 1:
		near -= b.Below(b.nodes)
	}
	return b.parted(order, near)
}

// parted draws a graph in which only the last of the near nodes is linked to far ones.
func (b *breeder) parted(order []int, near int) graph {
	d, plainTail := b.draft(""), !b.oneIn(4)
	b.tree(d, order[:near], b.oneIn(3))
	b.tree(d, order[near-1:], plainTail)
	b.thicken(d, order[:near])
	if !plainTail {
		b.thicken(d, order[near-1:])
	}
	return b.connect(d.graph(), nil, b.dice)
}

func (b *breeder) path(order []int) graph {
	d := b.draft("")
	b.tree(d, order, true)
	return d.graph()
}

// tree links each node to an earlier one.
func (b *breeder) tree(d *draft, order []int, path bool) {
	kind, legs, branch := b.Below(4), 1+b.upTo(b.delta-1), 1+b.upTo(len(order)/2)
	for i := 1; i < len(order); i++ {
		parent := 0 // a star, as far as Δ allows
		switch {
		case path:
			parent = i - 1
		case kind == 0:
			parent = b.Below(i)
		case kind == 1:
			parent = max(i-legs, 0)
		case kind == 2 && i != branch && (i > branch || b.delta == 2): // short legs, and one long one
			parent = i - 1
		}
		for parent < i && !d.join(order[parent], order[i]) {
			parent++
		}
	}
}

// thicken may close a ring, add a few links, or add all that fit.
func (b *breeder) thicken(d *draft, order []int) {
	size := len(order)
	if b.sparse {
		return
	}
	switch b.Below(6) {
	case 0:
		d.join(order[0], order[size-1])
	case 1:
		for range b.upTo(2 * size) {
			d.join(order[b.Below(size)], order[b.Below(size)])
		}
	case 2, 3:
		for i, u := range order {
			for _, v := range order[:i] {
				d.join(u, v)
			}
		}
	}
}

// oneWay draws a ring of arcs in either direction, with some more arcs that all run
// against it. News can then be fast one way and slow the other.
func (b *breeder) oneWay(order []int) graph {
	order = slices.Clone(order)
	if b.oneIn(2) {
		slices.Reverse(order)
	}
	d := b.draft(b.ring(order))
	for range b.upTo(b.nodes*b.nodes) - 1 {
		i, j := b.Below(b.nodes), b.Below(b.nodes)
		d.add(order[max(i, j)], order[min(i, j)])
	}
	return d.graph()
}

// thin gives each connected graph the T rounds that the model allows it. Its links
// all come in one of them, or each in its own.
func (b *breeder) thin(phases []phase) (thinned []phase) {
	period := b.model.Period()
	if period == 1 {
		return join(phases)
	}
	turn, scattered := period-1, b.oneIn(2)
	for _, p := range phases {
		rounds := make([][]link, period)
		for l := range p.graph.links {
			if scattered {
				turn = b.Below(period)
			}
			rounds[turn] = append(rounds[turn], l)
		}
		block := make([]graph, period)
		for i, links := range rounds {
			block[i] = graphOf(links)
		}
		thinned = append(thinned, phasesOf(slices.Repeat(block, p.rounds))...)
	}
	return join(thinned)
}
