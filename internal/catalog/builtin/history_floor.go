package builtin

import (
	"fmt"
	"math"

	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

// HistoryFloor reads from a history tree a lower bound that rises to the count.
var HistoryFloor = protocol.Definition[node.FloorMessage]{
	Traits: protocol.Traits{
		Name:    "history-floor",
		Summary: "a lower bound that rises to n; never halts",
		Credit:  "builds on Di Luna and Viglietta",
		Told:    protocol.ToldLeader | protocol.ToldModel | protocol.ToldInput,
		Goal:    protocol.Settle,
		Works: protocol.SeveralLeaders | protocol.NoLeader | protocol.ConnectedOverTime | protocol.AnyConnectivity |
			protocol.DirectedLinks | protocol.ParallelLinks | protocol.NodeInputs,
		StableBy:   floorStableBy,
		Forecast:   forecastHistoryFloor,
		Refuse:     refuseLeaderlessCount,
		Invariants: floorInvariants,
		Display:    floorDisplay,
	},
	NewShared: sharingStore(node.NewHistoryFloor),
}

// floorStableBy is the round by which every node's floors are proportional to the
// sizes. A single leader's never pass them, so its first right output is final.
func floorStableBy(s protocol.Scenario) int64 {
	switch {
	case s.Model.LeaderCount() == 1:
		return 0
	case s.Model.Disconnected:
		return math.MaxInt64
	}
	return int64(s.Model.Period()) * int64(2*s.Nodes-2)
}

func forecastHistoryFloor(s protocol.Scenario) protocol.Forecast {
	n, period, oneLeader := float64(s.Nodes), float64(s.Model.Period()), s.Model.LeaderCount() == 1
	readers := n
	if oneLeader {
		readers = 1
	}
	var f protocol.Forecast
	var likely, worst float64 // rounds
	switch {
	case !s.Model.Disconnected && !oneLeader:
		likely = max(1, float64(floorStableBy(s)))
		worst, f.Rounds, f.Exact = likely, protocol.QuantityOf(likely), true
	case !s.Model.Disconnected:
		// The leader's result takes up to n-1 more blocks to reach the others.
		worst = max(1, period*(3*n-3))
		quick, _ := earlyRounds(s)
		likely, f.WorstRounds = min(worst, period*quick), protocol.QuantityOf(worst)
	case oneLeader && s.Pass > 0 && !s.Split:
		likely, worst = float64(s.Pass), float64(s.Pass)*(3*n-3)
		f.WorstRounds = protocol.QuantityOf(worst)
	default:
		// The run may never settle, so the planner makes a round limit of this.
		likely, worst = max(float64(s.Pass), 3*n), math.MaxInt32
		f.Rounds, f.Notes = protocol.QuantityOf(likely), whyUnsettled(s)
	}
	bytes := func(rounds float64) int64 {
		rounds = untilStopped(s, rounds)
		store := historytree.EarlyBytes(rounds, n, 2*float64(s.Links))
		if s.Model.Directed { // few bags are packed
			store += historytree.StoreBytes(rounds, n, float64(s.Links))
		}
		return int64(min(store+float64(readers*historytree.FloorsBytes(rounds, n)), 1<<62))
	}
	f.Memory, f.WorstMemory = bytes(likely), bytes(worst)
	f.SlowestRound = walkTime(s, readers*untilStopped(s, likely))
	return f
}

func whyUnsettled(s protocol.Scenario) []string {
	switch {
	case s.Split:
		return []string{"even all the links together do not connect the nodes, so history-floor may never settle"}
	case s.Model.LeaderCount() != 1:
		return []string{"the nodes are not told how often the links connect them, so no round is proved final; " +
			"the run settles only if every node's floor reaches n"}
	}
	return nil
}

func refuseLeaderlessCount(s protocol.Scenario) *protocol.Refusal {
	if s.Model.LeaderCount() > 0 || len(s.Problem.Inputs) > 0 {
		return nil
	}
	return &protocol.Refusal{
		Setting: "leaders",
		Problem: "0 leaves nothing to find, since anonymous nodes without a leader cannot count",
		Remedy:  "add {--inputs} to have them find the share of each input",
	}
}

// floorInvariants are that no floor of any class is above its size, and that no
// node's total falls.
func floorInvariants(s protocol.Scenario) protocol.Check {
	var audit historytree.Audit
	before := make([]int, s.Nodes)
	return func(state func(node int) protocol.State) error {
		for node, was := range before {
			floor := state(node).Proved
			if floor < was || floor > s.Nodes {
				return fmt.Errorf("the floor of node %d went from %d to %d, in a network of %d",
					node, was, floor, s.Nodes)
			}
			before[node] = floor
		}
		machine := func(node int) historytree.Audited { return state(node).Own.(historytree.Audited) }
		return audit.Check(s.Nodes, machine)
	}
}
