package actors

import (
	"context"
	"errors"
	"slices"
	"time"

	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/barrier"
	"github.com/headcount-adn/headcount/internal/telemetry/actorlog"
	"github.com/headcount-adn/headcount/protocol"
)

// Config describes a run, all but its nodes. Zero values mean what they say:
// there are no defaults at this level.
type Config struct {
	Adversary adversary.Adversary
	Delta     int
	// RewireEvery is the number of rounds that a graph lasts; 0 is for ever.
	RewireEvery int64
	// Model is what the graphs are held to. AllowDisconnected is its Disconnected.
	Model             protocol.Model
	AllowDisconnected bool
	Seed              uint64
	// MaxRounds ends the run without an error; 0 is no limit.
	MaxRounds int64
	// RoundTimeout is how long the adversary or the nodes may take over a
	// round before the run fails; 0 is no limit.
	RoundTimeout time.Duration
	Observers    []Observer
	// Logger may be nil.
	Logger *zap.Logger
}

// errFinished is the cause with which a run that ended well cancels itself.
var errFinished = errors.New("finished")

// Run runs rounds until every node has halted, MaxRounds is reached, ctx ends,
// or something fails. It returns the complete rounds and the time they took,
// with an error in the last two cases.
//
// No goroutine outlives Run, unless a machine or the adversary does not return.
// Go cannot end such a goroutine, so Run gives up on it after two seconds.
func Run[M protocol.Message](ctx context.Context, cfg Config, host Host[M]) (Tally, time.Duration, error) {
	if host.Nodes() < 1 || cfg.Adversary == nil {
		return Tally{}, 0, errors.New("a run needs at least one node and an adversary")
	}
	if cfg.Logger == nil {
		cfg.Logger = zap.NewNop()
	}
	if len(cfg.Observers) > 0 {
		cfg.Observers = append([]Observer{verdictReporter()}, cfg.Observers...)
	}
	ctx, end := context.WithCancelCause(ctx)
	defer end(nil)

	stage := Stage{Logger: cfg.Logger, Barrier: barrier.New(host.Nodes(), 0), Fail: end}
	missing := stage.Barrier.Missing
	if host, ok := host.(*local[M]); ok {
		stage.System, stage.assisted, missing = actorlog.Shared(cfg.Logger), true, host.missing
	} else {
		stage.System = actorlog.NewSystem(cfg.Logger) // another host may register with it
		defer stage.System.Shutdown()
	}
	stage.measure(cfg.Observers)
	a := spawnAdversary(ctx, cfg, host, &stage)
	if err := host.Start(ctx, stage); err != nil {
		end(err)
	} else {
		a.begin()
		end(a.status.watch(ctx, cfg.RoundTimeout, missing, a.live))
	}

	// Observers may still be using the host, and are always waited for.
	a.status.awaitObservers()
	host.Stop()
	a.stop()
	tally, elapsed := a.status.result()
	if err := context.Cause(ctx); !errors.Is(err, errFinished) {
		return tally, elapsed, err
	}
	return tally, elapsed, nil
}

// measure merges what the observers ask for.
func (s *Stage) measure(observers []Observer) {
	for _, o := range observers {
		s.Timed = s.Timed || o.Timed || len(o.Sample) > 0 || o.Slowest > 0 || o.Arrivals || o.TimeAll != nil
		if o.TimeAll != nil {
			s.timeAll = append(s.timeAll, o.TimeAll)
		}
		s.Sample = append(s.Sample, o.Sample...)
		s.slowest = max(s.slowest, o.Slowest)
		s.live, s.arrivals = s.live || o.Attach != nil, s.arrivals || o.Arrivals
	}
	slices.Sort(s.Sample)
	s.Sample = slices.Compact(s.Sample)
}
