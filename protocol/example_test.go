package protocol_test

import (
	"fmt"

	"github.com/headcount-adn/headcount/leader"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

// Machines need no actors. Here two of them share one link in a plain loop.
func ExampleMachine() {
	schedule := protocol.Adaptive{Delta: 1}
	a, b := leader.NewAdaptive(schedule), node.NewAdaptive(schedule)
	rounds := 0
	for halted := false; !halted; rounds++ {
		fromA, fromB := a.Broadcast(), b.Broadcast()
		a.Step([]protocol.Signal{fromB})
		halted = b.Step([]protocol.Signal{fromA})
	}
	fmt.Println(a.State().Count, b.State().Count, "after", rounds, "rounds")
	// Output: 2 2 after 20 rounds
}
