package builtin

import (
	"math"

	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/protocol"
)

// forecastHistoryEarly gives an estimate where one has been measured, and beside
// it the worst case, which is that of history.
func forecastHistoryEarly(s protocol.Scenario) protocol.Forecast {
	n := float64(s.Nodes)
	worst := 3*n - 2
	f := forecastViews(s, "history-early", worst, worst, 1)
	f.Exact, f.WorstRounds, f.WorstMemory = false, f.Rounds, f.Memory
	if network := DefeatsEarly(s); network != "" {
		f.Caveat = "it seldom stops early on " + network
		return f
	}

	rounds, measured := earlyRounds(s)
	rounds = min(math.Ceil(rounds), worst)
	f.Memory = min(f.Memory, int64(historytree.EarlyBytes(untilStopped(s, rounds), n, 2*float64(s.Links))))
	if !measured {
		f.Rounds = protocol.Quantity{}
		return f
	}
	f.Rounds, f.SlowestRound = protocol.QuantityOf(rounds), walkTime(s, rounds)
	return f
}

// DefeatsEarly names the network of a scenario if history-early is known to gain
// nothing on it: news travels slowly there, or nodes that share no neighbour
// stay alike for ever. For any other it returns "".
func DefeatsEarly(s protocol.Scenario) string {
	switch static := s.RewireEvery == 0; {
	case s.Shape == protocol.Star:
		return ""
	case static && (s.Shape == protocol.Path || s.Shape == protocol.Ring || s.Shape == protocol.Tree):
		return "a static " + string(s.Shape)
	case static && s.Shape == protocol.Plane && s.Mixes: // unlike nodes that walk, those of a grid mix
		return "a static grid"
	case static && s.Delta <= 2:
		return "a static path or ring"
	case s.Shape == protocol.Path && !s.Mixes:
		return "a path that does not mix the nodes"
	}
	return ""
}

// earlyRounds fits the runs in docs/history-early.md. For links that are like
// none of those, it gives the rounds that they would take if they mixed well.
func earlyRounds(s protocol.Scenario) (rounds float64, measured bool) {
	// Between rarer changes Done is often trapped, and the rest wait for the deadline.
	const oftenEnough = 8
	n, lasts := float64(s.Nodes), float64(s.RewireEvery)
	doublings := log2(n)
	wellMixed := float64(3.4*doublings) + 8
	switch {
	case s.Shape == protocol.Star:
		return 9, true
	case s.Shape == protocol.Plane && !s.Mixes:
		return 6 * math.Sqrt(n), true
	case !s.Mixes || s.RewireEvery > oftenEnough:
		return wellMixed, false
	case s.RewireEvery == 0:
		return 6 * max(doublings, 1), true
	case s.Delta <= 2 || s.Shape == protocol.Path || s.Shape == protocol.Ring:
		return (float64(4.7*doublings) + 11) * math.Sqrt(lasts), true
	case s.Shape == protocol.Tree:
		return (float64(4.1*doublings) + 11) * (1 + math.Sqrt(lasts)) / 2, true
	}
	return wellMixed * (2 + math.Sqrt(lasts)) / 3, true
}

// log2 is up to 0.09 too low, but unlike math.Log2 it is the same on every CPU.
func log2(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return float64(exponent-2) + float64(2*fraction)
}
