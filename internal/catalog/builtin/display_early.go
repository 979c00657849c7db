package builtin

import (
	"fmt"

	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

var earlyDisplay = protocol.Display{
	Phases:  []protocol.PhaseDisplay{observation, notification},
	Figures: []protocol.Figure{classFigure},
	Curves: []protocol.Curve{
		{Name: "Proved", Of: func(m protocol.Moment) float64 { return float64(m.Leader.Proved) }},
		{Name: "Informed", Of: func(m protocol.Moment) float64 { return float64(countInformed(m)) }},
		{Name: "Confirmed", Of: func(m protocol.Moment) float64 { return float64(m.Leader.Confirmed) }},
		{Name: "Halted", Of: func(m protocol.Moment) float64 { return float64(m.Halted) }},
	},
	Caption: "The leader proves that nodes exist, informs them of the count, and confirms that they have it. " +
		"Then they halt.",
	Narrate: narrateEarly,
	Status:  statusEarly,
}

func countInformed(m protocol.Moment) int {
	return m.Tally(func(s protocol.State) bool { return s.Count > 0 })
}

func statusEarly(m protocol.Moment) string {
	switch {
	case m.Leader.Count == 0:
		return whole(m.Leader.Proved) + " proved"
	case m.Halted == 0:
		return whole(countInformed(m)) + " informed"
	}
	return whole(m.Halted) + " halted"
}

func narrateEarly(m protocol.Moment) (headline, story string) {
	switch l := m.Leader; {
	case l.Count == 0:
		return "Counted exactly so far: " + settings.Counted(l.Proved, "node"),
			"Each node tells its neighbours all that it has ever heard. " +
				"From who heard whom, the leader proves the exact size of one class after another, " +
				"and may have heard of many more nodes meanwhile. " +
				"It has the count once it can prove that no link leaves those classes."
	case l.Confirmed < l.Count && m.Halted == 0:
		return leaderKnows(l.Count), fmt.Sprintf("The count now travels with every view, and has reached %s. "+
			"A node that halts passes nothing on, so none may halt until all have it. "+
			"The leader has confirmed %s of them so far.",
			settings.Counted(countInformed(m), "node"), whole(l.Confirmed))
	}
	return fmt.Sprintf("Halted: %s of %s", whole(m.Halted), whole(m.Nodes)),
		"Every node has the count. A node that hears Done, or hears nothing at all, says Done once and halts. " +
			"Any node that is left halts when the count has had time to cross any network."
}
