package historytree

import (
	"slices"

	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// An Agent is what the machines of both history protocols have in common: a
// node's class, the number of rounds that are over, and the count once known.
type Agent struct {
	store   *Store
	lineage *lineage
	view    Message
	heard   bag // reused from round to round

	round, count int32
	announcing   bool
}

// NewAgent returns the leader or another node, before the first round.
func NewAgent(store *Store, leads bool) Agent {
	root := others
	if leads {
		root = leaders
	}
	view := Message{digest: seeded.Mix(rootKey, uint64(root)), lag: 1 + uint32(root), body: uint32(root)}
	return Agent{store: store, lineage: store.root(root), view: view}
}

// Broadcast returns the node's view, or Halt once it announces the count.
func (a *Agent) Broadcast() Message {
	if a.announcing {
		return halt(int(a.count))
	}
	return a.view
}

// Observe ends a round in which the node heard only views: it moves to the
// child of its class that has heard them.
func (a *Agent) Observe(inbox []Message) {
	heard, lag, sum := a.heard[:0], a.view.lag, uint64(0)
	for _, m := range inbox {
		heard = append(heard, handle(m.body))
		lag = min(lag, m.lag)
		sum += m.digest // a sum, because a bag has no order
	}
	slices.Sort(heard)
	if a.view.lag > 1 {
		lag++
	}
	a.round++
	a.heard, a.lineage = heard, a.store.intern(a.lineage, a.round, heard)
	a.view = Message{digest: seeded.Mix(a.view.digest, sum), lag: lag, body: uint32(a.lineage.handle)}
}

// Due reports whether the round just observed is round 2m-1 for some m, in
// which the estimate m is tested.
func (a *Agent) Due() bool { return a.round%2 == 1 }

// Decide makes count the node's output.
func (a *Agent) Decide(count int) { a.count = int32(count) }

// Announce makes count the node's output and Halt its broadcast. The node
// observes no more.
func (a *Agent) Announce(count int) { a.count, a.announcing = int32(count), true }

// Announcing reports whether Announce has been called.
func (a *Agent) Announcing() bool { return a.announcing }

// Relay ends a round of an announcing node.
func (a *Agent) Relay() { a.round++ }

// Done reports whether Halt has had time to reach every node: it set out after
// round 2n-1, and reaches at least one more in each round.
func (a *Agent) Done() bool { return a.announcing && a.round >= 3*a.count-2 }

// State returns the node's state, without a verdict. An announcing node keeps
// the last class that it had.
func (a *Agent) State() protocol.State {
	round, count := int64(a.round), int64(a.count)
	state := protocol.State{
		Estimate: int(count), Phase: protocol.Observation, Elapsed: round,
		Class: a.view.digest, Count: int(count),
	}
	switch {
	case a.announcing:
		state.Phase, state.Elapsed, state.Length = protocol.Notification, round-(2*count-1), count-1
	case count == 0:
		state.Estimate = int(round+3) / 2
	}
	return state
}
