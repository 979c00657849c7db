package adversary

import (
	"slices"

	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// An Adversary picks links. It serves one run, and is never called concurrently.
type Adversary interface {
	// Pick adds the links of a round to g, which is empty. It must not keep g,
	// and must take all randomness from round.Seed. An error ends the run.
	Pick(round Round, g *Graph) error
}

// Func is an [Adversary] made of one function.
type Func func(round Round, g *Graph) error

// Pick calls f.
func (f Func) Pick(round Round, g *Graph) error { return f(round, g) }

// Oblivious marks an adversary that does not read the broadcasts. It is asked
// for each graph a round early, while the nodes compute, and so may be asked
// for one that is never used.
type Oblivious interface {
	Adversary
	// Oblivious is never called.
	Oblivious()
}

// A Round is what an adversary knows when it picks.
type Round struct {
	// Number counts rounds from 1. It skips those that keep their links.
	Number int64
	// Delta is the largest degree allowed.
	Delta int
	// Seed is drawn from the seed of the run, anew for each round.
	Seed uint64
	// Model is what the links are held to. See [Definition.Works].
	Model protocol.Model
	// Broadcasts is nil for an [Oblivious] adversary.
	Broadcasts Broadcasts
}

// Broadcasts are the messages that the nodes have handed in for a round.
type Broadcasts interface {
	// Message returns the broadcast of a node, or nil if it has halted.
	Message(node int) protocol.Message
	// Weight returns the weight of that message, or 0, without allocating.
	Weight(node int) uint64
}

// blind is embedded by the built-in adversaries that are [Oblivious].
type blind struct{}

func (blind) Oblivious() {}

// lineup is an order of the nodes with the leader first.
type lineup []int32

// shuffle draws a new order for n nodes.
func (l *lineup) shuffle(n int, seed uint64) {
	order := resize(*l, n)
	for i := range order {
		order[i] = int32(i)
	}
	seeded.Shuffle(seeded.Stream(seed), order[1:])
	*l = order
}

// shuffleAll is shuffle with the leader in any place.
func (l *lineup) shuffleAll(n int, random *seeded.Stream) {
	l.shuffle(n, random.Uint64())
	order, place := *l, random.Below(n)
	order[0], order[place] = order[place], order[0]
}

// link joins each node to the next.
func (l lineup) link(g *Graph) {
	links := g.extend(len(l) - 1)
	for i := range links {
		links[i] = Link{l[i], l[i+1]}
	}
}

// resize returns a slice of n elements with any contents, reusing s if it can.
func resize[S ~[]T, T any](s S, n int) S {
	return slices.Grow(s[:0], n)[:n]
}

// zeroed is resize with every element set to zero.
func zeroed[S ~[]T, T any](s S, n int) S {
	s = resize(s, n)
	clear(s)
	return s
}
