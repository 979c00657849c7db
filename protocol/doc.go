// Package protocol is the contract between a node's state machine and whatever
// runs it, and the arithmetic that the counting protocols share.
//
// # The contract
//
// A [Machine] is a step function with no I/O. In every round its runner calls
// Broadcast, carries the message to the node's neighbours of that round, and
// calls Step with what the neighbours broadcast:
//
//	for halted := false; !halted; {
//		inbox := exchange(machine.Broadcast())
//		halted = machine.Step(inbox)
//	}
//
// Nothing else reaches a machine: no size, no index, no sender, and no degree
// before it has sent. In return a machine must be deterministic, must not
// block, and must share no mutable memory through which nodes could signal.
// The same machine then behaves alike in a plain loop and in actors.
//
// [Then] chains a second machine to a [Counter]. A machine that implements
// [Inspector] can be followed by observers.
//
// # Definitions
//
// A [Definition] makes a counting protocol known to every tool. It declares what
// the nodes are [Told], and how one machine is made from that [Knowledge]. Its
// [Goal] says how a run is judged. The rest is optional: a [Forecast], the size
// of a message, an [Encoding] for workers, invariants, and a [Display].
//
// Two kinds of code live in a definition. The machines see only Knowledge and
// inboxes. Forecasts, invariants and displays serve the emulator, so they are
// given a [Scenario], which has n. Nothing must lead from these to a machine.
//
// A run is the same on every CPU only if its machines are. Integers are safe. In
// floating point, write x*y + z as float64(x*y) + z, and avoid math.Exp, math.Log
// and math.Pow, whose last bits differ between CPUs.
//
// # Parameters, models and inputs
//
// A definition may declare a [Param] for each value that users can set, and its
// machines read the values from [Knowledge.Params].
//
// A [Model] says what the nodes may assume of the network, and a [Problem] what they
// are to find. Their zero values are the paper's. [Traits.Works] names the
// [Extensions] of those with which a protocol works, and a run that needs another is
// refused. [ToldModel] and [ToldInput] give a machine the model and its own input.
//
// A script is a definition that is written in Starlark, as docs/scripts.md describes.
// Its machines keep the same contract.
//
// # Energy
//
// The incremental and adaptive protocols count by draining [Energy] into the
// leader. A [Schedule] gives the length of their phases, a [Clock] follows it,
// and a [Signal] is their message. The machines are in packages leader and node.
package protocol
