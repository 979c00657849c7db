package baseline

import (
	"fmt"
	"math"
	"time"

	"github.com/headcount-adn/headcount/protocol"
)

// byIdentifiers are the extensions that make no difference to a protocol that floods
// identifiers. It uses no leader, ignores copies, and needs only that news reaches one
// more node in each round.
const byIdentifiers = protocol.SeveralLeaders | protocol.NoLeader | protocol.DirectedLinks | protocol.ParallelLinks

// IDs counts in n rounds by flooding all identifiers, and needs no leader. It is
// after Kuhn, Lynch and Oshman.
var IDs = protocol.Definition[idSet]{
	Traits: protocol.Traits{
		Name:       "ids",
		Summary:    "with identifiers: floods them all, in n rounds",
		Credit:     "after Kuhn, Lynch and Oshman",
		Told:       protocol.ToldID,
		Works:      byIdentifiers,
		Forecast:   forecastIDs,
		Invariants: idsInvariants,
		Display: protocol.Display{
			Phases:  []protocol.PhaseDisplay{{Phase: gathering, Name: "gathering", Shows: protocol.EstimateField}},
			Figures: []protocol.Figure{{Field: protocol.EstimateField, Name: "Set size"}},
			Curves: append(rangeCurves("Largest set", "Smallest set"),
				protocol.Curve{Name: "Rounds", Of: func(m protocol.Moment) float64 { return float64(m.Round) }}),
			Caption: "Every set stays ahead of the rounds until it is complete. A node halts when the rounds catch up with its set.",
			Narrate: narrateIDs,
			Status:  func(m protocol.Moment) string { return number(m.Leader.Estimate) + " identifiers" },
		},
	},
	New: func(k protocol.Knowledge) protocol.Counter[idSet] { return newGatherer(k) },
}

func forecastIDs(s protocol.Scenario) protocol.Forecast {
	const (
		// A node holds the set that it sent and the one that it is making, and the
		// garbage collector lets as much again pile up.
		copies = 4
		// perID is a generous time for reading one identifier of a message.
		perID, longest = 20 * time.Nanosecond, 24 * time.Hour
		slow           = 2e10 // identifiers read in a run
	)
	n, rounds := float64(s.Nodes), float64(s.Nodes)
	if s.MaxRounds > 0 {
		rounds = min(rounds, float64(s.MaxRounds))
	}
	size, makers := min(n, math.Pow(float64(s.Delta+1), rounds)), n
	if s.Shape == protocol.Star {
		makers = 1 // the others keep the set of the node in the middle
	}
	read := 2 * float64(s.Links) * size // in a round in which the sets still differ
	f := protocol.Forecast{
		Rounds: protocol.QuantityOf(n), Exact: true,
		Memory:       int64(copies * makers * size * wordBits / 8),
		SlowestRound: time.Duration(min(read*float64(perID), float64(longest))).Truncate(time.Second),
	}
	if l, _ := guessFlood(s); read*min(rounds, float64(l)) > slow {
		f.Notes = []string{"ids merges large sets in every round until they are complete, which takes minutes or hours on this network"}
	}
	return f
}

// idsInvariants is that after round r every set has from min(r+1, n) to n members.
func idsInvariants(s protocol.Scenario) protocol.Check {
	return func(stateOf states) error {
		for node := range s.Nodes {
			state := stateOf(node)
			if least := min(int(state.Elapsed)+1, s.Nodes); state.Estimate > s.Nodes || state.Estimate < least && !s.Disconnected {
				return fmt.Errorf("node %d knows %d identifiers, and should know from %d to %d", node, state.Estimate, least, s.Nodes)
			}
		}
		return nil
	}
}

func narrateIDs(m protocol.Moment) (headline, story string) {
	if agreeing(m) == m.Nodes {
		return "All have every identifier, but none can be sure", fmt.Sprintf("Another node might still be far away. "+
			"Its news would have added to every set in every round, so a node is sure once %s rounds are over.", number(m.Nodes))
	}
	return "Who else is there?", "Every node broadcasts all the identifiers that it has heard of. " +
		"However the links change, a set that is not complete has more members than there have been rounds."
}
