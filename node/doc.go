// Package node holds the state machines of the nodes that do not lead, a file
// a protocol. Their counterparts are in package leader.
//
// The machines are pure: they have no goroutine, clock or logger, and no way
// to learn an index or the size of the network but through their inbox. Every
// node of a run must be given the same schedule.
package node
