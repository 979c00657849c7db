package node

import "github.com/headcount-adn/headcount/protocol"

// NewAdaptive returns a non-leader of the adaptive protocol. It is Algorithm 2
// on another schedule, except that its energy is set only once, so that no
// round of collection is wasted on an estimate that fails.
func NewAdaptive(schedule protocol.Adaptive) protocol.Counter[protocol.Signal] {
	n := newSource(schedule, schedule.Delta)
	n.carry = true
	return n
}
