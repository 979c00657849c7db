// Package headcount emulates counting in anonymous dynamic networks.
//
// The nodes have no identifiers, an adversary rewires their links in every
// round, and still each must output the exact size of the network and halt.
// Every node is an actor, and a barrier keeps them in lockstep.
//
// # Counting
//
// [Run] counts the network that a [Config] describes, and judges the outcome:
//
//	result, err := headcount.Run(ctx, headcount.Config{Nodes: 100, Adversary: "ring"})
//	if err != nil {
//		return err // the run was refused, or a fault ended it
//	}
//	if result.Outcome.Succeeded() {
//		fmt.Println(result.Count, "nodes, after", result.Rounds, "rounds")
//	}
//
// A protocol that gives a wrong count, or a run that is stopped, is an [Outcome]
// and no error. [Config.Plan] fills in the defaults and forecasts the run without
// starting it. A run that could not finish, or would not fit in memory, is
// refused with a [*SettingError] before anything is allocated.
//
// The links come from an adversary, from a file (see [ReadNetwork]) or from a
// recording (see [Replay]). An [Observer] follows the run round by round.
//
// By default a run is in the paper's model: one leader, and connected two-way links
// in every round. [Config.Model] allows several leaders or none, directed or parallel
// links, and rounds that connect the nodes only together. With [Config.Inputs], the
// nodes must also find how many of them have each input. A protocol is refused a
// model in which it does not declare that it works.
//
// # Protocols of your own
//
// A protocol is a [protocol.Definition], and an adversary an
// [adversary.Definition]. After [Register] and [adversary.Register], their names
// work wherever a built-in name does. A program that then calls cli.Main has all
// the commands of headcount for them.
//
// A protocol can also be a [Script] in Starlark, which needs no compiler and no
// registration: see [ReadScript] and [Config.Script]. Protocols and adversaries may
// declare parameters, which [Config.Params] sets.
//
// [Emulate] runs state machines that need not count, and [RunThen] runs them
// after a count. Package protocol has the contract that every machine must keep.
//
// # What a run promises
//
// The same settings and seed give the same run, and so the same [Result.Digest],
// under any scheduler, faults, CPU, number of cores or number of workers. That
// holds for your machines and adversaries too, if they are deterministic.
//
// A machine is made from a [protocol.Knowledge], and then sees only its inbox. It
// never learns n, its index or the sender of a message from the emulator.
//
// # How a run works
//
// A Config becomes a [Plan], which has the protocol, the source of the links and
// the forecast. Running the plan makes the machines, and gives each to a node
// actor of package actors. Then every round has the same steps:
//
//  1. Each node actor hands in its broadcast, and arrives at the barrier.
//  2. When the barrier opens, the adversary actor picks the links and checks them.
//  3. It releases to each node the messages of that node's neighbours.
//  4. Each machine takes its step.
//
// Between two rounds no node runs. That is when the observers are called. One of
// them is the judge, which knows n, and ends the run when the protocol's
// [protocol.Goal] is reached or can no longer be.
package headcount
