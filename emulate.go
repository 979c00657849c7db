package headcount

import (
	"context"

	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/internal/planner"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// unnamed stands for machines that have no definition. They may try any model.
var unnamed = &catalog.Protocol{Traits: protocol.Traits{Name: "custom", Works: ^protocol.AnyConnectivity}}

// Emulate runs machines that have no definition, one for each node with the
// leader first, on the same actors, adversaries, faults and observers as [Run].
// Give each machine its input when you make it, and read its output once Emulate
// returns. For a counting protocol, [Register] gives far more.
//
// The outcome is [Halted] when every machine has, or [Wrong] if one then shows
// a count that is not the number of machines. Nothing can forecast the end, so
// bound the run with MaxRounds or with ctx. The settings that belong to the
// counting protocols must be zero, and so must Cluster and Record.
func Emulate[M protocol.Message, T protocol.Machine[M]](ctx context.Context, cfg Config, machines []T) (Result, error) {
	flag := cfg.tauFlag()
	switch {
	case cfg.Protocol != "" || cfg.Script != nil:
		flag = "protocol"
	case cfg.Check:
		flag = "check"
	case cfg.Inputs != "" || cfg.InputsByLabel != nil:
		flag = "inputs"
	}
	err := cfg.adopt(len(machines))
	if err == nil && flag != "" {
		err = settings.Refuse(flag, "does not apply to machines of your own").Advise("leave it out, or use RunThen")
	}
	if err != nil {
		return Result{}, worded(err, cfg.Wording)
	}
	p, err := cfg.plan(func(r *planner.Request) { r.Protocol, r.Links.Command = unnamed, nil })
	if err != nil {
		return Result{}, err
	}
	p.Forecast = Forecast{}
	hosted := make([]protocol.Machine[M], len(machines))
	for node, machine := range machines {
		hosted[node] = machine
	}
	return p.carryOut(ctx, catalog.LocalNodes(hosted, p.hosting()), judge.Unnamed(p.Nodes))
}

// RunThen counts as [Run] does, and then has each node go on with its follower,
// which begins with the count that this node arrived at. It is one run, with one
// adversary and one digest. Its messages are [protocol.Either].
//
// The outcome is [Counted] when every follower has halted and every count was
// right. The protocol's goal must be [protocol.CountTogether], so that all
// followers begin in one round. Cluster and Record must be zero.
func RunThen[M protocol.Message, T protocol.Follower[M]](
	ctx context.Context, cfg Config, followers []T,
) (Result, error) {
	if err := cfg.adopt(len(followers)); err != nil {
		return Result{}, worded(err, cfg.Wording)
	}
	p, err := cfg.plan(func(r *planner.Request) { r.Followed = true })
	if err != nil {
		return Result{}, err
	}
	if p.Refusal != nil {
		return Result{}, p.Refusal
	}
	p.run.Links.Command = nil // no command line can repeat a run that has followers
	nodes := catalog.Followed(p.run.Protocol, p.run.Scenario, followers, p.hosting())
	return p.carryOut(ctx, nodes, judge.Followed(p.run.Protocol.Traits, p.run.Scenario))
}

// adopt makes c describe a network of the caller's n machines.
func (c *Config) adopt(n int) error {
	switch {
	case n == 0:
		return settings.Refuse("nodes", "is 0, since no machine is given").Advise("pass one for each node")
	case c.Nodes != 0 && c.Nodes != n:
		return settings.Refuse("nodes", "is %d, but %d machines are given", c.Nodes, n).Advise("leave it out")
	case len(c.Cluster.Workers) > 0:
		return settings.Refuse("workers", "cannot run machines of your own that have no definition").
			Advise("leave it out, or use Register")
	case c.Record != nil:
		return settings.Refuse("record", "cannot store machines of your own that have no definition").
			Advise("leave it out, or use Register")
	}
	c.Nodes = n
	return nil
}
