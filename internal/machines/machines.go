// Package machines builds the state machines of the energy protocols, for a
// whole network or for the part that one worker hosts.
package machines

import (
	"github.com/headcount-adn/headcount/leader"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

// Incremental returns the machines of count nodes, starting at node first.
func Incremental(schedule protocol.Incremental, first, count int) []protocol.Machine[protocol.Signal] {
	return build(schedule, leader.NewIncremental, node.NewIncremental, first, count)
}

// Adaptive returns the machines of count nodes, starting at node first.
func Adaptive(schedule protocol.Adaptive, first, count int) []protocol.Machine[protocol.Signal] {
	return build(schedule, leader.NewAdaptive, node.NewAdaptive, first, count)
}

func build[S any](schedule S, newLeader, newNode func(S) protocol.Counter[protocol.Signal], first, count int) []protocol.Machine[protocol.Signal] {
	machines := make([]protocol.Machine[protocol.Signal], count)
	for i := range machines {
		if first+i == 0 {
			machines[i] = newLeader(schedule)
		} else {
			machines[i] = newNode(schedule)
		}
	}
	return machines
}
