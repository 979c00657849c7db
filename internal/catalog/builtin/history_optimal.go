package builtin

import (
	"github.com/headcount-adn/headcount/leader"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

// HistoryOptimal has every node read the count off its own history tree.
var HistoryOptimal = protocol.Definition[node.HistoryMessage]{
	Traits: protocol.Traits{
		Name:       "history-optimal",
		Summary:    "history trees, in 2n-1 rounds",
		Credit:     "after Di Luna and Viglietta",
		Told:       protocol.ToldLeader,
		Climbs:     true,
		Forecast:   forecastHistoryOptimal,
		Invariants: floodingInvariant,
		Display:    viewsDisplay(observation),
	},
	NewShared: sharingStore(leader.NewHistoryOptimal, node.NewHistoryOptimal),
}

func forecastHistoryOptimal(s protocol.Scenario) protocol.Forecast {
	const comfortable = 1500 // nodes
	n := float64(s.Nodes)
	f := forecastViews(s, "history-optimal", 2*n-1, 2*n, n)
	if s.Nodes > comfortable && s.MaxRounds == 0 {
		f.Notes = append(f.Notes, "history-optimal's time grows as n³, to minutes or hours at this size; history is far quicker")
	}
	return f
}
