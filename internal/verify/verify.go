package verify

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/settings"
)

// The limits and the defaults.
const (
	MaxNodes  = 64
	maxPeriod = 64

	DefaultSizes     = "2..12"
	DefaultTime      = time.Minute
	DefaultMaxRounds = 100_000
	// mostRounds keeps the arithmetic on rounds far from overflow.
	mostRounds = 100_000_000
)

// Options say what to verify, and with how much.
type Options struct {
	// Config names the protocol, with its parameters, model, inputs and seed. A Delta of
	// 0 stands for several. MaxRounds is the longest that a run is followed. The work
	// stays within MemoryLimit, and asks Reserve as it grows. The fields for the links,
	// for faults and for watching a run are not read.
	Config headcount.Config
	// Sizes are the numbers of nodes. The default is those of DefaultSizes that the
	// leaders and the inputs allow.
	Sizes []int
	// Time limits the proofs and the search. Shrinking and recording may go beyond it.
	Time time.Duration
	// Cores limits the goroutines that work at once. The default is GOMAXPROCS.
	Cores int
	// Progress is called a few times a second with what is known, on Run's goroutine.
	Progress func(*Report)

	// work ends the search after so many units, for tests that must not depend on speed.
	work int64
}

// Check returns the error with which [Run] would refuse the options, or nil.
func (o Options) Check() error {
	_, err := o.instances()
	return err
}

// Run verifies a protocol. Its error is that of [Options.Check]. If ctx ends, the report
// has what is known by then.
func Run(ctx context.Context, o Options) (*Report, error) {
	instances, err := o.instances()
	if err != nil {
		return nil, err
	}
	c := &campaign{
		subject: instances[0].subject, cores: cmp.Or(o.Cores, runtime.GOMAXPROCS(0)), began: time.Now(),
		progress: o.Progress, budget: newBudget(o.Config), most: cmp.Or(o.work, math.MaxInt64),
	}
	c.setTargets(instances)
	if c.run(ctx, cmp.Or(o.Time, DefaultTime)) {
		c.conclude(ctx)
	} else {
		c.warn(c.latest, "a call of the protocol did not return, so the work was abandoned; "+
			"Broadcast and Step must not block")
	}
	report := c.stamped()
	report.Interrupted = ctx.Err() != nil
	return report, nil
}

// instances returns those that the options ask for, by rising size and Δ.
func (o Options) instances() (all []*instance, err error) {
	s, err := o.subject()
	if err != nil {
		return nil, err
	}
	sizes := slices.Compact(slices.Sorted(slices.Values(o.Sizes)))
	if len(sizes) == 0 {
		sizes = []int{2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}
	}
	var refusal error
	for _, nodes := range sizes {
		for _, delta := range s.deltas(nodes) {
			in, err := s.instance(nodes, delta)
			if err != nil && len(o.Sizes) > 0 {
				return nil, err
			} else if err != nil {
				refusal = err
				continue
			}
			all = append(all, in)
		}
	}
	if len(all) == 0 {
		return nil, refusal
	}
	return all, nil
}

func (o Options) subject() (*subject, error) {
	c := o.Config
	if refusal := o.refusal(); refusal != nil {
		return nil, settings.Wording(c.Wording).Word(refusal)
	}
	s := &subject{
		maxRounds: int(cmp.Or(c.MaxRounds, DefaultMaxRounds)), protocol: catalog.Lookup(c.Protocol),
		script: c.Script != nil,
		config: headcount.Config{
			Protocol: c.Protocol, Script: c.Script, Params: c.Params, Tau: c.Tau, C: c.C, Delta: c.Delta, Seed: c.Seed,
			Model: c.Model, Inputs: c.Inputs, InputsByLabel: c.InputsByLabel, MemoryLimit: c.MemoryLimit,
			Wording: c.Wording,
		},
	}
	var err error
	if s.script {
		s.protocol, err = (*catalog.Script)(c.Script).Compile()
	} else if s.protocol == nil {
		_, err = s.config.Plan() // which lists the names
	}
	return s, err
}

func (o Options) refusal() *settings.Refusal {
	c := o.Config
	switch {
	case c.Script == nil && cmp.Or(c.Protocol, headcount.Auto) == headcount.Auto:
		return settings.Refuse("protocol", "must name the one protocol to verify").
			Advise("use a name such as ids, or a script such as patience.star")
	case slices.ContainsFunc(o.Sizes, func(nodes int) bool { return nodes < 1 || nodes > MaxNodes }):
		return settings.Refuse("nodes", "has a size that cannot be verified").Advise("use 1 to %d", MaxNodes)
	case c.Delta == 1 && len(o.Sizes) == 0:
		return settings.Refuse("delta", "1 cannot connect more than 2 nodes").Advise("use 2 or more")
	case o.Time < 0:
		return settings.Refuse("time", "%v is negative", o.Time).Advise("use a time such as 60s")
	case o.Cores < 0:
		return settings.Refuse("cores", "%d is negative", o.Cores).Advise("use 1 or more")
	case c.MaxRounds > mostRounds:
		return settings.Refuse("max-rounds", "%d is too many to verify", c.MaxRounds).
			Advise("use at most %d", mostRounds)
	case c.Model.Period() > maxPeriod:
		return settings.Refuse("connected-every", "%d is too long to verify", c.Model.Period()).
			Advise("use 1 to %d", maxPeriod)
	case c.Model.Disconnected:
		return settings.Refuse("disconnected", "cannot be verified, since then no link need ever appear").
			Advise("use {--connected-every}")
	}
	return nil
}
