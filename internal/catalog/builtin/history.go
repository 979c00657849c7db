package builtin

import (
	"github.com/headcount-adn/headcount/leader"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

// History has the leader read the count off its history tree.
var History = protocol.Definition[node.HistoryMessage]{
	Traits: protocol.Traits{
		Name:       "history",
		Summary:    "history trees, in 3n-2 rounds",
		Credit:     "after Di Luna and Viglietta",
		Told:       protocol.ToldLeader,
		Climbs:     true,
		Forecast:   forecastHistory,
		Invariants: floodingInvariant,
		Display:    viewsDisplay(observation, notification),
	},
	NewShared: sharingStore(byRole(leader.NewHistory, node.NewHistory)),
}

func forecastHistory(s protocol.Scenario) protocol.Forecast {
	n := float64(s.Nodes)
	// A node adds classes until it hears Halt: on a path, n/2 rounds late on average.
	return forecastViews(s, "history", 3*n-2, 2.5*n, 1)
}
