package builtin_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/protocol"
)

// misprinted collects by Algorithm 2 as printed.
type misprinted struct{ energy protocol.Energy }

func (m *misprinted) Broadcast() protocol.Signal { return protocol.Carrying(m.energy.Share(2)) }

func (m *misprinted) Step(inbox []protocol.Signal) bool {
	m.energy -= m.energy.Share(2)
	for _, signal := range inbox {
		m.energy += signal.Energy()
	}
	return false
}

func (m *misprinted) State() protocol.State {
	return protocol.State{Energy: protocol.Total{}.Add(m.energy)}
}

// A miser has the count at the leader from the start, and never passes it on.
type miser struct{ count int }

func (*miser) Broadcast() protocol.Signal  { return 0 }
func (*miser) Step([]protocol.Signal) bool { return false }
func (m *miser) State() protocol.State     { return protocol.State{Count: m.count} }

func init() {
	misprint := builtin.Incremental
	misprint.Name, misprint.Encoding = "misprint", nil
	misprint.New = func(k protocol.Knowledge) protocol.Counter[protocol.Signal] {
		if k.Leader {
			return builtin.Incremental.New(k)
		}
		return &misprinted{protocol.Unit}
	}
	silent := protocol.Definition[protocol.Signal]{
		Traits: protocol.Traits{Name: "silent", Told: protocol.ToldLeader, Invariants: builtin.History.Invariants},
		New: func(k protocol.Knowledge) protocol.Counter[protocol.Signal] {
			return &miser{map[bool]int{true: 3}[k.Leader]}
		},
	}
	for _, d := range []protocol.Definition[protocol.Signal]{misprint, silent} {
		if err := headcount.Register(d); err != nil {
			panic(err)
		}
	}
}

func TestCheckFiresOnABrokenProtocol(t *testing.T) {
	for _, test := range []struct {
		protocol string
		nodes    int
		want     []string
	}{
		// On a ring of three, a node gains nothing from the leader's side and
		// stays within a unit: only the sum shows the fault.
		{"misprint", 3, []string{"round 1: energy is not conserved"}},
		{"misprint", 4, []string{"round 1: node ", " holds 1.25 units, against Lemma 1"}},
		{"silent", 3, []string{"round 2: Halt reached no new node"}},
	} {
		result, err := headcount.Run(t.Context(), headcount.Config{Nodes: test.nodes, Protocol: test.protocol, Adversary: "ring", Check: true})
		for _, part := range append(test.want, "; to repeat it: headcount run --nodes") {
			if result.Outcome != headcount.Failed || !strings.Contains(fmt.Sprint(err), part) {
				t.Errorf("%+v: %s, %v; want %q", test, result.Outcome, err, part)
			}
		}
	}
}
