package baseline

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/headcount-adn/headcount/protocol"
)

// Conscious finds a bound K as [DegreeBound] does, and then tries the sizes K,
// K-1, ... until one passes. It is a reconstruction, after Di Luna, Baldoni,
// Bonomi and Chatzigiannakis: its test and its rounds are not the original's.
var Conscious = protocol.Definition[word]{
	Traits: protocol.Traits{
		Name:        "conscious",
		Summary:     "a reconstruction: counts down from a bound",
		Credit:      "after Di Luna, Baldoni, Bonomi and Chatzigiannakis",
		Told:        protocol.ToldLeader | protocol.ToldDelta | protocol.ToldTau,
		MessageBits: wordBits,
		Forecast:    forecastConscious,
		Refuse:      refuseConscious,
		Invariants:  consciousInvariants,
		Display: protocol.Display{
			Phases:  slices.Concat(boundPhases, []protocol.PhaseDisplay{{Phase: protocol.Collection, Shows: protocol.EnergyField}, notificationDisplay}),
			Figures: []protocol.Figure{{Field: protocol.EnergyField}, waveFigure},
			Curves: []protocol.Curve{
				estimateCurve,
				{Name: "The leader's energy", Of: func(m protocol.Moment) float64 { return m.Leader.Energy.Units() }},
			},
			Caption: "The estimate first rises to the bound. It then falls one by one, until it is less than 2 above the leader's energy.",
			Narrate: narrateConscious,
		},
	},
	New:      func(k protocol.Knowledge) protocol.Counter[word] { return newDescender(k) },
	Encoding: protocol.PlainEncoding[word](),
}

func forecastConscious(s protocol.Scenario) protocol.Forecast {
	if !s.Tau.Proved() {
		return protocol.Forecast{} // there is no telling which estimate would pass
	}
	l, exact := floodRounds(s)
	rounds, summed := consciousRounds(s, l)
	return protocol.Forecast{Rounds: rounds, Exact: exact && summed}
}

// mostTerms is the longest descent that is added up estimate by estimate. A
// longer one takes over 10^15 rounds.
const mostTerms = 50_000

// consciousRounds returns L + 2K - 1 + Σ (τ(k)+k), for k from n to K.
func consciousRounds(s protocol.Scenario, l int) (rounds protocol.Quantity, summed bool) {
	bound := boundAfter(s, l)
	if bound.Above(float64(s.Nodes + mostTerms)) {
		return boundRounds(s, l).Plus(longDescent(s, bound)), false
	}
	return boundRounds(s, l).Plus(descent(s, int(bound.Value))), true
}

func descent(s protocol.Scenario, bound int) protocol.Quantity {
	schedule := scheduleOf(s)
	var long protocol.Quantity // the phases that overflow an int64
	var short float64
	for k := max(s.Nodes, 2); k <= bound; k++ {
		if tau := schedule.Rounds(k, protocol.Collection); tau < math.MaxInt64 {
			short += float64(tau) + float64(k)
		} else {
			long = long.Plus(protocol.PowerOfTen(s.Tau.Log(k, s.Delta, s.C) / math.Ln10))
		}
	}
	return long.Plus(protocol.QuantityOf(short))
}

// longDescent is descent in closed form, for a bound that need not fit in any
// number. It is right to about four digits.
func longDescent(s protocol.Scenario, bound protocol.Quantity) protocol.Quantity {
	twoDelta, lnBound := 2*float64(s.Delta), bound.Log10*math.Ln10
	if s.Tau == (protocol.Tau{}) {
		// The spectral τ(k) tends to 8Δk² ln(2k^(c+1))/π². This is the logarithm of its integral.
		integral := func(lnK float64) float64 {
			return 3*lnK + math.Log(4*twoDelta/(3*math.Pi*math.Pi)*(math.Ln2+(s.C+1)*(lnK-1.0/3)))
		}
		whole, below := integral(lnBound), integral(math.Log(float64(s.Nodes)))
		return protocol.PowerOfTen((whole + math.Log1p(-math.Exp(below-whole))) / math.Ln10)
	}
	// The paper's τ(k) is k (2Δ)^k ln k, so the sum is nearly a geometric series.
	exponent := cmp.Or(bound.Value, math.Inf(1)) * math.Log10(twoDelta)
	return protocol.PowerOfTen(exponent + bound.Log10 + math.Log10(lnBound*twoDelta/(twoDelta-1)))
}

func scheduleOf(s protocol.Scenario) protocol.Incremental {
	return protocol.Incremental{Delta: s.Delta, C: s.C, Tau: s.Tau}
}

func refuseConscious(s protocol.Scenario) *protocol.Refusal {
	if !s.Tau.Proved() {
		return &protocol.Refusal{Setting: "tau", Problem: fmt.Sprintf(
			"%v is not proved to be long enough, and a τ that is too short gives conscious a wrong count; use spectral or paper", s.Tau)}
	}
	// An estimate above n fails however energy is rounded, so only n matters.
	schedule, n := scheduleOf(s), max(s.Nodes, 2)
	if schedule.Resolves(n) || s.MaxRounds > 0 && s.MaxRounds < schedule.Rounds(n, protocol.Collection) {
		return nil
	}
	return &protocol.Refusal{Setting: "c", Problem: fmt.Sprintf(
		"%g with Δ = %d needs finer energy than 2^-62 at the estimate %d; lower it", s.C, s.Delta, n)}
}

// consciousInvariants are those of degree-bound, and then those of incremental.
func consciousInvariants(s protocol.Scenario) protocol.Check {
	bounding, news := boundInvariants(s), floods(s, "Halt", hasCount)
	return func(stateOf states) error {
		switch phase := stateOf(0).Phase; {
		case phase == exploration || phase == announcement:
			return bounding(stateOf)
		case s.Disconnected:
			return nil // the nodes need not be in step
		}
		return cmp.Or(conserves(s, stateOf, s.Nodes-1, 2*s.Delta), news(stateOf))
	}
}

func narrateConscious(m protocol.Moment) (headline, story string) {
	switch k := m.Leader.Estimate; m.Leader.Phase {
	case protocol.Collection:
		return "Are there " + number(k) + " of us?", fmt.Sprintf("The nodes know that there are no more. Every node but the leader gets 1 unit of energy, "+
			"and keeps passing shares to its neighbours. The leader only takes, and accepts %s if it ends up with more than %s.", number(k), number(k-2))
	case protocol.Notification:
		return narrateVerdict(m, "smaller")
	default:
		return narrateBound(m)
	}
}
