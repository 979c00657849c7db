package historytree

import (
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// An Agent is what the machines of the history protocols have in common: a
// node's class, the number of rounds that are over, and the count once known.
type Agent struct {
	store *Store
	arena *arena
	view  Message

	level, round int32 // level stays behind once the node stops observing
	count        int32
	announcing   bool
}

// NewAgent returns the leader or another node, before the first round.
func NewAgent(store *Store, leads bool) Agent { return newAgent(store, root{leads: leads}) }

func newAgent(store *Store, r root) Agent {
	arena, class := store.join(r)
	view := Message{digest: r.digest(), lag: 1 + uint32(r.role()), body: uint32(class)}
	return Agent{store: store, arena: arena, view: view}
}

func (a *Agent) leads() bool { return a.view.lag == 1 }

// Broadcast returns the node's view, or Halt or Done once it announces the count.
func (a *Agent) Broadcast() Message {
	if a.announcing {
		return a.view.withoutView(a.count)
	}
	return a.view
}

// Observe ends a round in which the node heard only views: it moves to the
// child of its class that has heard them.
func (a *Agent) Observe(inbox []Message) {
	a.round++
	a.level++
	level := a.store.level(a.level)
	if len(inbox) <= a.store.packs {
		var room shortBag
		heard := bag(room[:len(inbox)])
		a.hear(inbox, heard)
		class, _ := level.intern(a.view.lineage(), heard.pack(), a.view.digest)
		a.enter(class)
		return
	}
	a.arena.Lock()
	heard, draft := a.arena.draft(a.store, len(inbox))
	a.hear(inbox, heard)
	class, added := level.intern(a.view.lineage(), draft, a.view.digest)
	if added {
		a.arena.keep(len(heard))
	}
	a.arena.Unlock()
	a.enter(class)
}

// hear fills in the bag of an inbox, and gives the view its new digest and lag.
func (a *Agent) hear(inbox []Message, heard bag) {
	lag, sum := a.view.lag, uint64(0)
	for i, m := range inbox {
		heard[i] = m.lineage()
		lag = min(lag, m.lag)
		sum += m.digest // a sum, because a bag has no order
	}
	heard.sort()
	if a.view.lag > 1 {
		a.view.lag = lag + 1
	}
	a.view.digest = seeded.Mix(a.view.digest, sum)
}

func (a *Agent) enter(class handle) { a.view.body = a.view.body&informedBit | uint32(class) }

// Due reports whether the round just observed is round 2m-1 for some m, in
// which the estimate m is tested.
func (a *Agent) Due() bool { return a.round%2 == 1 }

// Count returns the node's output, or 0 while it has none.
func (a *Agent) Count() int { return int(a.count) }

// Decide makes count the node's output.
func (a *Agent) Decide(count int) { a.count = int32(count) }

// Publish makes count the leader's output, and informs all its broadcasts from
// now on. The pair is that count and the round just observed.
func (a *Agent) Publish(count int) {
	a.store.pair = pair{int32(count), a.round}
	a.count, a.view.body = int32(count), a.view.body|informedBit
}

// Learn takes the pair from an inbox, if a message has it. The count becomes the
// node's output, and the pair informs all its broadcasts from now on. Learn
// reports whether one of the messages is Done.
func (a *Agent) Learn(inbox []Message) (done bool) {
	var bodies uint32
	for _, m := range inbox {
		bodies |= m.body
		done = done || m.lag == 0
	}
	if bodies >= informedBit {
		a.count, a.view.body = a.store.pair.count, a.view.body|informedBit
	}
	return done
}

func (a *Agent) informed() bool { return a.view.informed() }

// Announce makes Halt, or Done if it has the pair, the node's broadcast. The
// node observes no more.
func (a *Agent) Announce() { a.announcing = true }

// Announcing reports whether Announce has been called.
func (a *Agent) Announcing() bool { return a.announcing }

// Relay ends a round of an announcing node.
func (a *Agent) Relay() { a.round++ }

// Flooded reports whether the node has the count, and the count has had time to
// reach every node: it reaches at least one more in each round.
func (a *Agent) Flooded() bool { return a.count > 0 && a.round >= a.since()+a.count-1 }

// since returns the round in which the leader had the count. A count that came
// without the pair passed the test, which happens in round 2n-1.
func (a *Agent) since() int32 {
	if a.informed() {
		return a.store.pair.since
	}
	return 2*a.count - 1
}

// State returns the node's state, without a verdict. An announcing node keeps
// the last class that it had.
func (a *Agent) State() protocol.State {
	state := protocol.State{
		Estimate: a.Count(), Phase: protocol.Observation, Elapsed: int64(a.round),
		Class: a.view.digest, Count: a.Count(),
	}
	switch {
	case a.announcing || a.informed():
		state.Phase, state.Elapsed, state.Length = protocol.Notification, int64(a.round-a.since()), int64(a.Count()-1)
	case a.Count() == 0:
		state.Estimate = int(a.round+3) / 2
	}
	return state
}
