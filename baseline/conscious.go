package baseline

import (
	"github.com/headcount-adn/headcount/protocol"
)

// A descender is a node of conscious. It runs degree-bound, and then tries the
// estimates K, K-1, ... by draining energy into the leader. No estimate above n
// can pass, so the first one that does is n, provided that τ is long enough.
type descender struct {
	bounder  bounder
	schedule protocol.Incremental // for τ(k)

	k         int // the estimate, or 0 while degree-bound runs
	timer     timer
	energy    protocol.Energy // what a non-leader holds
	collected protocol.Total  // what the leader holds
	count     int
	verdict   *protocol.Verdict
}

func newDescender(k protocol.Knowledge) *descender {
	return &descender{bounder: *newBounder(k), schedule: protocol.Incremental{Delta: k.Delta, C: k.C, Tau: k.Tau}}
}

func (d *descender) Broadcast() word {
	switch {
	case d.k == 0:
		return d.bounder.Broadcast()
	case d.timer.phase == protocol.Collection:
		return sharing(d.energy.Share(d.schedule.Delta))
	default:
		return halt(d.count)
	}
}

func (d *descender) Step(inbox []word) (halted bool) {
	switch {
	case d.k == 0:
		return d.bounder.Step(inbox) && d.try(d.bounder.bound)
	case d.timer.phase == protocol.Collection:
		d.collect(inbox)
		if d.timer.tick() {
			d.judge()
			d.timer.start(protocol.Notification, int64(d.k))
		}
		return false
	default:
		d.count = max(d.count, announced(inbox))
		return d.timer.tick() && (d.count > 0 || d.try(d.k-1))
	}
}

// try begins the work on the estimate k. The estimate 1 needs none.
func (d *descender) try(k int) (halted bool) {
	if d.k = k; k == 1 {
		d.count = 1
		d.timer.start(protocol.Notification, 0)
		if d.bounder.leads {
			d.verdict = verdict(1, accepted, "no larger size is left, so the leader is alone")
		}
		return true
	}
	if d.collected = (protocol.Total{}); !d.bounder.leads {
		d.energy = protocol.Unit
	}
	d.timer.start(protocol.Collection, d.schedule.Rounds(k, protocol.Collection))
	return false
}

// collect is a round of collection, as in the incremental protocol.
func (d *descender) collect(inbox []word) {
	if d.bounder.leads {
		for _, w := range inbox {
			d.collected = d.collected.Add(w.share())
		}
		return
	}
	d.energy -= protocol.Energy(len(inbox)) * d.energy.Share(d.schedule.Delta)
	for _, w := range inbox {
		d.energy += w.share()
	}
}

// judge accepts k if the leader holds more than the k-2 units that a smaller
// network could have given it.
func (d *descender) judge() {
	switch {
	case !d.bounder.leads:
	case protocol.Whole(d.k - 2).Less(d.collected):
		d.count = d.k
		d.verdict = verdict(d.k, accepted, "the leader collected %.6g units, more than %d", d.collected.Units(), d.k-2)
	default:
		d.verdict = verdict(d.k, "too-little-energy", "the leader collected %.6g units, and needs more than %d", d.collected.Units(), d.k-2)
	}
}

func (d *descender) State() protocol.State {
	if d.k == 0 {
		s := d.bounder.State()
		s.Count = 0 // a bound is no count
		return s
	}
	s := d.timer.state(d.k)
	s.Energy, s.Count, s.Verdict, s.Own = d.collected.Add(d.energy), d.count, d.verdict, d
	if d.bounder.leads {
		s.Low, s.High = float64(max(0, d.k-2)), float64(d.k-1)
	}
	return s
}

// Show implements [protocol.Shower].
func (d *descender) Show() []protocol.Value {
	return []protocol.Value{units("energy", d.collected.Add(d.energy).Units())}
}
