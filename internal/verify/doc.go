// Package verify looks for the network that breaks a protocol.
//
// An instance is the protocol on one number of nodes and one Δ. Three kinds of
// job work on each instance:
//
//   - A prover tries every network, round by round. It merges equal
//     configurations (merge.go), or else runs each sequence of graphs from the
//     start (replay.go).
//   - Searchers draw networks from hostile families, and mutate those whose runs
//     were extreme in some respect (search.go, feedback.go). They also try many
//     changes of a run just before its nodes may decide (divert.go).
//   - A finisher runs the registered adversaries, and then the networks that
//     outlasted a searcher's limit, to their end (finish.go).
//
// The jobs advance in epochs. Each is granted an amount of work, which it counts
// in steps and not in time, and shares its results only when all have finished.
// So the order of the work depends on the seed, and not on the number of cores.
//
// What breaks is shrunk on the plain loop, and confirmed on the actors.
package verify
