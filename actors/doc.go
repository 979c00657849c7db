// Package actors runs state machines in lockstep on Proto.Actor actors. It
// knows no particular protocol. Most callers want package headcount instead,
// which adds defaults, validation and a judge.
//
// # A round
//
//  1. Every node actor writes its broadcast into its slot and arrives at the
//     barrier. The last arrival sends one message to the adversary actor.
//  2. The adversary actor calls the observers, has the links picked and checked,
//     and sends a [Release] to each shard actor, which passes it to its nodes.
//  3. Each node actor takes its inbox from the release and steps its machine,
//     while the adversary actor hashes the round and, if it may, picks the next
//     graph.
//
// Broadcasts and graphs are double-buffered, and the barrier orders every write
// before every read, so a round takes no lock on them and reuses their memory.
//
// # Hosts
//
// The node actors live in a [Host]. [NewLocal] makes one in this process, with
// either scheduler. Shard actors supervise its nodes: they restart a node that
// [Faults] made crash, and report a panic in a machine, which ends the run.
//
// By default every node actor and every shard actor has a goroutine. In a pool
// they have none: one runner for each core posts the release to a shard's
// mailbox, and that runs the shard, and the shard its nodes, there and then.
//
// # Names in the source
//
//   - A seat is what outlasts a node's actor when that is restarted: its machine,
//     and how far its turn has got. A turn is one step and one arrival.
//   - A shard is the actor that spawns, releases and supervises 128 nodes.
//   - The post holds the broadcasts and the links of the round in flight, and
//     makes the inboxes from them.
//   - A runner is a goroutine of a pool, and its queue is the shards that it runs
//     before it helps the other runners.
//   - A gauge measures the turns of one node for the observers.
//   - A backlog is the messages that wait in a mailbox.
package actors
