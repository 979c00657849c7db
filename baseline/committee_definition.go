package baseline

import (
	"fmt"

	"github.com/headcount-adn/headcount/protocol"
)

// Committee counts in O(n²) rounds with messages of two identifiers, and needs
// no leader. It is the k-committee election, after Kuhn, Lynch and Oshman.
var Committee = protocol.Definition[offer]{
	Traits: protocol.Traits{
		Name:        "committee",
		Summary:     "with identifiers and small messages",
		Credit:      "after Kuhn, Lynch and Oshman",
		Told:        protocol.ToldID,
		Works:       byIdentifiers,
		MessageBits: offerBits,
		Forecast:    forecastCommittee,
		Invariants:  committeeInvariants,
		Display: protocol.Display{
			Phases: []protocol.PhaseDisplay{
				{Phase: polling, Name: "polling", Shows: protocol.ClassField},
				{Phase: invitation, Name: "invitation", Shows: protocol.ClassField},
				{Phase: protocol.Verification, Shows: protocol.ClassField},
			},
			Figures: []protocol.Figure{{Field: protocol.ClassField, Name: "Committee", Legend: "nodes of one colour are in one committee"}},
			Curves:  []protocol.Curve{tallyCurve("In a committee", inClass), estimateCurve},
			Caption: "No committee can outgrow the estimate. Rival committees dissolve each other in verification, and the estimate then doubles.",
			Narrate: narrateCommittee,
		},
	},
	New:      func(k protocol.Knowledge) protocol.Counter[offer] { return newMember(k) },
	Encoding: protocol.PlainEncoding[offer](),
}

// forecastCommittee adds up k cycles of 2(k-1) rounds, and k of verification.
func forecastCommittee(s protocol.Scenario) protocol.Forecast {
	var rounds float64
	for k := 1.0; k < 2*float64(s.Nodes); k *= 2 {
		rounds += 2*k*k - k
	}
	return protocol.Forecast{Rounds: protocol.QuantityOf(rounds), Exact: true}
}

// committeeInvariants is that no committee has more than k members.
func committeeInvariants(s protocol.Scenario) protocol.Check {
	members := make(map[uint64]int)
	return func(stateOf states) error {
		clear(members)
		for node := range s.Nodes {
			state := stateOf(node)
			if members[state.Class]++; inClass(state) && members[state.Class] > state.Estimate {
				return fmt.Errorf("the committee of node %d has more than k = %d members", node, state.Estimate)
			}
		}
		return nil
	}
}

func narrateCommittee(m protocol.Moment) (headline, story string) {
	k := number(m.Leader.Estimate)
	if m.Leader.Phase == protocol.Verification {
		return "Is there only one committee?", fmt.Sprintf("A node that hears of another committee leaves its own, and so do those who hear of that. "+
			"A committee that survives must hold all nodes. If none does, then %s was too small.", k)
	}
	return "Are there at most " + k + " of us?", fmt.Sprintf("In each cycle the nodes poll for the least identifier that has no committee yet, "+
		"and the least identifier of all invites it. If the cycles, %s in all, are enough, everybody ends up in one committee.", k)
}
