// Package cluster puts work on other processes. A [Coordinator] spreads the node
// actors of one run over them, and a [Team] deals them whole tasks. A [Worker]
// serves several of either at once, and keeps them all within its limits on nodes
// and memory.
//
// The package knows no protocol. It looks them up in the catalog, and carries the
// bytes that package packed makes of their messages and states.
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
// worker is lost, it brings the snapshot up to the last complete round, asks the
// rest for their room, deals all nodes out again, and repeats the round in
// flight. Starting a run is the same with no snapshot, so a worker has no notion
// of recovery.
//
// # Tasks
//
// Each task is one request, and its result the reply. A worker is sent twice what
// it can do at once, so the next task is there when a core comes free. One that
// has waited there for a second is declined, and dealt again. This handles both
// slow tasks and the work of other coordinators, which a team cannot see.
//
// # Proto.Actor's remote package
//
// Requests leave through remote's endpoint writer and reach the session actor
// through its endpoint reader. By itself, remote would have a worker dial the
// coordinator to reply. Here replies come back as batches on the call that the
// coordinator made, so the coordinator needs no open port and a worker never
// dials. Two gRPC interceptors do this, and hold back any input that would make
// remote panic, retry or obey a stranger: see hub.go and guard.go. reuse.go
// and inplace.go keep the batches from becoming garbage. Without them, a large
// run under the pool scheduler takes about 30% more processor time.
package cluster
