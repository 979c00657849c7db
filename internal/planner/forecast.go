package planner

import (
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/protocol"
)

// The memory of the emulator itself, a little above the resident peak of large runs.
const (
	bytesPerNode   = 900 // its actor, its machine and its slots
	bytesPerLink   = 64  // in two graphs, their indices and the inboxes
	bytesPerFaulty = 300 // a node's timer, and the garbage of its restarts
	// Orienting the links, and spreading them over rounds, each need a graph and searches of their own.
	bytesPerFilteredNode = 350
	// A goroutine starts with 2 KiB of stack, but one deep call doubles that: the end
	// of a phase, a restart or a turn that is timed. No plan can rule those out.
	bytesPerGoroutine = 5300
	// The interpreter of a script needs a stack of 16 KiB, or more for nested calls.
	bytesPerScriptStack = 20 << 10
)

// What a node counts against the memory limit, besides its protocol's forecast.
// Auto's choice rests on these, so they cannot follow the figures above.
const (
	limitPerGoroutineNode = 7 << 10
	limitPerPooledNode    = 2 << 10
)

// forecast returns the plan of a protocol in a scenario, before any refusal.
func (r *Request) forecast(chosen *catalog.Protocol, s protocol.Scenario) *Run {
	if !chosen.Told.Has(protocol.ToldTau) {
		s.Tau, s.C = protocol.Tau{}, 0
	}
	s.Params, _ = protocol.NewParams(chosen.Params, r.Params) // admit refuses a bad value
	s.Problem.Goal = chosen.Goal
	p := &Run{Protocol: chosen, Links: r.Links, Scenario: s, Pool: r.Pool, request: r}
	if chosen.Forecast != nil {
		p.Forecast = chosen.Forecast(s)
	}
	p.Memory = p.Forecast.Memory + p.emulatorBytes(p.Pool)
	return p
}

// emulatorBytes returns the memory of the run without that of its protocol.
func (p *Run) emulatorBytes(pool bool) int64 {
	perNode := int64(bytesPerNode)
	if p.request.Faulty {
		perNode += bytesPerFaulty
	}
	if !pool {
		perNode += bytesPerGoroutine
	}
	if !pool && p.Protocol.Script != nil {
		perNode += bytesPerScriptStack
	}
	perLink := int64(bytesPerLink)
	for _, filtered := range []bool{p.Scenario.Model.Directed, p.Scenario.Model.Period() > 1} {
		if filtered {
			perNode += bytesPerFilteredNode
			perLink += bytesPerLink
		}
	}
	return memory.Base + perNode*int64(p.Scenario.Nodes) + perLink*int64(p.Scenario.Links)
}

// here returns the part of Memory that is in this process. A coordinator has no
// actors, but its buffers for a node are as large as one in a pool.
func (p *Run) here() int64 {
	if p.request.OnWorkers {
		return p.Forecast.Memory + p.emulatorBytes(true)
	}
	return p.Memory
}

// WorkerBytes returns what a node takes on a worker: its part of the run's memory,
// and the copies of its inbox, its broadcast and its state that are on their way.
func (p *Run) WorkerBytes() int64 {
	const copies, stateBytes = 3, 64
	nodes, messageBytes := int64(p.Scenario.Nodes), max(8, p.Protocol.MessageBits/8)
	messages := 2*int64(p.Scenario.Links)/nodes + 2
	return (p.Memory-memory.Base)/nodes + copies*(messages*messageBytes+stateBytes)
}

// whole returns the plan of a whole count with the named protocol.
func (r *Request) whole(name string) *Run {
	s := r.Scenario
	s.MaxRounds = 0
	return r.forecast(catalog.Lookup(name), s)
}

// NodeRounds returns the work of a whole run, or zero if it has no forecast.
func (p *Run) NodeRounds() protocol.Quantity { return p.Forecast.Rounds.Times(p.Scenario.Nodes) }

// withinLimit applies the memory limit, which concerns only the protocols that
// forecast memory of their own.
func (p *Run) withinLimit() bool {
	return p.Forecast.Memory == 0 || p.limited() <= p.request.MemoryLimit
}

// limited returns what counts against the limit. For a run that may outgrow its
// forecast, the nodes' goroutines do not, so both schedulers get equally far.
func (p *Run) limited() int64 {
	return p.allowance(p.Pool || p.Forecast.WorstMemory > 0) + p.Forecast.Memory
}

// allowance returns what the emulator counts against the limit.
func (p *Run) allowance(pool bool) int64 {
	perNode := int64(limitPerGoroutineNode)
	if pool {
		perNode = limitPerPooledNode
	}
	return memory.Base + perNode*int64(p.Scenario.Nodes)
}

// MemoryWatch returns the watch for machines that grow. reserve may be nil.
func (p *Run) MemoryWatch(reserve func(bytes int64) bool) *memory.Watch {
	return &memory.Watch{
		Limit: p.request.MemoryLimit, Emulator: p.allowance(true), Forecast: p.Forecast.Memory,
		Reserve: reserve, Ask: memory.Ask,
	}
}
