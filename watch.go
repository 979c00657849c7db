package headcount

import (
	"cmp"
	"fmt"
	"io"
	"net"
	"runtime/trace"

	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/internal/telemetry"
)

// Watch turns on metrics and traces. None of them changes the count, the rounds
// or the digest, but each costs some speed. A run that cannot begin writes
// nothing, and a write that fails makes the outcome [Failed].
type Watch struct {
	// Metrics serves Prometheus metrics at /metrics and profiles at
	// /debug/pprof/ to anyone who can reach it. A run that begins closes it as
	// it ends.
	Metrics net.Listener

	// Timeline receives Chrome trace-event JSON, for Perfetto, when the run
	// ends, however it does. It shows TimelineRounds rounds from TimelineFrom
	// on, by default the first 100. Rounds times lanes, of which there are
	// three more than nodes, may be at most 200,000.
	Timeline                     io.Writer
	TimelineFrom, TimelineRounds int64
	// TimelineNodes is how many nodes get a lane there, and regions in GoTrace:
	// the leader, some stragglers, and others spread evenly. The default is 32.
	TimelineNodes int

	// GoTrace receives a runtime trace of the rounds, with a region for each
	// stage. It ends with the round in which it passes 256 MiB. A process can
	// take only one such trace at a time.
	GoTrace io.Writer
}

const (
	defaultTimelineRounds = 100
	defaultTimelineNodes  = 32
	// The lanes of the rounds, the adversary and the barrier.
	fixedLanes = 3
	// Both limits keep a file small enough for its viewer.
	maxLaneRounds   = 200_000
	maxGoTraceBytes = 256 << 20
)

func (w Watch) window() (from, rounds int64) {
	return cmp.Or(w.TimelineFrom, 1), cmp.Or(w.TimelineRounds, defaultTimelineRounds)
}

func (w Watch) sampleSize(p *Plan) int {
	return min(cmp.Or(w.TimelineNodes, defaultTimelineNodes), p.Nodes)
}

func (w Watch) validate(p *Plan) error {
	from, rounds := w.window()
	lanes := int64(w.sampleSize(p) + fixedLanes)
	switch {
	case from < 0:
		return badSetting("timeline-from", "%d is negative; use 1 or more", from)
	case rounds < 0:
		return badSetting("timeline-rounds", "%d is negative; use 1 or more", rounds)
	case w.TimelineNodes < 0:
		return badSetting("timeline-nodes", "%d is negative; use 1 or more", w.TimelineNodes)
	case w.Timeline == nil:
	case p.MaxRounds > 0 && from > p.MaxRounds:
		return badSetting("timeline-from", "%d is past the last round; use 1 to %d", from, p.MaxRounds)
	case lanes > maxLaneRounds:
		return badSetting("timeline-nodes", "%d is too many; use at most %d", w.TimelineNodes, maxLaneRounds-fixedLanes)
	case rounds > maxLaneRounds/lanes && (p.MaxRounds == 0 || p.MaxRounds-from >= maxLaneRounds/lanes):
		return badSetting("timeline-rounds", "%d times %d lanes is above the limit of %d; use at most %d, or fewer --timeline-nodes",
			rounds, lanes, maxLaneRounds, maxLaneRounds/lanes)
	}
	return nil
}

func (p *Plan) openWatch() (attachments, error) {
	w := p.config.Watch
	if w.GoTrace != nil && trace.IsEnabled() {
		return nil, badSetting("go-trace", "needs the runtime's tracer, which this process is using already; trace one run at a time")
	}
	var all attachments
	if w.Metrics != nil {
		all = append(all, p.serveMetrics())
	}
	if w.Timeline == nil && w.GoTrace == nil {
		return all, nil
	}
	stragglers := p.faults().Stragglers
	sample := telemetry.SampleNodes(p.Nodes, w.sampleSize(p), stragglers)
	// Attachments finish in reverse, so the trace does not show the timeline being written.
	if w.Timeline != nil {
		all = append(all, p.keepTimeline(sample, stragglers))
	}
	if w.GoTrace != nil {
		all = append(all, p.takeGoTrace(sample))
	}
	return all, nil
}

func (p *Plan) serveMetrics() attachment {
	metrics := telemetry.NewMetrics()
	observer, done := metrics.Track(p.Nodes)
	stop := telemetry.Serve(p.config.Watch.Metrics, metrics)
	return attachment{observer, func(r Result) error {
		done(string(r.Outcome))
		return cannot("serve the metrics", stop())
	}}
}

func (p *Plan) keepTimeline(sample, stragglers []int) attachment {
	timeline := &telemetry.Timeline{
		Title:  fmt.Sprintf("headcount: %s, %d nodes, %s, scheduler %s", p.Protocol, p.Nodes, p.Adversary, p.Scheduler),
		Sample: sample, Stragglers: stragglers, Delays: p.Jitter > 0 || p.Stragglers > 0,
	}
	timeline.First, timeline.Rounds = p.config.Watch.window()
	return attachment{timeline.Observer(), func(r Result) error {
		if r.Outcome == "" {
			return nil
		}
		if timeline.Empty() {
			p.logger().Warn("the timeline is empty: the run ended before its window", zap.Int64("rounds", r.Rounds), zap.Int64("from", timeline.First))
		}
		return cannot("write the timeline", timeline.Write(p.config.Watch.Timeline))
	}}
}

func (p *Plan) takeGoTrace(sample []int) attachment {
	tracer := &telemetry.GoTrace{Out: p.config.Watch.GoTrace, Limit: maxGoTraceBytes, Sample: sample, Cut: func(round int64) {
		p.logger().Warn("the Go trace has reached its limit of 256 MiB, and ends here", zap.Int64("round", round))
	}}
	return attachment{tracer.Observer(), func(Result) error { return cannot("write the Go trace", tracer.Close()) }}
}

// cannot names what an error kept from being done, if there is one.
func cannot(what string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot %s: %w", what, err)
}
