package builtin

import (
	"math"

	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

var floorDisplay = protocol.Display{
	Phases: []protocol.PhaseDisplay{{Phase: protocol.Observation, Shows: protocol.EstimateField}},
	Figures: []protocol.Figure{
		{Field: protocol.EstimateField, Legend: "how many nodes it knows of"},
		classFigure,
	},
	Curves: []protocol.Curve{
		{Name: "Floor", Of: func(m protocol.Moment) float64 { return float64(m.Leader.Proved) }},
		{Name: "Lowest floor", Of: lowestFloor},
		{Name: "Scaled", Of: scaledFloor},
	},
	Caption: "The floor is how many nodes the first node has proved to exist. It never falls and never passes n. " +
		"With several leaders, the estimate is the floor scaled to their number.",
	Narrate: narrateFloor,
	Status:  func(m protocol.Moment) string { return "at least " + whole(m.Leader.Proved) },
}

func lowestFloor(m protocol.Moment) float64 {
	lowest := m.Leader.Proved
	for node := range m.Nodes {
		lowest = min(lowest, m.State(node).Proved)
	}
	return float64(lowest)
}

func scaledFloor(m protocol.Moment) float64 {
	if m.Model.LeaderCount() < 2 {
		return math.NaN()
	}
	return float64(m.Leader.Estimate)
}

func narrateFloor(m protocol.Moment) (headline, story string) {
	headline = "At least " + settings.Counted(m.Leader.Proved, "node")
	story = "Each node tells its neighbours all that it has ever heard. " +
		"If more messages came from a class than its known members sent, it has one more member. "
	switch leaders := m.Model.LeaderCount(); {
	case leaders == 0:
		return headline, story + "Without a leader the bounds need not reach n, but their proportions become right."
	case leaders > 1:
		return headline + ", perhaps " + whole(m.Leader.Estimate), story +
			"Each node scales its bounds so that the leaders add up to " + whole(leaders) +
			", which may be wrong for a while."
	case m.Leader.Proved == m.Nodes:
		return headline, "That is all of them, but the leader cannot know it: another node could still turn up. " +
			"The others pass on the largest floor that they have heard."
	}
	return headline, story + "So the leader's floor only rises, and it never passes the true size."
}
