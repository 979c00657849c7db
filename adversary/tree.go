package adversary

import (
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

var treeDefinition = Definition{
	Name:    "tree",
	Summary: "a random tree",
	New:     func() Adversary { return new(tree) },
	Links:   oneLinkEach,
	Shape:   protocol.Tree,
	Mixes:   true,
}

// tree takes the nodes in a random order, and hangs each from a random earlier
// one that has room for another link.
type tree struct {
	blind
	order lineup
	open  []twig // the nodes in the tree with a degree below Δ
}

// A twig has all that is known of a node in one place, so that hanging another
// from it misses the cache only once.
type twig struct {
	node, degree int32
	parent       int32 // the root is its own
}

func (t *tree) Pick(round Round, g *Graph) error {
	n := g.Nodes()
	random := seeded.Stream(round.Seed)
	// The leader takes any place, or it would always be the best linked.
	t.order.shuffleAll(n, &random)

	open, links := resize(t.open, n)[:1], g.extend(n-1)
	open[0] = twig{node: t.order[0], parent: t.order[0]}
	for i, node := range t.order[1:] {
		parent := &open[random.Below(len(open))]
		links[i] = Link{parent.node, node}
		leaf := twig{node: node, degree: 1, parent: parent.node}
		parent.degree++
		if int(parent.degree) >= round.Delta {
			*parent = leaf
		} else {
			open = append(open, leaf)
		}
	}
	t.open = open
	return nil
}
