package builtin

import (
	"cmp"
	"fmt"
	"math"

	"github.com/headcount-adn/headcount/leader"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

// Incremental is the paper's protocol.
var Incremental = protocol.Definition[protocol.Signal]{
	Traits: protocol.Traits{
		Name:        "incremental",
		Summary:     "the paper's: tries each size in turn",
		Credit:      "by Milani and Mosteiro",
		Told:        protocol.ToldLeader | protocol.ToldDelta | protocol.ToldTau,
		Climbs:      true,
		MessageBits: signalBits,
		Forecast:    forecastIncremental,
		Refuse:      refuseCoarseEnergy,
		Invariants:  energyInvariants,
		Display:     incrementalDisplay,
	},
	New: func(k protocol.Knowledge) protocol.Counter[protocol.Signal] {
		schedule := protocol.Incremental{Delta: k.Delta, C: k.C, Tau: k.Tau}
		if k.Leader {
			return leader.NewIncremental(schedule)
		}
		return node.NewIncremental(schedule)
	},
	Encoding: energyEncoding,
}

func incrementalSchedule(s protocol.Scenario) protocol.Incremental {
	return protocol.Incremental{Delta: s.Delta, C: s.C, Tau: s.Tau}
}

func forecastIncremental(s protocol.Scenario) protocol.Forecast {
	if s.Nodes == 1 {
		return protocol.Forecast{Rounds: protocol.QuantityOf(1), Exact: true}
	}
	schedule := incrementalSchedule(s)
	var long protocol.Quantity // the collection phases that overflow an int64
	var short, rest float64    // the other collection phases, and the other phases
	for k := 2; k <= s.Nodes; k++ {
		if tau := schedule.Rounds(k, protocol.Collection); tau < math.MaxInt64 {
			short += float64(tau)
		} else {
			long = long.Plus(protocol.PowerOfTen(s.Tau.Log(k, s.Delta, s.C) / math.Ln10))
		}
		rest += float64(schedule.Rounds(k, protocol.Verification) + schedule.Rounds(k, protocol.Notification))
	}
	f := protocol.Forecast{Rounds: long.Plus(protocol.QuantityOf(short + rest)), Exact: true}

	if !s.Tau.Proved() || s.C <= math.Log2(5) || s.Disconnected {
		return f
	}
	n, twoDelta := float64(s.Nodes), 2*float64(s.Delta)
	if s.Nodes > 3 {
		f.Theorem1 = long.Plus(protocol.QuantityOf(short + n*(n+3) + math.Log(n) - 4))
	}
	if s.Nodes > 6 && s.Delta < s.Nodes {
		f.Corollary1 = protocol.PowerOfTen((n+1)*math.Log10(twoDelta) +
			math.Log10((n+1)*math.Log(n+1)/math.Log(twoDelta)))
	}
	return f
}

// refuseCoarseEnergy looks at the last estimate that the run can come to.
func refuseCoarseEnergy(s protocol.Scenario) *protocol.Refusal {
	schedule, limit := incrementalSchedule(s), float64(cmp.Or(s.MaxRounds, math.MaxInt64))
	k := 2
	for rounds := estimateRounds(schedule, k); k < s.Nodes && rounds < limit; rounds += estimateRounds(schedule, k) {
		k++
	}
	if schedule.Resolves(k) {
		return nil
	}
	return &protocol.Refusal{Setting: "c", Problem: fmt.Sprintf(
		"%g with Δ = %d needs finer energy than 2^-62 at the estimate %d", s.C, s.Delta, k),
		Remedy: "lower {--c}, or use {--protocol} " + Adaptive.Name}
}
