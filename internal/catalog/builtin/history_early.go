package builtin

import (
	"github.com/headcount-adn/headcount/leader"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

// HistoryEarly has the leader stop as soon as its history tree proves the count.
var HistoryEarly = protocol.Definition[node.HistoryMessage]{
	Traits: protocol.Traits{
		Name:       "history-early",
		Summary:    "history trees, until the count is proved",
		Credit:     "builds on Di Luna and Viglietta",
		Told:       protocol.ToldLeader,
		Goal:       protocol.CountOnceAllKnow,
		Climbs:     true,
		Forecast:   forecastHistoryEarly,
		Invariants: floodingInvariant,
		Display:    earlyDisplay,
	},
	NewShared: sharingStore(byRole(leader.NewHistoryEarly, node.NewHistoryEarly)),
}
