// Dumbbell counts against an adversary of its own: two rings that keep their
// members, joined by one link that moves in every round.
package main

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
)

func dumbbell(round adversary.Round, g *adversary.Graph) error {
	half := g.Nodes() / 2
	if g.Nodes()%2 != 0 || half < 3 {
		return fmt.Errorf("a dumbbell needs an even number of nodes from 6, not %d", g.Nodes())
	}
	for i := range half {
		g.Link(i, (i+1)%half)
		g.Link(half+i, half+(i+1)%half)
	}
	random := rand.New(rand.NewPCG(round.Seed, 0))
	g.Link(random.IntN(half), half+random.IntN(half))
	return nil
}

func main() {
	rejected := 0
	result, err := headcount.Run(context.Background(), headcount.Config{
		Nodes:           40,
		Protocol:        headcount.Adaptive,
		CustomAdversary: adversary.Func(dumbbell),
		Delta:           3,
		Seed:            1,
		Observers: []headcount.Observer{{Round: func(r *headcount.Round) error {
			if r.Verdict != nil && !r.Verdict.Accepted {
				rejected++
			}
			return nil
		}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %d in %d rounds, after %d estimates failed\n", result.Outcome, result.Count, result.Rounds, rejected)
}
