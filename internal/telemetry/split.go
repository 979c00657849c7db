package telemetry

import (
	"time"

	"github.com/headcount-adn/headcount/actors"
)

// A Split divides time into parts that never overlap. A moment in which several
// things go on belongs to the first of them here.
type Split struct {
	// Adversary is when the adversary actor picks, checks or hashes a graph,
	// whether or not nodes run beside it.
	Adversary time.Duration `json:"adversary_ns"`
	// Delivery lasts until the last node is handed the release. Nodes that have
	// theirs already step meanwhile, and in a pool that is all but the last.
	Delivery time.Duration `json:"delivery_ns"`
	// Waiting is the rest: for the last nodes to arrive at the barrier, and for
	// the adversary actor to learn of it.
	Waiting time.Duration `json:"waiting_ns"`
}

// Total returns the sum of the parts.
func (s Split) Total() time.Duration { return s.Adversary + s.Delivery + s.Waiting }

// splitRound divides the time from t.Start to t.End.
func splitRound(t actors.Timing) Split {
	t = ordered(t)
	return Split{
		Adversary: t.Released.Sub(t.Start) + t.Prepared.Sub(t.Posted),
		Delivery:  t.Posted.Sub(t.Released) + max(0, t.Delivered.Sub(t.Prepared)),
		Waiting:   min(t.End.Sub(t.Prepared), t.End.Sub(t.Delivered)),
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
