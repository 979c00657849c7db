package stress

import (
	"context"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/telemetry"
)

// tickEvery is how often a rung tells its progress and samples the runtime.
const tickEvery = 100 * time.Millisecond

// A probe is the observer that measures a rung.
type probe struct {
	plan     *headcount.Plan
	progress func(rounds int64)
	meter    *telemetry.Meter

	started, ticked time.Time
	goroutines      int
	first, latest   telemetry.RuntimeSample
}

// measure runs cfg in this process, which must have run nothing else. Its error
// is why the run could not begin.
func measure(ctx context.Context, cfg headcount.Config, progress func(rounds int64)) (Rung, error) {
	p := &probe{progress: progress, meter: telemetry.NewMeter()}
	cfg.Observers = append(cfg.Observers, headcount.Observer{Start: p.start, Round: p.round, Timed: true})
	var err error
	if p.plan, err = cfg.Plan(); err != nil {
		return Rung{}, err
	}
	p.warmUp(ctx, cfg.Script)
	baseline, _ := memory.Resident()

	began := time.Now()
	result, err := p.plan.Run(ctx)
	if result.Outcome == "" {
		return Rung{}, err
	}
	_, peak := memory.Resident()

	rung := Rung{
		Settings: result.Settings, Outcome: result.Outcome, Explanation: result.Explanation,
		Rounds: result.Rounds, Messages: result.Messages, Digest: result.Digest,
		Restarts: result.Restarts, Recoveries: result.Recoveries, Cluster: result.Cluster,
		Seconds: result.Seconds, NodeRoundsPerSecond: result.NodeRoundsPerSecond,
		Timings: p.meter.Timings(), Goroutines: p.goroutines, Memory: memoryOf(p.plan, baseline, peak),
	}
	if result.Count != 0 {
		rung.Count = &result.Count
	}
	if result.Seconds > 0 {
		rung.MessagesPerSecond = float64(result.Messages) / result.Seconds
	}
	if result.Rounds > 0 {
		rung.StartSeconds, rung.RuntimeActivity = p.started.Sub(began).Seconds(), p.latest.Since(p.first)
	}
	return rung, nil
}

// warmUp makes resident what no node should be charged for: the program's code
// and the probe's histograms. Then it gives back the garbage, in which nodes
// could otherwise live for free.
func (p *probe) warmUp(ctx context.Context, script *headcount.Script) {
	small := headcount.Config{
		Nodes: 4, MaxRounds: 3, Protocol: p.plan.Protocol, Adversary: p.plan.Adversary, Scheduler: p.plan.Scheduler,
	}
	small.Script, small.Params = script, p.plan.Params
	_, _ = headcount.Run(ctx, small) // the real run meets any error again
	p.meter.Reset()
	telemetry.ReadRuntime()
	p.progress(0)
	debug.FreeOSMemory()
}

func (p *probe) start(*headcount.Round) error {
	p.started, p.first = time.Now(), telemetry.ReadRuntime()
	return nil
}

func (p *probe) round(r *headcount.Round) error {
	p.meter.Record(r.Timing)
	p.goroutines = max(p.goroutines, runtime.NumGoroutine())
	// A sample from after the run would include the shutdown of every node. A run
	// that ends without warning has the sample of its last tick.
	last := r.Rounds == p.plan.MaxRounds || r.Halted > 0
	if last || r.Timing.End.Sub(p.ticked) >= tickEvery {
		p.ticked, p.latest = r.Timing.End, telemetry.ReadRuntime()
		p.progress(r.Rounds)
	}
	return nil
}

func memoryOf(plan *headcount.Plan, baseline, peak uint64) *Memory {
	if peak == 0 {
		return nil
	}
	// The kernel counts pages in batches, so a tiny run can seem to shrink.
	m := &Memory{Baseline: baseline, Peak: max(peak, baseline)}
	if len(plan.Workers) == 0 {
		m.PerNode = new(float64(m.Peak-m.Baseline) / float64(plan.Nodes))
	}
	return m
}
