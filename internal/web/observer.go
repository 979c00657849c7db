package web

import (
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/telemetry"
)

const (
	// maxCatchUp is how much lost time a paced run may make up for. Timers are
	// too coarse to keep a high speed without any.
	maxCatchUp = 50 * time.Millisecond
	// unseenRace is how long a run races to a round before it shows those on the
	// way. A step back is then one change of the picture.
	unseenRace = 300 * time.Millisecond
	// A paced run lingers after a round that took at least slowRound, so that the
	// open barrier can be seen.
	slowRound, linger = 500 * time.Millisecond, 500 * time.Millisecond
)

// snapshotGap is the least time between snapshots. A large network has fewer.
func snapshotGap(nodes int) time.Duration {
	return min(max(time.Second/30, 20*time.Microsecond*time.Duration(nodes)), time.Second/2)
}

// An observer paces a run and takes its snapshots. Its fields belong to the
// goroutine that calls the run's observers.
type observer struct {
	run      *run
	stopped  <-chan struct{}
	live     *actors.Live
	history  *history
	meter    meter
	timeline timeline
	// timesAll says that every node is timed in the coming round.
	timesAll bool
	// released is when the latest round was due to begin.
	released time.Time
	// shown is the round of the latest snapshot, and nextShow when another is due.
	shown    int64
	nextShow time.Time
}

func newObserver(r *run, stopped <-chan struct{}) headcount.Observer {
	plan := r.plan
	o := &observer{
		run: r, stopped: stopped, history: newHistory(plan), meter: meter{timings: telemetry.NewMeter()},
		timeline: newTimeline(plan), shown: noRound,
	}
	return headcount.Observer{
		Attach: func(live *actors.Live) { o.live = live }, Start: o.start, Released: o.release, Round: o.observe,
		Sample: o.timeline.trace.Sample, TimeAll: func(int64) bool { return o.timesAll },
	}
}

func (o *observer) start(r *headcount.Round) error {
	o.history.observe(r)
	o.released = time.Now()
	o.run.mu.Lock()
	if o.run.live = o.live; o.run.transport.seeks() {
		o.nextShow = o.released.Add(unseenRace)
	}
	o.run.mu.Unlock()
	for o.wait(r) {
	}
	return nil
}

// release tells viewers of the round that begins, in case it is slow.
func (o *observer) release(r *headcount.Round) {
	released := release{round: r.Rounds, at: time.Now()}
	if n := o.run.plan.Nodes; n <= maxSentNodes && o.shown == r.Rounds-1 {
		released.Links = flatLinks(r.Graph)
		for node := range n {
			released.Sent = append(released.Sent, amount(r.Sent(node)))
		}
	}
	o.run.mu.Lock()
	o.run.released = released
	o.run.mu.Unlock()
}

func (o *observer) observe(r *headcount.Round) error {
	o.history.observe(r)
	o.meter.observe(r)
	o.timeline.observe(r, o.timesAll)
	run := o.run
	run.mu.Lock()
	sought := run.transport.seeks()
	run.transport.completed(r.Leader)
	t, disturbed := run.transport, run.disturbed
	run.disturbed = false
	run.mu.Unlock()

	if r.Last || disturbed || sought && !t.seeks() {
		o.show(r)
	}
	if r.Last {
		return nil
	}
	if t.speed != flatOut && r.Timing.End.Sub(r.Timing.Start) >= slowRound && run.plan.Nodes <= maxSentNodes {
		o.released = r.Timing.End.Add(linger - t.interval(r.Leader, run.plan, o.history.failed))
	}
	for o.wait(r) {
	}
	return nil
}

// wait blocks until the next round may begin, or else until the transport has
// moved, which it reports.
func (o *observer) wait(r *headcount.Round) (moved bool) {
	run := o.run
	run.mu.Lock()
	t, watched := run.transport, run.isTimed()
	run.mu.Unlock()
	interval := t.interval(r.Leader, run.plan, o.history.failed)
	o.live.Hurry(t.races())
	// Timing every node would slow a run that is flat out, and whose actors nobody looks at.
	hasTime := interval >= time.Second/100 || t.steps > 0
	o.timesAll = watched || hasTime || t.seeks() && t.until-t.round <= timelineRounds

	var timeUp <-chan time.Time
	now, due := time.Now(), o.released.Add(interval)
	if t.holds() {
		o.meter.rest()
		o.show(r)
		run.update(func() { run.held = run.transport.holds() })
	} else {
		if !now.Before(o.nextShow) || due.Sub(now) >= snapshotGap(run.plan.Nodes) {
			o.show(r)
		}
		if !due.After(now) || t.owes() {
			if o.released = due; now.Sub(due).Abs() > maxCatchUp {
				o.released = now
			}
			return false
		}
		timeUp = time.After(time.Until(due))
	}
	select {
	case <-run.moved:
		return true
	case <-timeUp:
		o.released = due
	case <-o.stopped:
	}
	return false
}

// show publishes the round, unless it has been already.
func (o *observer) show(r *headcount.Round) {
	if o.shown == r.Rounds {
		return
	}
	s, timeline := o.history.snapshot(r), o.timeline.publish()
	s.Concurrency = o.meter.read(r)
	if summary := o.run.plan.Network; summary != nil && summary.Snapshots > 1 {
		s.Clock = clockOf(o.run.order.config.Network, summary.Earliest, s)
	}
	o.shown, o.nextShow = r.Rounds, time.Now().Add(snapshotGap(o.run.plan.Nodes))
	o.run.update(func() {
		o.run.latest, o.run.timeline = s, timeline
		o.run.applyPending()
	})
}
