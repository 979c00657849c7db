package leader

import (
	"fmt"

	"github.com/headcount-adn/headcount/protocol"
)

// NewIncremental returns the leader of Milani and Mosteiro's protocol.
func NewIncremental(schedule protocol.Incremental) protocol.Counter[protocol.Signal] {
	l := &incremental{sink: sink{clock: protocol.NewClock(schedule)}, schedule: schedule}
	l.threshold = schedule.Threshold(l.clock.Estimate)
	return l
}

// incremental is Algorithm 1.
type incremental struct {
	sink
	schedule  protocol.Incremental
	threshold protocol.Energy // 1/k^c
}

func (l *incremental) Step(inbox []protocol.Signal) (halted bool) {
	if len(inbox) == 0 && l.inFirstRound() {
		l.clock.Estimate = 1
		l.accept(1, "the leader has no neighbour, so it is alone")
		return true
	}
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
		l.energy, l.heard = protocol.Total{}, 0
	}
	l.clock.Advance()
	l.threshold = l.schedule.Threshold(l.clock.Estimate)
	return false
}

func (l *incremental) inFirstRound() bool {
	return l.verdict == nil && l.clock.Phase == protocol.Collection && l.clock.Elapsed == 0
}

// verify computes IsCorrect: k-1-1/k^c ≤ e_ℓ ≤ k-1, and no e_j > 1/k^c.
func (l *incremental) verify() {
	k := l.clock.Estimate
	if l.energy.Add(l.threshold).Less(protocol.Whole(k - 1)) {
		l.reject("too-little-energy", "the leader collected %.6g units, short of %d by more than %.3g",
			l.energy.Units(), k-1, l.threshold.Units())
	} else if !l.refuted(l.threshold) {
		l.accept(k, fmt.Sprintf("the leader collected %.6g of %d units, and no node holds more than %.3g",
			l.energy.Units(), k-1, l.threshold.Units()))
	}
}

func (l *incremental) State() protocol.State {
	s := l.sink.State()
	s.Low = max(0, s.High-l.threshold.Units())
	return s
}

func (l *incremental) Restore(s protocol.State) {
	l.sink.Restore(s)
	l.threshold = l.schedule.Threshold(s.Estimate)
}
