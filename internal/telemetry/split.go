package telemetry

import (
	"time"

	"github.com/headcount-adn/headcount/actors"
)

// A Split divides time by what the run was held up by. The parts never overlap.
type Split struct {
	// Adversary is when no node could run: before the release, and after the
	// last arrival for as long as the adversary still hashes or picks ahead.
	Adversary time.Duration `json:"adversary_ns"`
	// Delivery lasts from the release until the last node is handed it. Nodes
	// that have theirs already step meanwhile.
	Delivery time.Duration `json:"delivery_ns"`
	// Waiting is the rest: for the last nodes to arrive at the barrier, and for
	// the adversary actor to learn of it.
	Waiting time.Duration `json:"waiting_ns"`
}

// Total returns the sum of the parts.
func (s Split) Total() time.Duration { return s.Adversary + s.Delivery + s.Waiting }

// SplitRound divides the time from t.Start to t.End.
func SplitRound(t actors.Timing) Split {
	t = ordered(t)
	overrun := max(0, t.Prepared.Sub(t.LastArrival))
	return Split{
		Adversary: t.Released.Sub(t.Start) + overrun,
		Delivery:  t.Delivered.Sub(t.Released),
		Waiting:   t.End.Sub(t.Delivered) - overrun,
	}
}

// barrierGap returns the time from the first arrival to the last.
func barrierGap(t actors.Timing) time.Duration {
	t = ordered(t)
	return t.LastArrival.Sub(t.FirstArrival)
}

// ordered puts the host's moments inside the round. Different goroutines read
// the clock for them, and a host may leave out one that it cannot know.
func ordered(t actors.Timing) actors.Timing {
	if t.LastArrival.IsZero() {
		t.LastArrival = t.End
	}
	t.LastArrival = clamp(t.LastArrival, t.Released, t.End)
	t.FirstArrival = clamp(t.FirstArrival, t.Released, t.LastArrival)
	if t.Delivered.IsZero() {
		t.Delivered = t.Posted
	}
	t.Delivered = clamp(t.Delivered, t.Released, t.LastArrival)
	return t
}

func clamp(t, earliest, latest time.Time) time.Time {
	switch {
	case t.Before(earliest):
		return earliest
	case t.After(latest):
		return latest
	}
	return t
}
