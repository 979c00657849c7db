package actors_test

import (
	"context"
	"testing"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/protocol"
)

// A stamp tells who sent it and when. Only a test may give a machine its index.
type stamp struct{ node, round int }

func (s stamp) Digest() uint64 { return uint64(s.node)<<32 | uint64(s.round) }
func (s stamp) Weight() uint64 { return uint64(s.node) }

// A probe counts its steps, and leaves the rest to onStep.
type probe struct {
	node, steps int
	onStep      func(p *probe, inbox []stamp) (halted bool)
}

func (p *probe) Broadcast() stamp { return stamp{p.node, p.steps + 1} }

func (p *probe) Step(inbox []stamp) bool {
	p.steps++
	return p.onStep != nil && p.onStep(p, inbox)
}

// A rig is a run of probes, on a ring unless it says otherwise.
type rig struct {
	actors.Config
	actors.LocalOptions
	nodes  int
	onStep func(p *probe, inbox []stamp) (halted bool)
}

func (r rig) machines() []protocol.Machine[stamp] {
	machines := make([]protocol.Machine[stamp], r.nodes)
	for node := range machines {
		machines[node] = &probe{node: node, onStep: r.onStep}
	}
	return machines
}

func (r rig) run(ctx context.Context) (actors.Tally, error) {
	if r.Adversary == nil {
		r.Adversary, r.Delta, r.RewireEvery = named("ring"), 2, 1
	}
	tally, _, err := actors.Run(ctx, r.Config, actors.NewLocal(r.machines(), r.LocalOptions))
	return tally, err
}

func named(name string) adversary.Adversary {
	a, err := adversary.New(name)
	if err != nil {
		panic(err)
	}
	return a
}

// everyLayout runs a test under both schedulers, with one shard and with several.
func everyLayout(t *testing.T, test func(t *testing.T, r rig)) {
	for name, r := range map[string]rig{
		"goroutine/lone":    {nodes: 12},
		"goroutine/sharded": {nodes: 300},
		"pool/lone":         {nodes: 12, LocalOptions: actors.LocalOptions{Pool: true}},
		"pool/sharded":      {nodes: 1100, LocalOptions: actors.LocalOptions{Pool: true}},
	} {
		t.Run(name, func(t *testing.T) { test(t, r) })
	}
}
