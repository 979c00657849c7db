package builtin

import (
	"math"

	"github.com/headcount-adn/headcount/protocol"
)

var (
	observation = protocol.PhaseDisplay{Phase: protocol.Observation, Shows: protocol.ClassField}
	classFigure = protocol.Figure{Field: protocol.ClassField, Legend: "shared by nodes that cannot be told apart"}
)

// viewsDisplay is the display of a protocol that tests estimates against a view.
func viewsDisplay(phases ...protocol.PhaseDisplay) protocol.Display {
	return protocol.Display{
		Phases:  phases,
		Figures: []protocol.Figure{classFigure},
		Curves: []protocol.Curve{
			{Name: "Classes", Of: classes},
			{Name: "Estimate", Of: func(m protocol.Moment) float64 { return float64(m.Leader.Estimate) }},
		},
		Caption: "No node can see when the classes have stopped splitting. " +
			"The estimate rises every other round until the history proves it.",
		Narrate: narrateViews,
	}
}

// classes counts them for as long as all nodes build their views.
func classes(m protocol.Moment) float64 {
	if m.Leader.Phase != protocol.Observation && m.Leader.Elapsed > 0 {
		return math.NaN()
	}
	seen := make(map[uint64]struct{})
	for node := range m.Nodes {
		seen[m.State(node).Class] = struct{}{}
	}
	return float64(len(seen))
}

func narrateViews(m protocol.Moment) (headline, story string) {
	if m.Leader.Count > 0 {
		return narrateHalt(m.Leader.Count)
	}
	headline = "Is the leader alone?"
	if m.Leader.Estimate > 1 {
		headline = "Are there " + whole(m.Leader.Estimate) + " of us?"
	}
	return headline, "Each node tells its neighbours all that it has ever heard. " +
		"Nodes that have heard the same form a class, and classes split as their stories differ. " +
		"Who heard whom, and how often, gives away the size of every class."
}
