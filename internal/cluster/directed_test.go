package cluster

import (
	"testing"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/protocol"
)

// A teller keeps a hash of its input and of every outdegree that it is told.
type teller struct{ told uint64 }

func (t *teller) Broadcast() hoard      { return hoard{t.told} }
func (t *teller) Sent(outdegree int)    { t.told = 31*t.told + uint64(outdegree) }
func (t *teller) Step([]hoard) bool     { return t.told%29 == 0 }
func (t *teller) State() protocol.State { return protocol.State{Class: t.told} }

var telling = catalog.Lookup(must("telling", catalog.Register(protocol.Definition[hoard]{
	Traits:   protocol.Traits{Name: "telling", Told: protocol.ToldInput},
	New:      func(k protocol.Knowledge) protocol.Counter[hoard] { return &teller{told: uint64(len(k.Input))} },
	Encoding: protocol.PlainEncoding[hoard](),
})))

// The lost worker's nodes are rebuilt from the log of their inboxes, which must have
// the outdegrees too.
func TestInputsAndOutdegreesReachWorkers(t *testing.T) {
	relays, addresses := startRelays(t, plain[:2]...)
	tr := newTrial(addresses...)
	tr.Protocol, tr.adversary, tr.rounds = telling, "complete", 30
	tr.Scenario.Model = protocol.Model{Directed: true, Disconnected: true} // its arcs all lead to lower nodes
	tr.Scenario.Problem.Inputs = []string{"a", "bb", "ccc", "a", "bb"}
	tr.after(10, func(*actors.Round) { relays[1].cut() })
	if got := tr.matchesLocal(t, 1); got.states[0].Class == got.states[3].Class {
		t.Errorf("nodes 0 and 3 end alike, as if they were told no outdegrees")
	}
}
