package historytree

import (
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// MaxBag is the most messages that a node can hear for one level.
const MaxBag = 1<<lengthBits - 2

// A WideAgent is an [Agent] in the wider model. Its first class depends on its
// input, and each later one on its outdegree too. It can pool several rounds into
// one level, and sends the same view in all of them.
type WideAgent struct {
	Agent
	leaders, period int32
	directed        bool

	// These two are of the rounds since the last level.
	heard     []Message
	outdegree int
}

// NewWideAgent returns a node that pools so many rounds, before the first of them.
func NewWideAgent(store *Store, k protocol.Knowledge, period int) WideAgent {
	return WideAgent{
		Agent:   newAgent(store, root{k.Leader, k.Input}),
		leaders: int32(k.Leaders), period: int32(period), directed: k.Directed,
	}
}

// Sent implements [protocol.Sender].
func (a *WideAgent) Sent(outdegree int) { a.outdegree += outdegree }

// Hear takes in views of the current round.
func (a *WideAgent) Hear(views ...Message) { a.heard = append(a.heard, views...) }

// EndRound reports whether the round was the last of a level. The node has then
// moved to the child of its class that has heard and sent what it has.
func (a *WideAgent) EndRound() (moved bool) {
	switch {
	case (a.round+1)%a.period != 0:
		a.Relay()
		return false
	case a.directed && a.outdegree != len(a.heard):
		a.observeArcs()
	default:
		a.Observe(a.heard)
	}
	a.heard, a.outdegree = a.heard[:0], 0
	return true
}

// observeArcs is Observe for a node whose bag does not tell its outdegree.
func (a *WideAgent) observeArcs() {
	a.round++
	a.level++
	level, size := a.store.level(a.level), len(a.heard)
	a.arena.Lock()
	defer a.arena.Unlock()
	words, draft := a.arena.draft(a.store, size+1)
	a.hear(a.heard, words[:size])
	words[size], a.view.digest = handle(a.outdegree), seeded.Mix(a.view.digest, uint64(a.outdegree))
	class, added := level.intern(a.view.lineage(), draft|outdegreeBit, a.view.digest)
	if added {
		a.arena.keep(len(words))
	}
	a.enter(class)
}

// Test makes the test that is due at the level just reached, if there is one. With
// one leader, that of m is due at level 2m-1. Several leaders save a level.
func (a *WideAgent) Test(v *View) (f Finding, due bool) {
	if a.leaders > 1 && a.level == a.leaders {
		if f, due = a.testAllLead(v); due {
			return f, true
		}
	}
	twice := a.level + 1 + a.saved()
	if twice%2 != 0 || twice/2 < a.leaders {
		return Finding{}, false
	}
	m := twice / 2
	return v.try(&a.Agent, trial{estimate: m, depth: m - a.saved(), leaders: a.leaders, directed: a.directed}), true
}

func (a *WideAgent) saved() int32 { return min(a.leaders-1, 1) }

// testAllLead accepts the number of leaders if the view has only them, at a level by
// which any other node would have been heard of. Leaders with different inputs have
// to wait for the usual test, which tells how many have each.
func (a *WideAgent) testAllLead(v *View) (f Finding, passed bool) {
	v.mark(&a.Agent)
	sizes := make([]int64, len(v.reach))
	for h := range v.classes(0) {
		sizes[h] = int64(a.leaders)
	}
	c := a.store.census(sizes)
	f = Finding{reason: accepted, estimate: a.leaders, round: a.round, period: a.period, inputs: c.Inputs}
	return f, a.leads() && c.Nodes == int(a.leaders)
}

// State returns the node's state, with the estimate that it will test next.
func (a *WideAgent) State() protocol.State {
	state := a.Agent.State()
	if state.Count == 0 {
		state.Estimate = int(max(a.leaders, (a.level+3+a.saved())/2))
	}
	return state
}
