// Package historytree is the data structure and the test behind the history
// protocols, after Di Luna and Viglietta. See docs/history-trees.md and
// docs/history-early.md.
//
// A class at level t is a set of nodes that cannot be told apart after t rounds.
// It is defined by its parent, the class one round earlier, and by the bag of
// classes heard in round t. A node's view is all that can be reached from its
// class through parents and bags.
//
// An [Agent] follows one node from class to class, and a [View] tests estimates
// against what that node has seen. Classes are immutable, so the nodes of a run
// keep one copy of each in a [Store], and a [Message] carries a handle in place
// of a whole view. A [WideAgent] is an agent in the wider model, and [Floors] are
// lower bounds on the sizes of the classes in its view.
//
// # The store is no side channel
//
// Handles depend on which node reaches the store first, and the store as a
// whole knows more than any node may. Neither reaches a node: a view follows only
// the handles that its own class reaches, and what a machine acts on is a function
// of the content of that view. Classes are compared by content, never by hash.
//
// Two things do tell of the whole store, and are for the emulator alone: the
// memory that [HeldBytes] and [Floors.HeldBytes] report, and an [Audit].
package historytree
