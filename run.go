package headcount

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"

	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/machines"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// Run counts the network that cfg describes.
//
// If the run cannot begin, the result is zero, and the error is a
// [*SettingError] wherever a setting is to blame. Otherwise the result tells
// what happened, and the error is nil unless the outcome is [Failed]. In
// particular, a context that ends gives [Interrupted] and no error.
//
// No goroutine outlives Run, unless a machine or the adversary is in a call that
// goes on for seconds after the run has ended. Go cannot cut that short.
func Run(ctx context.Context, cfg Config) (Result, error) {
	plan, err := cfg.Plan()
	if err != nil {
		return Result{}, err
	}
	return plan.Run(ctx)
}

// Run is [Run] for a caller that has looked at the plan first.
func (p *Plan) Run(ctx context.Context) (Result, error) {
	switch {
	case p.source == nil:
		return Result{}, errors.New("a Plan must come from Config.Plan")
	case !reflect.DeepEqual(p.Settings, p.planned):
		return Result{}, errors.New("a Plan's settings cannot be changed; change the Config, and plan again")
	case p.Refusal != nil:
		return Result{}, p.Refusal
	case len(p.Workers) > 0:
		return p.runOnWorkers(ctx)
	case p.usesHistory():
		return emulate(ctx, p, localHost(p, p.historyMachines()), &judge{plan: p})
	default:
		return emulate(ctx, p, localHost(p, p.energyMachines()), &judge{plan: p})
	}
}

func (p *Plan) energyMachines() []protocol.Machine[protocol.Signal] {
	if p.Protocol == Adaptive {
		return machines.Adaptive(protocol.Adaptive{Delta: p.Delta}, 0, p.Nodes)
	}
	return machines.Incremental(p.schedule(), 0, p.Nodes)
}

func localHost[M protocol.Message](p *Plan, machines []protocol.Machine[M]) actors.Host[M] {
	return actors.NewLocal(machines, actors.LocalOptions{Pool: p.Scheduler == Pool, Faults: p.faults()})
}

// stragglerDelay makes a straggler stand out from any jitter.
func (p *Plan) stragglerDelay() time.Duration { return max(time.Millisecond, 2*p.Jitter) }

func (p *Plan) faults() actors.Faults {
	faults := actors.Faults{Seed: p.Seed, Jitter: p.Jitter, StragglerDelay: p.stragglerDelay(), CrashRate: p.CrashRate}
	if p.Stragglers > 0 {
		nodes := make([]int, p.Nodes)
		for i := range nodes {
			nodes[i] = i
		}
		seeded.Shuffle(seeded.Stream(seeded.Key(p.Seed, seeded.Stragglers, 0)), nodes)
		faults.Stragglers = slices.Sorted(slices.Values(nodes[:p.Stragglers]))
	}
	return faults
}

func (p *Plan) logger() *zap.Logger { return cmp.Or(p.config.Logger, zap.NewNop()) }

// emulate runs a host's nodes as the plan says. j is nil if they do not count.
func emulate[M protocol.Message](ctx context.Context, p *Plan, host actors.Host[M], j *judge) (Result, error) {
	links, err := p.source.open()
	if err != nil {
		return Result{}, err
	}
	attached, err := p.attach(j)
	if err != nil {
		return Result{}, err
	}
	tally, elapsed, err := actors.Run(ctx, actors.Config{
		Adversary: links, Delta: p.Delta, RewireEvery: int64(p.RewireEvery), AllowDisconnected: p.source.disconnected,
		Seed: p.Seed, MaxRounds: p.MaxRounds, Observers: attached.observers(), Logger: p.logger(),
		RoundTimeout: cmp.Or(p.config.RoundTimeout, defaultRoundTimeout+p.Jitter+p.stragglerDelay()+p.historyTestTime()+p.config.Cluster.Timeout),
	}, host)

	result := p.result(tally, elapsed, j)
	var astray *ruling
	switch {
	case errors.As(err, &astray):
		result.Outcome, result.Explanation, err = astray.outcome, astray.explanation, nil
	case ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx))):
		result.Outcome, err = Interrupted, nil
	case err != nil:
		err = p.repeatable(err)
		result.Outcome, result.Explanation = Failed, err.Error()
	}
	if finishErr := attached.finish(result); finishErr != nil && err == nil {
		result.Outcome, result.Explanation, err = Failed, finishErr.Error(), finishErr
	}
	return result, err
}

// result has the outcome of a run that ended without an error.
func (p *Plan) result(tally actors.Tally, elapsed time.Duration, j *judge) Result {
	result := Result{
		Format: Format, Settings: p.Settings, Forecast: p.Forecast, Outcome: Halted,
		Halted: tally.Halted, Rounds: tally.Rounds, Messages: tally.Messages, Digest: fmt.Sprintf("%016x", tally.Digest),
		Seconds: elapsed.Seconds(), Restarts: tally.Restarts, Recoveries: tally.Recoveries,
	}
	if elapsed > 0 {
		result.NodeRoundsPerSecond = float64(tally.Rounds) * float64(p.Nodes) / result.Seconds
	}
	if network := p.config.Network; network != nil {
		result.Network = network.summaryAfter(tally.Rounds)
	}
	if j != nil {
		result.Outcome, result.Count, result.Verdicts = Counted, j.count, j.verdicts
	}
	if tally.Halted < p.Nodes {
		result.Outcome = RoundLimit
	}
	return result
}

// repeatable adds to a failure the way to see it again.
func (p *Plan) repeatable(err error) error {
	if errors.Is(err, errCutShort) {
		return err // the disk is to blame, not the run
	}
	if command := p.Command(); command != "" {
		return fmt.Errorf("%w; to repeat it: %s", err, command)
	}
	return fmt.Errorf("%w; to repeat it, use the same Config: %d nodes, adversary %s, seed %d", err, p.Nodes, p.Adversary, p.Seed)
}
