package telemetry

import (
	"slices"

	"github.com/headcount-adn/headcount/actors"
)

// A Timeline keeps a window of rounds, to write them as Chrome trace events. It
// writes nothing while the run lasts, since that would pull the rounds apart.
type Timeline struct {
	// Title names the run.
	Title string
	// First is the first round of the window, and Rounds its length.
	First, Rounds int64
	// Sample has the nodes that get a lane, and Stragglers those that are to be
	// marked as such. Both are sorted.
	Sample, Stragglers []int
	// Delays says that nodes are held back before they step.
	Delays bool

	kept []keptRound
	// crashes counts those in kept, and restarts those of the run so far.
	crashes  int
	restarts int64
}

// maxCrashes is how many crashes a timeline keeps of nodes that have no lane.
const maxCrashes = 20_000

// A keptRound never changes.
type keptRound struct {
	number int64
	timing actors.Timing
	// spans has the sample, and crashes the other nodes that crashed.
	spans, crashes []actors.Span
	// last reached the barrier last. It is nil unless every node was timed.
	last *actors.Span
	// leftOut counts the crashes that no span shows.
	leftOut int64
}

// Observer returns what fills the timeline with its window.
func (t *Timeline) Observer() actors.Observer {
	inWindow := func(round int64) bool { return round >= t.First && round-t.First < t.Rounds }
	return actors.Observer{Sample: t.Sample, TimeAll: inWindow, Round: func(r *actors.Round) error {
		t.Observe(r, inWindow(r.Rounds))
		return nil
	}}
}

// Observe must see every round, and keeps it if told to. Once the timeline has
// its Rounds, the oldest makes way. A copy of the Timeline stays as it was, so
// another goroutine may write the copy while the run goes on.
func (t *Timeline) Observe(r *actors.Round, keep bool) {
	restarts := r.Restarts - t.restarts
	t.restarts = r.Restarts
	if !keep {
		return
	}
	if int64(len(t.kept)) == t.Rounds {
		t.crashes -= len(t.kept[0].crashes)
		t.kept = t.kept[1:]
	}
	round := keptRound{number: r.Rounds, timing: r.Timing}
	var last actors.Span
	for span := range r.AllSpans() {
		if span.Arrived.After(last.Arrived) {
			last = span
		}
		switch {
		case has(t.Sample, span.Node):
			round.spans = append(round.spans, span)
		case span.Crashed && t.crashes < maxCrashes:
			round.crashes = append(round.crashes, span)
			t.crashes++
		default:
			continue
		}
		if span.Crashed {
			restarts--
		}
	}
	if !last.Arrived.IsZero() { // it is, for nodes on workers
		round.last = &last
	}
	round.leftOut = max(0, restarts)
	t.kept = append(t.kept, round)
}

func has(sorted []int, node int) bool {
	_, found := slices.BinarySearch(sorted, node)
	return found
}

// Empty reports whether the run has yet to reach the window.
func (t *Timeline) Empty() bool { return len(t.kept) == 0 }

// CrashesLeftOut counts the crashes in its rounds that the timeline does not show.
func (t *Timeline) CrashesLeftOut() (crashes int64) {
	for _, round := range t.kept {
		crashes += round.leftOut
	}
	return crashes
}
