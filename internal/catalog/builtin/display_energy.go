package builtin

import (
	"fmt"
	"strings"

	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

var incrementalDisplay = draining{
	threshold: func(s protocol.Scenario, k int) protocol.Energy { return incrementalSchedule(s).Threshold(k) },
	exact:     true,
}.display()

var adaptiveDisplay = draining{
	threshold: func(_ protocol.Scenario, k int) protocol.Energy { return protocol.Adaptive{}.Threshold(k) },
}.display()

// draining narrates an energy protocol.
type draining struct {
	threshold func(s protocol.Scenario, k int) protocol.Energy
	// exact says that the leader asks whether n = k, and not whether n ≤ k.
	exact bool
}

func (d draining) display() protocol.Display {
	return protocol.Display{
		Phases: []protocol.PhaseDisplay{
			{Phase: protocol.Collection, Shows: protocol.EnergyField},
			{Phase: protocol.Verification, Shows: protocol.HeardField},
			notification,
		},
		Figures: []protocol.Figure{
			{Field: protocol.EnergyField, Legend: "a full node holds 1 unit; dots are shares on their way"},
			{Field: protocol.HeardField, Name: "Most energy heard of"},
		},
		Threshold: d.threshold,
		Narrate:   d.narrate,
	}
}

// narrate never leaves open what the leader's figures have already decided.
func (d draining) narrate(m protocol.Moment) (headline, story string) {
	leader, k := m.Leader, whole(m.Leader.Estimate)
	switch failure := d.failure(m); {
	case leader.Count > 0:
		return narrateHalt(leader.Count)
	case leader.Phase == protocol.Notification:
		why := leader.Verdict.Detail
		return d.rejection(m), strings.ToUpper(why[:1]) + why[1:] +
			". So the leader stays silent, and all move on to a larger guess."
	case failure != "":
		return k + " has already failed", failure + " The other nodes cannot know that, so all keep to the schedule."
	case leader.Phase == protocol.Verification:
		return "Is any energy left out there?",
			fmt.Sprintf("Each node passes on the largest amount that it has heard of any node still holding. "+
				"If the leader hears of more than %.2g, then %s fails.",
				d.threshold(m.Scenario, leader.Estimate).Units(), k)
	case d.exact:
		return "Are there " + k + " of us?",
			fmt.Sprintf("Every node but the leader gets 1 unit of energy, and keeps passing shares to its neighbours. "+
				"The leader only takes. If there are %s nodes, it will end up with %s, "+
				"and the others with next to none.", k, settings.Counted(leader.Estimate-1, "unit"))
	default:
		return "Are there at most " + k + " of us?",
			"Every node but the leader began with 1 unit of energy, and keeps passing shares to its neighbours. " +
				"The leader only takes. Once nearly all has drained into it, its energy tells how many gave."
	}
}

// failure says why the leader is bound to reject its estimate, or "" if it may
// still accept it. Neither its energy nor what it has heard can fall.
func (d draining) failure(m protocol.Moment) string {
	leader, threshold := m.Leader, d.threshold(m.Scenario, m.Leader.Estimate)
	k, others := leader.Estimate, protocol.Whole(leader.Estimate-1)
	switch {
	case others.Less(leader.Energy):
		return fmt.Sprintf("Every node but the leader began with 1 unit of energy, and the leader only takes. "+
			"It has collected more than the %s that it could have in a network of %s.",
			settings.Counted(k-1, "unit"), whole(k))
	case leader.Phase != protocol.Verification:
		return ""
	case d.exact && leader.Energy.Add(threshold).Less(others):
		return fmt.Sprintf("Collection is over, and the leader is short of %s by more than %.2g.",
			settings.Counted(k-1, "unit"), threshold.Units())
	case leader.Heard > threshold:
		return fmt.Sprintf("The leader has heard of a node that still holds more than %.2g units of energy.",
			threshold.Units())
	}
	return ""
}

// rejection says what a rejected estimate shows. Energy that is left over shows
// more nodes only if collection is known to be long enough.
func (d draining) rejection(m protocol.Moment) string {
	k := m.Leader.Estimate
	if protocol.Whole(k-1).Less(m.Leader.Energy) || d.exact && m.Tau.Proved() && !m.Disconnected {
		return "No, more than " + whole(k)
	}
	return "Not sure yet"
}
