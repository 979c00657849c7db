package builtin

import (
	"fmt"
	"slices"

	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/leader"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

// HistoryOptimal has every node read the count off its own history tree.
var HistoryOptimal = protocol.Definition[node.HistoryMessage]{
	Traits: protocol.Traits{
		Name:    "history-optimal",
		Summary: "history trees, in 2n-1 rounds",
		Credit:  "after Di Luna and Viglietta",
		Told:    protocol.ToldLeader | protocol.ToldModel | protocol.ToldInput,
		Works: protocol.SeveralLeaders | protocol.ConnectedOverTime | protocol.DirectedLinks |
			protocol.ParallelLinks | protocol.NodeInputs,
		Climbs:     true,
		Forecast:   forecastHistoryOptimal,
		Refuse:     refuseLongBags,
		Invariants: floodingInvariant,
		Display:    viewsDisplay(observation),
	},
	NewShared: sharingStore(newHistoryOptimal),
}

func newHistoryOptimal(store *node.HistoryStore, k protocol.Knowledge) protocol.Counter[node.HistoryMessage] {
	if k.Leaders > 1 || k.ConnectedEvery > 1 || k.Directed || k.Input != "" {
		return node.NewHistoryOptimalIn(store, k)
	}
	return byRole(leader.NewHistoryOptimal, node.NewHistoryOptimal)(store, k)
}

func forecastHistoryOptimal(s protocol.Scenario) protocol.Forecast {
	const comfortable = 1500 // nodes
	levels, period := optimalLevels(s), blockLength(s)
	f := forecastViews(pooled(s), "history-optimal", levels*float64(period), levels+1, float64(s.Nodes))
	if s.Nodes > comfortable && s.MaxRounds == 0 {
		note := "history-optimal's time grows as n³, to minutes or hours at this size"
		if s.Extensions()&^protocol.AnyConnectivity == 0 {
			note += "; history is far quicker"
		}
		f.Notes = append(f.Notes, note)
	}
	if s.Model.Directed {
		// At worst every node eliminates in a dense system of n equations.
		n := float64(s.Nodes)
		f.SlowestRound = max(f.SlowestRound, walkTime(s, n*n*n/100))
	}
	return f
}

// optimalLevels returns the number of levels after which all nodes halt.
func optimalLevels(s protocol.Scenario) float64 {
	n, leaders := float64(s.Nodes), s.Model.LeaderCount()
	differs := func(input string) bool { return input != s.Problem.Inputs[0] }
	switch {
	case leaders == s.Nodes && !slices.ContainsFunc(s.Problem.Inputs, differs):
		return n
	case leaders > 1:
		return 2*n - 2
	}
	return 2*n - 1
}

// blockLength returns how many rounds the nodes pool into one level.
func blockLength(s protocol.Scenario) int {
	if s.Model.Disconnected {
		return 1
	}
	return s.Model.Period()
}

// pooled returns the scenario that has one round for each level.
func pooled(s protocol.Scenario) protocol.Scenario {
	period := blockLength(s)
	s.Links *= period
	s.MaxRounds = (s.MaxRounds + int64(period) - 1) / int64(period)
	if s.Extensions()&^protocol.AnyConnectivity != 0 {
		s.Shape = protocol.AnyShape // even a star may have n classes
	}
	return s
}

func refuseLongBags(s protocol.Scenario) *protocol.Refusal {
	if period := blockLength(s); period > 1 && period > historytree.MaxBag/max(s.Delta, 1) {
		return &protocol.Refusal{
			Setting: "connected-every",
			Problem: fmt.Sprintf("%d would let a node pool more than %s messages, "+
				"which is the limit of history-optimal",
				period, whole(historytree.MaxBag)),
			Remedy: "lower it, or use {--protocol} history-floor",
		}
	}
	return nil
}
