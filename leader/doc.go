// Package leader holds the leader's state machines, a file a protocol. Their
// counterparts are in package node.
//
// The machines are pure: they have no goroutine, clock or logger, and no way
// to learn the size of the network but through their inbox. A run has exactly
// one leader, with the same schedule as the other nodes.
package leader
