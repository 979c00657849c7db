// Package adversary picks the links of an anonymous dynamic network.
//
// An [Adversary] is asked for a [Graph] whenever the network is due to change.
// Unlike the nodes it knows everything: their number, their indices and, unless
// it is [Oblivious], what they are about to broadcast. Node 0 is the leader.
//
// The model binds it in three ways, which [Graph.Seal] checks: the graph is
// connected, it is simple, and no degree is above Δ. A strategy need not know of the
// wider models, with directed links or rounds that connect the nodes only together:
// see [Definition.Works].
//
// A strategy is a [Definition]: a name, a way to make its adversary, and a few
// traits. [Register] adds yours to the built-in ones, which [Names] lists. Each
// of those takes time close to linear in the nodes and links, and reuses its
// memory from round to round. They pick links with integers alone, so a seed
// gives the same graphs on every CPU.
package adversary
