package headcount

import (
	"context"

	"github.com/headcount-adn/headcount/protocol"
)

// Emulate runs machines of your own, one for each node with the leader first,
// on the same actors, adversaries, faults and observers as [Run]. Give each
// machine its input when you make it, and read its output once Emulate returns.
//
// The outcome is [Halted] when every machine has. Nothing can forecast that, so
// bound the run with MaxRounds or with ctx. The settings that belong to the
// counting protocols must be zero, and so must Cluster and Record.
func Emulate[M protocol.Message, T protocol.Machine[M]](ctx context.Context, cfg Config, machines []T) (Result, error) {
	if err := cfg.adopt(len(machines)); err != nil {
		return Result{}, err
	}
	setting := cfg.incrementalSetting()
	if cfg.Protocol != "" {
		setting = "protocol"
	} else if cfg.Check {
		setting = "check"
	}
	if setting != "" {
		return Result{}, badSetting(setting, "does not apply to machines of your own; leave it out, or use RunThen")
	}
	plan, err := cfg.planRuntime()
	if err != nil {
		return Result{}, err
	}
	plan.Protocol, plan.Tau, plan.C = custom, "", 0
	hosted := make([]protocol.Machine[M], len(machines))
	for node, machine := range machines {
		hosted[node] = machine
	}
	return emulate(ctx, plan, localHost(plan, hosted), nil)
}

// RunThen counts as [Run] does, and then has each node go on with its follower,
// which begins with the count that this node arrived at. It is one run, with one
// adversary and one digest. Its messages are [protocol.Either].
//
// The outcome is [Counted] when every follower has halted and every count was
// right. Cluster and Record must be zero.
func RunThen[M protocol.Message, T protocol.Follower[M]](ctx context.Context, cfg Config, followers []T) (Result, error) {
	if err := cfg.adopt(len(followers)); err != nil {
		return Result{}, err
	}
	plan, err := cfg.Plan()
	if err != nil {
		return Result{}, err
	}
	if plan.Refusal != nil {
		return Result{}, plan.Refusal
	}
	// No command line can repeat a run that has followers.
	source := *plan.source
	source.command, plan.source = nil, &source
	if plan.usesHistory() {
		return runChain(ctx, plan, plan.historyMachines(), followers)
	}
	return runChain(ctx, plan, plan.energyMachines(), followers)
}

func runChain[A, B protocol.Message, T protocol.Follower[B]](ctx context.Context, p *Plan, counters []protocol.Machine[A], followers []T) (Result, error) {
	chains := make([]protocol.Machine[protocol.Either[A, B]], len(counters))
	for node, counter := range counters {
		chains[node] = protocol.Then[A, B](counter.(protocol.Counter[A]), followers[node])
	}
	return emulate(ctx, p, localHost(p, chains), &judge{plan: p, chained: true})
}

// adopt makes c describe a network of the caller's n machines.
func (c *Config) adopt(n int) error {
	switch {
	case n == 0:
		return badSetting("nodes", "is 0, since no machine is given; pass one for each node")
	case c.Nodes != 0 && c.Nodes != n:
		return badSetting("nodes", "is %d, but %d machines are given; leave it out", c.Nodes, n)
	case len(c.Cluster.Workers) > 0:
		return badSetting("workers", "cannot run machines of your own, whose code they lack; leave it out")
	case c.Record != nil:
		return badSetting("record", "cannot store machines of your own, so nothing could replay them; leave it out")
	}
	c.Nodes = n
	return nil
}
