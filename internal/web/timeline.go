package web

import (
	"fmt"
	"net/http"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/telemetry"
)

const (
	// A frame has the latest timelineRounds, and a download the latest tracedRounds.
	timelineRounds, tracedRounds = 6, 100
	// sampledNodes are timed in every round, and the others only for a viewer.
	sampledNodes = 24
)

// A timeline keeps the measurements of the latest rounds. It only copies them, and
// leaves the work on them to the viewers who ask.
type timeline struct {
	rounds    [timelineRounds]measured
	latencies latencies
	trace     telemetry.Timeline
	// latest is the latest round, and restarts the total after it.
	latest, restarts int64
}

// measured is one round as it was timed.
type measured struct {
	round   int64
	rewired bool
	timing  actors.Timing
	crashes int64
	// sample has the turns of the sampled nodes. all has those of every node, or none.
	sample, all []turn
	// published says that viewers may be reading the turns, so their memory cannot be reused.
	published bool
}

// A turn is an [actors.Span] that is small enough to keep for every node.
type turn struct {
	node int32
	// The nanoseconds from the release until the node woke, began its step, ended
	// it and arrived. Each counts from the one before, which keeps short ones exact.
	lengths             [4]float32
	crashed, held, down bool
}

func turnOf(s actors.Span, released time.Time) turn {
	t := turn{node: int32(s.Node), crashed: s.Crashed, held: s.Held, down: s.Down}
	from := released
	for i, until := range [...]time.Time{s.Woken, s.Stepping, s.Stepped, s.Arrived} {
		if until.After(from) {
			t.lengths[i], from = float32(until.Sub(from)), until
		}
	}
	return t
}

func newTimeline(plan *headcount.Plan) timeline {
	return timeline{trace: telemetry.Timeline{
		Title: fmt.Sprintf("headcount: %s, %d nodes, %s, scheduler %s", plan.Protocol, plan.Nodes, plan.Adversary,
			plan.Scheduler),
		Rounds: tracedRounds, Sample: telemetry.SampleNodes(plan.Nodes, sampledNodes, nil),
		Delays: plan.Jitter > 0 || plan.Stragglers > 0,
	}}
}

// observe must see every round. wanted says that a viewer may look at this one.
func (t *timeline) observe(r *headcount.Round, wanted bool) {
	m := &t.rounds[r.Rounds%timelineRounds]
	if m.published {
		*m = measured{}
	}
	m.round, m.rewired, m.timing, m.crashes = r.Rounds, r.Rewired, r.Timing, r.Restarts-t.restarts
	m.sample, m.all = m.sample[:0], m.all[:0]
	for _, span := range r.Spans {
		m.sample = append(m.sample, turnOf(span, r.Timing.Released))
	}
	if wanted {
		for span := range r.AllSpans() {
			if span.Arrived.IsZero() {
				break // the nodes are on workers, which time only the sample
			}
			m.all = append(m.all, turnOf(span, r.Timing.Released))
		}
	}
	t.latest, t.restarts = r.Rounds, r.Restarts
	t.latencies.add(r.Rounds, r.Timing.End.Sub(r.Timing.Start))
	t.trace.Observe(r, wanted)
}

// publish returns a copy that never changes.
func (t *timeline) publish() *timeline {
	for i := range t.rounds {
		t.rounds[i].published = true
	}
	return new(*t)
}

// read returns the latest rounds, oldest first, with a lane for the chosen node.
func (t *timeline) read(chosen int) (rounds []timedRound) {
	for round := max(1, t.latest-timelineRounds+1); round <= t.latest; round++ {
		rounds = append(rounds, t.rounds[round%timelineRounds].read(chosen, t.trace.Delays))
	}
	return rounds
}

// getTimeline sends the latest rounds that were timed, in the format of --timeline.
func getTimeline(w http.ResponseWriter, _ *http.Request, run *run) error {
	run.mu.Lock()
	t := run.timeline
	run.mu.Unlock()
	if t == nil || t.trace.Empty() {
		return refuse(http.StatusConflict, "no round has been timed yet; play one while a viewer has the timeline open")
	}
	w.Header().Set("Content-Type", "application/json")
	name := fmt.Sprintf("timeline-%d-nodes-round-%d.json", run.plan.Nodes, t.latest)
	w.Header().Set("Content-Disposition", `attachment; filename="`+name+`"`)
	_ = t.trace.Write(patientWriter{w}) // a client that has gone cannot be told
	return nil
}
