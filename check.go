package headcount

import (
	"fmt"

	"github.com/headcount-adn/headcount/protocol"
)

// A checker verifies the paper's invariants on a live run. It reads only what
// any observer can, and shares no code with the machines.
type checker struct {
	plan     *Plan
	informed int // the nodes that knew the count a round ago
}

func (c *checker) observe(r *Round) error {
	n := c.plan.Nodes
	// Shares are rounded down, so a node can keep up to 2Δ steps too many.
	ceiling := protocol.Whole(1).Add(protocol.Energy(2 * c.plan.Delta))
	var total protocol.Total
	var informed, overfull int
	for node := range n {
		state := r.State(node)
		total = total.Plus(state.Energy)
		if state.Count > 0 {
			informed++
		}
		if node > 0 && overfull == 0 && !state.Energy.Less(ceiling) {
			overfull = node
		}
	}
	before := c.informed
	c.informed = informed

	switch {
	case overfull != 0:
		return fmt.Errorf("check failed in round %d: node %d holds %.17g units, against Lemma 1",
			r.Rounds, overfull, r.State(overfull).Energy.Units())
	case !c.plan.usesHistory() && total != protocol.Whole(n-1):
		return fmt.Errorf("check failed in round %d: energy is not conserved: the nodes hold %.17g units and not %d",
			r.Rounds, total.Units(), n-1)
	case before > 0 && before < n && informed <= before && !c.plan.source.disconnected:
		return fmt.Errorf("check failed in round %d: Halt reached no new node, against Lemma 2", r.Rounds)
	}
	return nil
}
