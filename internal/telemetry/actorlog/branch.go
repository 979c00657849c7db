package actorlog

import (
	"github.com/asynkron/protoactor-go/actor"
	cmap "github.com/orcaman/concurrent-map"
)

// Branch returns a system that shares the configuration, the log and the event
// stream of another, but has a small registry of its own. Only the actors in a
// branch can look each other up, and they are garbage once nothing refers to
// the branch. A branch is not shut down.
//
// Proto.Actor scatters the actors of one registry over 32,768 maps, so that with
// a million actors every spawn misses the cache several times.
func Branch(system *actor.ActorSystem) *actor.ActorSystem {
	branch := *system
	branch.ProcessRegistry = &actor.ProcessRegistryValue{
		ActorSystem: &branch,
		Address:     system.ProcessRegistry.Address,
		LocalPIDs:   &actor.SliceMap{LocalPIDs: []cmap.ConcurrentMap{cmap.New()}},
	}
	branch.Root = actor.NewRootContext(&branch, nil)
	return &branch
}
