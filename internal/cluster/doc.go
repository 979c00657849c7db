// Package cluster runs the node actors of the energy protocols in other
// processes. A [Coordinator] is the [actors.Host] of one run; a [Worker] holds a
// range of nodes for each of several runs.
//
// # A round
//
// The coordinator packs the inboxes of each worker's range into one request.
// The worker's session actor releases its nodes, waits at a barrier of its own,
// and replies with their broadcasts. A round is complete, and changes the
// coordinator's state, only once every worker has replied.
//
// # Recovery
//
// The coordinator keeps a snapshot of all states and the inboxes since. When a
// worker is lost, it brings the snapshot up to the last complete round, deals
// all nodes out again among the rest, and repeats the round in flight. Starting
// a run is the same with no snapshot, so a worker has no notion of recovery.
//
// # Proto.Actor's remote package
//
// Requests leave through remote's endpoint writer and reach the session actor
// through its endpoint reader. By itself, remote would have a worker dial the
// coordinator to reply. Here replies come back as batches on the call that the
// coordinator made, so the coordinator needs no open port and a worker never
// dials. Two gRPC interceptors do this, and keep from remote whatever would make
// it panic, retry or obey a stranger: see hub.go and guard.go. reuse.go
// and inplace.go keep the batches from becoming garbage.
package cluster
