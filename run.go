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
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/recording"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/internal/telemetry"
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
	case p.run == nil:
		return Result{}, errors.New("a Plan must come from Config.Plan")
	case !reflect.DeepEqual(p.Settings, p.planned):
		return Result{}, errors.New("a Plan's settings cannot be changed; change the Config, and plan again")
	case p.Refusal != nil:
		return Result{}, p.Refusal
	case len(p.Workers) > 0:
		return p.runOnWorkers(ctx)
	}
	memory.ExpectPeak(p.run.Memory)
	return p.count(ctx, p.run.Protocol.Local(p.told(), p.hosting()))
}

// told returns the scenario from which the machines are made.
func (p *Plan) told() protocol.Scenario {
	s := p.run.Scenario
	if rec := p.config.recording; rec != nil && len(rec.taus) > 0 && rec.isOf(p) {
		s.Tau = rec.taus[0]
	}
	return s
}

// faults has the seed pick the stragglers. They are slow by enough to stand out
// from any jitter.
func (p *Plan) faults() actors.Faults {
	f := actors.Faults{
		Seed: p.Seed, Jitter: p.Jitter, CrashRate: p.CrashRate, StragglerDelay: max(time.Millisecond, 2*p.Jitter),
	}
	if p.Stragglers > 0 {
		order := make([]int, p.Nodes)
		for i := range order {
			order[i] = i
		}
		seeded.Shuffle(seeded.Stream(seeded.Key(p.Seed, seeded.Stragglers, 0)), order)
		f.Stragglers = slices.Sorted(slices.Values(order[:p.Stragglers]))
	}
	return f
}

func (p *Plan) hosting() actors.LocalOptions {
	return actors.LocalOptions{Pool: p.run.Pool, Faults: p.faults()}
}

// count runs the nodes of the plan's protocol, wherever they are.
func (p *Plan) count(ctx context.Context, nodes catalog.Nodes) (Result, error) {
	traits := p.Traits()
	result, err := p.carryOut(ctx, nodes, judge.New(traits, p.run.Scenario))
	if result.Outcome != "" {
		result.MessageBits = cmp.Or(traits.MessageBits, result.MessageBits)
	}
	return result, err
}

// An attachment is an observer with something to do when the run is over.
type attachment struct {
	Observer
	// finish is nil, or is called once. Its error fails the run.
	finish func(*Result) error
}

// carryOut runs any nodes on the plan's links.
func (p *Plan) carryOut(ctx context.Context, nodes catalog.Nodes, j *judge.Judge) (Result, error) {
	c, s, faults, log := p.config, p.run.Scenario, p.faults(), cmp.Or(p.config.Logger, zap.NewNop())
	attachments, err := p.attachments(nodes, faults, log)
	if err != nil {
		return Result{}, worded(err, c.Wording)
	}
	patience := time.Minute + faults.Jitter + faults.StragglerDelay + c.Cluster.Timeout + p.run.Forecast.SlowestRound
	tally, elapsed, err := nodes.Run(ctx, actors.Config{
		Adversary: p.run.Links.Open(), Delta: s.Delta, RewireEvery: int64(s.RewireEvery), Model: s.Model, Seed: s.Seed,
		MaxRounds: s.MaxRounds, RoundTimeout: cmp.Or(c.RoundTimeout, patience),
		Observers: p.observers(j, nodes, attachments), Logger: log,
	})

	printLog{log}.failure(err)

	result := p.result(tally, j.Findings, elapsed)
	fail := func(cause error) {
		err = c.Wording.voice().Word(cause)
		result.Outcome, result.Explanation = Failed, err.Error()
	}
	ruling, ruled := errors.AsType[*judge.Ruling](err)
	switch {
	case ruled:
		result.Outcome, result.Explanation = Outcome(ruling.Outcome), c.Wording.voice().Say(ruling.Explanation)
		result.MessageBits, err = nodes.MessageBits(), nil
	case err == nil:
		result.Outcome, result.MessageBits = RoundLimit, nodes.MessageBits()
	case ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx))):
		result.Outcome, err = Interrupted, nil
	case errors.As(err, new(memory.Shortage)) || errors.Is(err, recording.ErrUnwritten):
		fail(err) // a lack of room is no fault of the run, so nothing is to be repeated
	default:
		fail(fmt.Errorf("%w; %s", err, p.repeat()))
	}

	var unfinished error
	for _, a := range slices.Backward(attachments) {
		if a.finish != nil {
			unfinished = cmp.Or(unfinished, a.finish(&result))
		}
	}
	if err == nil && unfinished != nil {
		fail(unfinished)
	}
	return result, err
}

// observers orders them by whose error counts: the first in a round ends the
// run. A success comes last, so that it hides no error of the same round.
func (p *Plan) observers(j *judge.Judge, nodes catalog.Nodes, attachments []attachment) (all []Observer) {
	if p.Check {
		check := p.run.Protocol.Invariants(p.run.Scenario)
		all = append(all, Observer{Round: func(r *Round) error {
			if err := check(r.State); err != nil {
				return fmt.Errorf("check failed in round %d: %w", r.Rounds, err)
			}
			return nil
		}})
	}
	// A judge may read every node in a round, and each wrapper on the way copies the state.
	const manyNodes = 1000
	var direct judge.Nodes
	if p.Nodes >= manyNodes {
		direct, _ = nodes.(judge.Nodes)
	}
	var success error
	all = append(all, Observer{Round: func(r *Round) error {
		var seen judge.Nodes = judged{r}
		if direct != nil {
			seen = direct
		}
		ruling := j.Observe(r.Rounds, r.Halted, seen)
		if ruling == nil {
			return nil
		}
		if ruling.Succeeded() {
			success, r.Last = ruling, true // a run can succeed while its nodes go on
			return nil
		}
		return ruling
	}})
	for _, a := range attachments {
		all = append(all, a.Observer)
	}
	all = append(all, p.config.Observers...)
	return append(all, Observer{Round: func(*Round) error { return success }})
}

// judged is a round as the judge reads it. The leader's state has been read already, and
// reading it again would slow a small network down by several percent.
type judged struct{ *Round }

func (r judged) State(node int) protocol.State {
	if node == 0 {
		return r.Leader
	}
	return r.Round.State(node)
}

// attachments opens the log, the traces and the recording of a run, and what
// measures its memory and its barrier.
func (p *Plan) attachments(nodes catalog.Nodes, faults actors.Faults, log *zap.Logger) ([]attachment, error) {
	all, err := p.config.Watch.attach(p.Settings, faults, log)
	if err != nil {
		return nil, err
	}
	if log.Core().Enabled(zap.InfoLevel) {
		all = slices.Insert(all, 0, logging(log, p.Settings))
	}
	if program := p.run.Protocol.Script; program != nil && program.Prints && log.Core().Enabled(zap.WarnLevel) {
		all = append(all, printLog{log}.printing(program, p.run.Scenario))
	}
	if p.config.Record != nil {
		all = append(all, p.recorder())
	}
	if growers := catalog.Growers(nodes); growers != nil {
		watch := p.run.MemoryWatch(p.config.Reserve)
		all = append(all, attachment{Observer: Observer{Round: func(r *Round) error {
			if r.Last {
				return nil
			}
			return watch.Look(r.Rounds, growers)
		}}})
	}
	if p.config.faulty() {
		var waits telemetry.Waits
		all = append(all, attachment{waits.Observer(), func(r *Result) error {
			r.Barrier = reportWaits(&waits, faults.Stragglers)
			return nil
		}})
	}
	return all, nil
}
