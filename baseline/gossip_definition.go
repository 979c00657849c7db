package baseline

import (
	"fmt"
	"math"

	"github.com/headcount-adn/headcount/protocol"
)

// Gossip has every node's estimate settle on n, without any node knowing when.
// It is an adaptation to broadcast, after Kempe, Dobra and Gehrke's Push-Sum.
var Gossip = protocol.Definition[massShare]{
	Traits: protocol.Traits{
		Name:        "gossip",
		Summary:     "an adaptation: settles on n, and never halts",
		Credit:      "after Kempe, Dobra and Gehrke",
		Told:        protocol.ToldLeader | protocol.ToldDelta,
		Goal:        protocol.Settle,
		MessageBits: wordBits,
		Forecast:    forecastGossip,
		Refuse:      refuseGossip,
		Invariants:  gossipInvariants,
		Display: protocol.Display{
			Phases:  []protocol.PhaseDisplay{{Phase: averaging, Name: "averaging", Shows: protocol.EstimateField}},
			Figures: []protocol.Figure{{Field: protocol.EstimateField}, {Field: protocol.EnergyField, Name: "Mass"}},
			Curves:  rangeCurves("Largest estimate", "Smallest estimate"),
			Caption: "The estimates close in on n from both sides. The largest is drawn once every node has one of at most 2n.",
			Narrate: narrateGossip,
			Status:  func(m protocol.Moment) string { return "the leader guesses " + number(m.Leader.Estimate) },
		},
	},
	New:      func(k protocol.Knowledge) protocol.Counter[massShare] { return newAverager(k) },
	Encoding: protocol.PlainEncoding[massShare](),
}

func forecastGossip(s protocol.Scenario) protocol.Forecast {
	if s.Nodes == 1 {
		return protocol.Forecast{Rounds: protocol.QuantityOf(1), Exact: true}
	}
	return protocol.Forecast{Rounds: protocol.QuantityOf(min(settlingRounds(s), provedSettling(s.Nodes, s.Delta)))}
}

// provedSettling returns the round by which gossip settles against any
// adversary, if [resolvesMass] holds.
func provedSettling(nodes, delta int) float64 {
	n := float64(nodes)
	if nodes == 2 && delta == 1 {
		return 1 // the formula's factor is 0
	}
	return math.Ceil(math.Log(2*n*(2*n+1)) / -math.Log1p(-pathEigenvalue(n)/float64(2*delta)))
}

// resolvesMass reports whether rounding takes at most half of the error that an
// estimate can bear, which is 1/n(2n+1). A round misplaces under Δ steps at each
// node, those add up over 2Δ/λ rounds, and an estimate leaves out 2Δ more.
func resolvesMass(nodes, delta int) bool {
	n, twoDelta := float64(nodes), 2*float64(delta)
	steps := float64(delta)*math.Sqrt(n)*twoDelta/pathEigenvalue(n) + twoDelta
	return steps*2*n*(2*n+1) <= float64(protocol.Unit)
}

// refuseGossip lets a run with a round limit through, since rounding cannot make
// the result wrong. It can only keep the estimates from settling.
func refuseGossip(s protocol.Scenario) *protocol.Refusal {
	if s.MaxRounds > 0 || resolvesMass(s.Nodes, s.Delta) {
		return nil
	}
	most := 1
	for resolvesMass(most+1, s.Delta) {
		most++
	}
	return &protocol.Refusal{Setting: "protocol", Problem: fmt.Sprintf(
		"gossip with Δ = %d is proved to settle only up to %s nodes, since mass is rounded to 2^-62",
		s.Delta, number(most)),
		Remedy: fmt.Sprintf("to try it anyway, set a limit such as {--max-rounds} %.0f", 10*settlingRounds(s))}
}

// gossipInvariants are that mass is conserved, and that the range of the shares
// never widens. The second is why estimates that have settled stay so.
func gossipInvariants(s protocol.Scenario) protocol.Check {
	low, high := protocol.Energy(0), protocol.Unit
	return func(stateOf states) error {
		least, most := high, low
		for node := range s.Nodes {
			share := protocol.Energy(stateOf(node).Energy.Low).Share(s.Delta)
			if share < low || share > high {
				return fmt.Errorf("node %d has the share %.17g, outside the range of the round before", node, share.Units())
			}
			least, most = min(least, share), max(most, share)
		}
		low, high = least, most
		return conserves(s, stateOf, 1, 1)
	}
}

func narrateGossip(m protocol.Moment) (headline, story string) {
	return fmt.Sprintf("%s of %s guess right", number(agreeing(m)), number(m.Nodes)),
		"The leader began with 1 unit of mass, and every node keeps passing shares to its neighbours. A node that holds 1/n of it guesses n. " +
			"No node can tell when its guess has stopped changing, so none ever halts."
}
