// Package headcount emulates counting in anonymous dynamic networks.
//
// The nodes have no identifiers, an adversary rewires their links in every
// round, and still each must output the exact size of the network and halt.
// Every node is an actor, and a barrier keeps them in lockstep.
//
// [Run] counts a network described by a [Config], and judges the outcome:
//
//	result, err := headcount.Run(ctx, headcount.Config{Nodes: 100, Adversary: "ring"})
//
// [Config.Plan] fills in the defaults and forecasts the run without starting it.
// An [Observer] follows it round by round.
//
// [Emulate] runs state machines of your own on the same actors, and [RunThen]
// runs them after a count. Package protocol has their contract. For an adversary
// of your own, see package adversary and [Config.CustomAdversary].
//
// The same settings and seed give the same run, and so the same [Result.Digest],
// under any scheduler, faults, number of cores or number of workers.
package headcount
