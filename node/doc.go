// Package node holds the state machines of the nodes that do not lead, one file
// for each protocol. Those of the leader are in package leader.
//
// # What a node knows
//
// All these nodes start in the same state and run the same code. A node has no
// identifier, and does not know n. It broadcasts before it knows who will hear
// it. Its inbox then has one message for each neighbour, in an order that means
// nothing and with no sender. Nodes come to differ only by what they hear.
//
// # The energy protocols
//
// [NewIncremental] is Algorithm 2 of Milani and Mosteiro. For each estimate k the
// node takes one unit of energy, and goes through three phases:
//
//	collection    it gives 1/2Δ of its energy to each neighbour, and adds theirs
//	verification  it passes on the largest energy that it has heard of
//	notification  it passes on Halt, and outputs the count at the end of the phase
//
// A node never has more than Δ neighbours, so it can promise each of them a share
// in advance, and still keep half. The size of its inbox then tells it how many
// shares it has given. The lengths of the phases follow from k alone, which keeps
// all nodes in step without any message.
//
// [NewAdaptive] is the same machine on a shorter schedule, and takes its unit of
// energy only once.
//
// # The history protocols
//
// A node broadcasts its view, which is all that it has ever heard, and merges the
// views that it receives into its own. [NewHistory] does so until it hears Halt.
// [NewHistoryOptimal] tests the estimates itself. [NewHistoryEarly] hears the count
// from the leader, and halts once it is sure that every node has it.
//
// Two more constructors make leaders too, since they serve models in which all
// nodes do the same: [NewHistoryOptimalIn], and [NewHistoryFloor], which needs no
// connected rounds and never halts.
//
// # Running a machine
//
// The machines are pure: they have no goroutine, clock or logger. So any loop can
// run them, as the example of [NewIncremental] shows. The caller must give every
// node of a run the same schedule or [HistoryStore], step every machine once in
// each round until it halts, and keep each degree within Δ where there is one.
//
// # Where to start reading
//
// Each file in testdata is a transcript, which shows a small count round by round
// and is checked against the machines. Read testdata/incremental.txt beside
// incremental.go. The proofs are in docs/protocols.md and docs/history-trees.md.
package node
