package builtin

import (
	"errors"
	"fmt"

	"github.com/headcount-adn/headcount/protocol"
)

// A checker verifies the paper's invariants on a live run. It reads only what
// any observer can, and shares no code with the machines.
type checker struct {
	protocol.Scenario
	energy   protocol.Total // what all nodes together must hold
	informed int            // the nodes that knew the count a round ago
}

// energyInvariants are conservation of energy, Lemma 1 and Lemma 2.
func energyInvariants(s protocol.Scenario) protocol.Check {
	return (&checker{Scenario: s, energy: protocol.Whole(s.Nodes - 1)}).check
}

// floodingInvariant is Lemma 2 alone: the count reaches a new node in every round.
func floodingInvariant(s protocol.Scenario) protocol.Check { return (&checker{Scenario: s}).check }

func (c *checker) check(stateOf func(node int) protocol.State) error {
	// Shares are rounded down, so a node can keep up to 2Δ steps too many.
	ceiling := protocol.Whole(1).Add(protocol.Energy(2 * c.Delta))
	var total protocol.Total
	var informed int
	for node := range c.Nodes {
		state := stateOf(node)
		if node > 0 && !state.Energy.Less(ceiling) {
			return fmt.Errorf("node %d holds %.17g units, against Lemma 1", node, state.Energy.Units())
		}
		total = total.Plus(state.Energy)
		if state.Count > 0 {
			informed++
		}
	}
	before := c.informed
	c.informed = informed

	switch {
	case total != c.energy:
		return fmt.Errorf("energy is not conserved: the nodes hold %.17g units and not %d",
			total.Units(), c.energy.Ceil())
	case before > 0 && before < c.Nodes && informed <= before && !c.Disconnected:
		return errors.New("Halt reached no new node, against Lemma 2") //nolint:staticcheck // Halt is the message's name
	}
	return nil
}
