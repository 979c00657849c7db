// Flooding spreads a rumour from the leader, and shows how long each adversary
// can keep it from the last node.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/headcount-adn/headcount"
)

// A rumour says whether its sender has heard.
type rumour bool

func (r rumour) Digest() uint64 { return r.Weight() }

// Weight has the starve adversary keep those who have not heard at the far end.
func (r rumour) Weight() uint64 {
	if r {
		return 0
	}
	return 1
}

// A gossip is one node. It never halts: it cannot know when all have heard.
type gossip struct {
	heard  rumour
	waited int // rounds until it heard
}

func (g *gossip) Broadcast() rumour { return g.heard }

func (g *gossip) Step(inbox []rumour) (halted bool) {
	if !g.heard {
		g.waited++
	}
	for _, r := range inbox {
		g.heard = g.heard || r
	}
	return false
}

func main() {
	for _, adversary := range []string{"random", "ring", "starve"} {
		nodes := make([]*gossip, 100)
		for i := range nodes {
			nodes[i] = &gossip{heard: i == 0}
		}
		cfg := headcount.Config{Adversary: adversary, Seed: 1, MaxRounds: 200}
		if _, err := headcount.Emulate(context.Background(), cfg, nodes); err != nil {
			log.Fatal(err)
		}
		last := 0
		for _, node := range nodes {
			last = max(last, node.waited)
		}
		fmt.Printf("%s: the last node heard in round %d\n", adversary, last)
	}
}
