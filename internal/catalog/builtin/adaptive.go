package builtin

import (
	"math"

	"github.com/headcount-adn/headcount/leader"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

// Adaptive drains energy as the paper does, at the network's own pace.
var Adaptive = protocol.Definition[protocol.Signal]{
	Traits: protocol.Traits{
		Name:        "adaptive",
		Summary:     "the paper's idea at the network's own pace",
		Credit:      "after Milani and Mosteiro",
		Told:        protocol.ToldLeader | protocol.ToldDelta,
		MessageBits: signalBits,
		Forecast:    forecastAdaptive,
		Invariants:  energyInvariants,
		Display:     adaptiveDisplay,
	},
	New: func(k protocol.Knowledge) protocol.Counter[protocol.Signal] {
		schedule := protocol.Adaptive{Delta: k.Delta}
		if k.Leader {
			return leader.NewAdaptive(schedule)
		}
		return node.NewAdaptive(schedule)
	},
	Encoding: energyEncoding,
}

// forecastAdaptive finds the first estimate of at least n by whose end a node's
// energy, falling at the usual rate for the network, is below the threshold.
func forecastAdaptive(s protocol.Scenario) protocol.Forecast {
	schedule, rate := protocol.Adaptive{Delta: s.Delta}, drainRate(s)
	var rounds, collection float64
	for k := schedule.Next(1); ; k = schedule.Next(k) {
		rounds += estimateRounds(schedule, k)
		collection += float64(schedule.Rounds(k, protocol.Collection))
		drained := s.Nodes == 1 || rate*collection >= math.Log(2*float64(k))
		if k >= s.Nodes && drained || k > math.MaxInt/16 {
			return protocol.Forecast{Rounds: protocol.QuantityOf(rounds)}
		}
	}
}

// drainRate estimates the fraction of the energy left that reaches the leader
// in a round of collection.
func drainRate(s protocol.Scenario) float64 {
	n, twoDelta := float64(s.Nodes), 2*float64(s.Delta)
	// Where nodes mix well, each neighbour of the leader holds the average.
	leaderDegree, static := 2*float64(s.Links)/n, protocol.SlowestDrain(s.Nodes, s.Delta)
	switch {
	case s.Shape == protocol.Star:
		return 1 / twoDelta
	case s.Shape == protocol.Path && !s.Mixes:
		return static
	case s.Shape == protocol.Path:
		leaderDegree = 1
	case s.Shape == protocol.Ring || s.Delta == 2:
		static *= 4
	default:
		// In a graph of small diameter, a walk finds the leader in n log n steps.
		static = max(static, 1/(twoDelta*n*math.Log2(n+1)))
	}
	if s.RewireEvery == 0 {
		return static
	}
	// While a graph lasts, energy diffuses over about the root of that many links.
	return max(static, leaderDegree/(twoDelta*n*math.Sqrt(float64(s.RewireEvery))))
}
