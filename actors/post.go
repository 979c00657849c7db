package actors

import (
	"slices"
	"sync/atomic"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/parallel"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// post holds the broadcasts and links of the round in flight, and makes the
// inboxes from them. It does not change while nodes run.
type post[M protocol.Message] struct {
	graph      *adversary.Graph
	broadcasts []M
	order      uint64 // seeds the order of this round's inboxes
	silent     []bool // the nodes that halted before this round; nil while none has
	halted     int
}

// turnOver takes in the broadcasts that the nodes wrote into r, and gives r the
// old ones to be overwritten.
func (p *post[M]) turnOver(r *Release[M], halted int, order uint64) {
	p.broadcasts, r.Next = r.Next, p.broadcasts
	p.order = order
	if halted != p.halted {
		p.halted, p.silent = halted, append(p.silent[:0], r.Halted...)
	}
}

func (p *post[M]) running(node int) bool { return p.silent == nil || !p.silent[node] }

// Gather implements [Mail]. The shuffle keeps a place in an inbox from naming a
// neighbour from one round to the next.
func (p *post[M]) Gather(first int, inboxes [][]M, buffer []M) []M {
	// The copying has a loop of its own, without a branch that depends on a
	// degree, so that its cache misses overlap.
	graph, broadcasts := p.graph, p.broadcasts
	senders := graph.Adjacent(first, first+len(inboxes))
	buffer = slices.Grow(buffer[:0], len(senders))[:len(senders)]
	for i, sender := range senders {
		buffer[i] = broadcasts[sender]
	}
	rest, order := buffer, seeded.Stream(p.order)
	for i := range inboxes {
		neighbours := graph.Neighbours(first + i)
		inbox := rest[:len(neighbours):len(neighbours)]
		rest = rest[len(neighbours):]
		if p.silent != nil {
			inbox = p.dropSilent(inbox, neighbours)
		}
		if random := order.Fork(first + i); len(inbox) == 2 {
			// The same shuffle for the commonest degree, with no store that has
			// to wait for a random address.
			last := random.Below(2) & 1
			inbox[0], inbox[1] = inbox[last^1], inbox[last]
		} else {
			seeded.Shuffle(random, inbox)
		}
		inboxes[i] = inbox
	}
	return buffer
}

// prefetch brings the broadcasts into this core's cache, if they fit, by copying them
// in order. Gather would fetch them from the other cores at random, which is slower.
func (p *post[M]) prefetch(scratch []M) []M {
	const cached = 1 << 14
	if len(p.broadcasts) > cached {
		return scratch
	}
	return append(scratch[:0], p.broadcasts...)
}

// dropSilent removes the slots of the senders that have halted.
func (p *post[M]) dropSilent(inbox []M, senders []int32) []M {
	kept := 0
	for i, sender := range senders {
		if inbox[kept] = inbox[i]; !p.silent[sender] {
			kept++
		}
	}
	return inbox[:kept:kept]
}

// Message implements [adversary.Broadcasts].
func (p *post[M]) Message(node int) protocol.Message {
	if !p.running(node) {
		return nil
	}
	return p.broadcasts[node]
}

// Weight implements [adversary.Broadcasts].
func (p *post[M]) Weight(node int) uint64 {
	if !p.running(node) {
		return 0
	}
	return p.broadcasts[node].Weight()
}

// messages returns how many are delivered in this round.
func (p *post[M]) messages() int64 {
	if p.silent == nil {
		return int64(len(p.graph.Adjacent(0, p.graph.Nodes())))
	}
	var messages int64
	for _, link := range p.graph.Links() {
		if !p.silent[link.U] && !p.silent[link.V] {
			messages++
		}
	}
	if p.graph.Directed() {
		return messages
	}
	return 2 * messages
}

// outdegrees returns how many running nodes each node's arcs lead to, reusing counts.
func (p *post[M]) outdegrees(counts []int) []int {
	counts = append(counts[:0], make([]int, p.graph.Nodes())...)
	for _, arc := range p.graph.Links() {
		if p.running(int(arc.V)) {
			counts[arc.U]++
		}
	}
	return counts
}

// digest returns a hash of who broadcast what.
// It is a sum, so it is the same on any number of cores.
func (p *post[M]) digest() uint64 {
	const nodesPerCore = 1 << 16
	if parallel.Parts(len(p.broadcasts), nodesPerCore) == 1 {
		return p.digestOf(0, len(p.broadcasts)) // without allocating a closure
	}
	var sum atomic.Uint64
	parallel.For(len(p.broadcasts), nodesPerCore, func(first, end int) { sum.Add(p.digestOf(first, end)) })
	return sum.Load()
}

func (p *post[M]) digestOf(first, end int) (sum uint64) {
	for i, message := range p.broadcasts[first:end] {
		if node := first + i; p.running(node) {
			sum += seeded.Mix(message.Digest(), uint64(node))
		}
	}
	return sum
}
