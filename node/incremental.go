package node

import "github.com/headcount-adn/headcount/protocol"

// NewIncremental returns a non-leader of Milani and Mosteiro's protocol.
func NewIncremental(schedule protocol.Incremental) protocol.Counter[protocol.Signal] {
	return newSource(schedule, schedule.Delta)
}

// source is Algorithm 2: a node that gives its energy away.
type source struct {
	clock  protocol.Clock
	energy protocol.Energy // e
	delta  int             // Δ
	heard  protocol.Energy // e_max
	count  int             // halt, with the estimate that it announces
	carry  bool            // energy is kept from one estimate to the next
}

func newSource(schedule protocol.Schedule, delta int) *source {
	return &source{clock: protocol.NewClock(schedule), delta: delta, energy: protocol.Unit}
}

func (n *source) Broadcast() protocol.Signal {
	switch n.clock.Phase {
	case protocol.Collection:
		return protocol.Carrying(n.energy.Share(n.delta))
	case protocol.Verification:
		return protocol.Carrying(n.heard)
	default:
		return protocol.Halt(n.count)
	}
}

func (n *source) Step(inbox []protocol.Signal) (halted bool) {
	switch n.clock.Phase {
	case protocol.Collection:
		// Each neighbour took a share, as in Lemma 1. Algorithm 2 as printed
		// gives up one share in all, and so creates energy.
		n.energy -= protocol.Energy(len(inbox)) * n.energy.Share(n.delta)
		for _, signal := range inbox {
			n.energy += signal.Energy()
		}
	case protocol.Verification:
		for _, signal := range inbox {
			n.heard = max(n.heard, signal.Energy())
		}
	default:
		for _, signal := range inbox {
			n.count = max(n.count, signal.Count())
		}
	}
	return n.clock.Tick() && n.endPhase()
}

func (n *source) endPhase() (halted bool) {
	switch {
	case n.clock.Phase == protocol.Collection:
		n.heard = n.energy
	case n.clock.Phase == protocol.Verification:
	case n.count > 0:
		return true
	case n.carry:
		n.heard = 0
	default:
		n.energy, n.heard = protocol.Unit, 0
	}
	n.clock.Advance()
	return false
}

func (n *source) State() protocol.State {
	s := n.clock.State()
	s.Energy, s.Heard, s.Count = protocol.Total{}.Add(n.energy), n.heard, n.count
	return s
}

// Restore is the inverse of State: it rebuilds the node on another machine.
func (n *source) Restore(s protocol.State) {
	n.clock.Restore(s)
	n.energy, n.heard, n.count = protocol.Energy(s.Energy.Low), s.Heard, s.Count
}
