package headcount

import (
	"cmp"
	"fmt"
	"io"
	"net"
	"runtime/trace"

	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/settings"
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
	// three more than nodes, may be at most 200,000. Besides, it has each round's
	// last node, and up to 20,000 crashes of nodes that have no lane.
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

func (w Watch) sampleSize(nodes int) int {
	return min(cmp.Or(w.TimelineNodes, defaultTimelineNodes), nodes)
}

// validate checks w for a run of so many nodes, and at most maxRounds unless that is 0.
func (w Watch) validate(nodes int, maxRounds int64) error {
	from, rounds := w.window()
	lanes := int64(w.sampleSize(nodes) + fixedLanes)
	switch {
	case from < 0:
		return settings.Refuse("timeline-from", "%d is negative", from).Advise("use 1 or more")
	case rounds < 0:
		return settings.Refuse("timeline-rounds", "%d is negative", rounds).Advise("use 1 or more")
	case w.TimelineNodes < 0:
		return settings.Refuse("timeline-nodes", "%d is negative", w.TimelineNodes).Advise("use 1 or more")
	case w.Timeline == nil:
	case maxRounds > 0 && from > maxRounds:
		return settings.Refuse("timeline-from", "%d is past the last round", from).
			Advise("use 1 to %d", maxRounds)
	case lanes > maxLaneRounds:
		return settings.Refuse("timeline-nodes", "%d is too many", w.TimelineNodes).
			Advise("use at most %d", maxLaneRounds-fixedLanes)
	case rounds > maxLaneRounds/lanes && (maxRounds == 0 || maxRounds-from >= maxLaneRounds/lanes):
		return settings.Refuse("timeline-rounds", "%d times %d lanes is above the limit of %d",
			rounds, lanes, maxLaneRounds).
			Advise("use at most %d, or fewer {--timeline-nodes}", maxLaneRounds/lanes)
	}
	return nil
}

// attach returns what serves the metrics and takes the traces of a run.
func (w Watch) attach(run Settings, faults actors.Faults, log *zap.Logger) ([]attachment, error) {
	if w.GoTrace != nil && trace.IsEnabled() {
		return nil, settings.Refuse("go-trace", "needs the runtime's tracer, which this process is using already").
			Advise("trace one run at a time")
	}
	var all []attachment
	if w.Metrics != nil {
		all = append(all, w.serveMetrics(run.Nodes))
	}
	if w.Timeline == nil && w.GoTrace == nil {
		return all, nil
	}
	sample := telemetry.SampleNodes(run.Nodes, w.sampleSize(run.Nodes), faults.Stragglers)
	// attachments finish in reverse, so the trace does not show the timeline being written.
	if w.Timeline != nil {
		all = append(all, w.keepTimeline(log, &telemetry.Timeline{
			Title: fmt.Sprintf("headcount: %s, %d nodes, %s, scheduler %s",
				run.Protocol, run.Nodes, run.Adversary, run.Scheduler),
			Sample: sample, Stragglers: faults.Stragglers, Delays: faults.Jitter > 0 || len(faults.Stragglers) > 0,
		}))
	}
	if w.GoTrace != nil {
		all = append(all, w.takeGoTrace(log, sample))
	}
	return all, nil
}

func (w Watch) serveMetrics(nodes int) attachment {
	metrics := telemetry.NewMetrics()
	observer, done := metrics.Track(nodes)
	stop := telemetry.Serve(w.Metrics, metrics)
	return attachment{observer, func(end *Result) error {
		done(string(end.Outcome))
		return cannot("serve the metrics", stop())
	}}
}

func (w Watch) keepTimeline(log *zap.Logger, timeline *telemetry.Timeline) attachment {
	timeline.First, timeline.Rounds = w.window()
	return attachment{timeline.Observer(), func(end *Result) error {
		if timeline.Empty() {
			log.Warn("the timeline is empty: the run ended before its window",
				zap.Int64("rounds", end.Rounds), zap.Int64("from", timeline.First))
		}
		if lacking := timeline.CrashesLeftOut(); lacking > 0 {
			log.Warn("the timeline lacks some crashes: it keeps 20,000, and on workers only those of nodes with a lane",
				zap.Int64("left_out", lacking))
		}
		return cannot("write the timeline", timeline.Write(w.Timeline))
	}}
}

func (w Watch) takeGoTrace(log *zap.Logger, sample []int) attachment {
	tracer := &telemetry.GoTrace{Out: w.GoTrace, Limit: maxGoTraceBytes, Sample: sample, Cut: func(round int64) {
		log.Warn("the Go trace has reached its limit of 256 MiB, and ends here", zap.Int64("round", round))
	}}
	return attachment{tracer.Observer(), func(*Result) error { return cannot("write the Go trace", tracer.Close()) }}
}

// logging logs that a run starts, and returns what logs the rest of it.
func logging(log *zap.Logger, run Settings) attachment {
	log.Info("run starts", zap.String("protocol", run.Protocol), zap.String("adversary", run.Adversary),
		zap.String("scheduler", run.Scheduler), zap.Int("nodes", run.Nodes),
		zap.Int("delta", run.Delta), zap.Uint64("seed", run.Seed))
	round := func(r *Round) error {
		if entry := log.Check(zap.DebugLevel, "round"); entry != nil {
			entry.Write(zap.Int64("round", r.Rounds), zap.Int("links", len(r.Graph.Links())),
				zap.Int("halted", r.Halted))
		}
		if v := r.Verdict; v != nil {
			log.Info("verdict", zap.Int64("round", v.Round), zap.Int("estimate", v.Estimate),
				zap.String("reason", v.Reason), zap.String("detail", v.Detail))
		}
		return nil
	}
	finish := func(end *Result) error {
		log.Info("run ends", zap.String("outcome", string(end.Outcome)), zap.Int64("rounds", end.Rounds),
			zap.String("digest", end.Digest))
		return nil
	}
	return attachment{Observer{Round: round}, finish}
}

// cannot names what an error kept from being done, if there is one.
func cannot(what string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot %s: %w", what, err)
}
