package adversary_test

import (
	"errors"
	"fmt"

	"github.com/headcount-adn/headcount/adversary"
)

func ExampleGraph_Seal() {
	g := adversary.NewGraph(4)
	g.Link(0, 1)
	g.Link(2, 3)
	fmt.Println(errors.Is(g.Seal(2), adversary.ErrDisconnected))

	g.Link(1, 2)
	fmt.Println(g.Seal(2), len(g.Neighbours(1)))
	// Output:
	// true
	// <nil> 2
}
