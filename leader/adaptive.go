package leader

import (
	"fmt"

	"github.com/headcount-adn/headcount/protocol"
)

// NewAdaptive returns the leader of the adaptive protocol. It keeps its energy
// from one estimate to the next, and uses an estimate only as an upper bound:
// the count is read off the energy.
func NewAdaptive(schedule protocol.Adaptive) protocol.Counter[protocol.Signal] {
	return &adaptive{sink: sink{clock: protocol.NewClock(schedule)}, schedule: schedule}
}

type adaptive struct {
	sink
	schedule protocol.Adaptive
}

func (l *adaptive) Step(inbox []protocol.Signal) (halted bool) {
	if !l.receive(inbox) {
		return false
	}
	switch {
	case l.clock.Phase == protocol.Collection:
	case l.clock.Phase == protocol.Verification:
		l.verify()
	case l.count > 0:
		return true
	default:
		l.heard = 0
	}
	l.clock.Advance()
	return false
}

// verify accepts if e_ℓ ≤ k-1 and no e_j > 1/2k. Then n ≤ k, so less than half
// a unit is still outside the leader, and rounding up gives n-1.
func (l *adaptive) verify() {
	threshold := l.schedule.Threshold(l.clock.Estimate)
	if !l.refuted(threshold) {
		others := l.energy.Ceil()
		l.accept(others+1, fmt.Sprintf("no node holds more than %.3g, so the leader's %.8g units round up to %d other nodes",
			threshold.Units(), l.energy.Units(), others))
	}
}
