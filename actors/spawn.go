package actors

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/headcount-adn/headcount/internal/telemetry/actorlog"
)

// An address is a PID together with the mailbox that it stands for, which saves
// looking that up for every message.
type address struct {
	pid     *actor.PID
	mailbox mailbox
}

func (a address) send(message any) { a.mailbox.PostUserMessage(message) }

// A spawner spawns actors of one kind, each with the mailbox that it is given.
// It is not safe for concurrent use.
type spawner struct {
	props *actor.Props
	next  mailbox
}

func newSpawner(producer actor.Producer) *spawner {
	s := new(spawner)
	s.props = actor.PropsFromProducer(producer, actor.WithMailbox(func() actor.Mailbox { return s.next }))
	return s
}

// spawn makes parent the supervisor of a new actor. Unlike parent.Spawn, it does
// not enter the actor in the parent's set of children. That set is a third of
// the cost of a spawn, and serves only to stop them along with the parent.
func (s *spawner) spawn(parent actor.SpawnerContext, name string, m mailbox) address {
	s.next = m
	pid, err := actor.DefaultSpawner(parent.ActorSystem(), name, s.props, parent)
	if err != nil {
		panic(err) // the name is taken
	}
	return address{pid, m}
}

// spawnAlone spawns an actor in a new branch of the system, which it shares only
// with its children. They need not be stopped one by one: when their mailboxes
// are closed, the whole branch is garbage.
func spawnAlone(system *actor.ActorSystem, name string, a actor.Actor, m mailbox) address {
	return newSpawner(func() actor.Actor { return a }).spawn(actorlog.Branch(system).Root, name, m)
}
