package leader

import (
	"fmt"

	"github.com/headcount-adn/headcount/protocol"
)

// sink is the part of Algorithm 1 that the energy protocols share: what the
// leader does within a phase. They differ in what it does between phases.
type sink struct {
	clock   protocol.Clock
	energy  protocol.Total  // e_ℓ
	heard   protocol.Energy // the largest e_j of this verification phase
	count   int             // halt, with the size that it announces
	verdict *protocol.Verdict
}

// Broadcast is empty until there is a count to announce: a sink gives nothing.
func (l *sink) Broadcast() protocol.Signal { return protocol.Halt(l.count) }

// receive takes in one round and reports whether it was the last of its phase.
func (l *sink) receive(inbox []protocol.Signal) bool {
	for _, signal := range inbox {
		switch l.clock.Phase {
		case protocol.Collection:
			l.energy = l.energy.Add(signal.Energy())
		case protocol.Verification:
			l.heard = max(l.heard, signal.Energy())
		default:
		}
	}
	return l.clock.Tick()
}

// refuted applies the two tests that show an estimate to be too small, and
// rejects it if either does.
func (l *sink) refuted(threshold protocol.Energy) bool {
	k := l.clock.Estimate
	switch {
	case protocol.Whole(k - 1).Less(l.energy):
		l.reject("too-much-energy", "the leader collected %.6g units, more than the %d that the others would have had",
			l.energy.Units(), k-1)
	case l.heard > threshold:
		l.reject("energy-left", "a node still holds %.3g units, above the threshold of %.3g",
			l.heard.Units(), threshold.Units())
	default:
		return false
	}
	return true
}

func (l *sink) reject(reason, format string, figures ...any) {
	l.verdict = &protocol.Verdict{Estimate: l.clock.Estimate, Reason: reason, Detail: fmt.Sprintf(format, figures...)}
}

func (l *sink) accept(count int, detail string) {
	l.count = count
	l.verdict = &protocol.Verdict{Estimate: l.clock.Estimate, Accepted: true, Reason: "accepted", Detail: detail}
}

func (l *sink) State() protocol.State {
	s := l.clock.State()
	s.Energy, s.Heard, s.Count, s.Verdict = l.energy, l.heard, l.count, l.verdict
	s.High = float64(s.Estimate - 1)
	return s
}

// Restore is the inverse of State: it rebuilds the leader on another machine.
func (l *sink) Restore(s protocol.State) {
	l.clock.Restore(s)
	l.energy, l.heard, l.count, l.verdict = s.Energy, s.Heard, s.Count, s.Verdict
}
