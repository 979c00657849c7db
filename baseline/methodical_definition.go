package baseline

import (
	"cmp"
	"fmt"

	"github.com/headcount-adn/headcount/protocol"
)

// Methodical counts with small messages, no identifiers and no degree bound, in
// O(n⁵ log² n) rounds. It is after Kowalski and Mosteiro.
var Methodical = protocol.Definition[word]{
	Traits: protocol.Traits{
		Name:        "methodical",
		Summary:     "small messages, and no need for Δ",
		Credit:      "after Kowalski and Mosteiro",
		Told:        protocol.ToldLeader,
		Climbs:      true,
		MessageBits: wordBits,
		Forecast:    forecastMethodical,
		Refuse:      refuseMethodical,
		Invariants:  methodicalInvariants,
		Display: protocol.Display{
			Phases: []protocol.PhaseDisplay{{Phase: protocol.Collection, Shows: protocol.EnergyField}, notificationDisplay},
			Figures: []protocol.Figure{
				{Field: protocol.EnergyField, Name: "Potential", Legend: "a full node holds 1 unit; the leader's includes what it has set aside"},
				{Field: protocol.ClassField, Name: "Alarm", Legend: "a coloured node has raised its alarm"},
			},
			Narrate: narrateMethodical,
		},
	},
	New:      func(k protocol.Knowledge) protocol.Counter[word] { return newMixer(k) },
	Encoding: protocol.PlainEncoding[word](),
}

func forecastMethodical(s protocol.Scenario) protocol.Forecast {
	return protocol.Forecast{Rounds: protocol.QuantityOf(max(1, methodicalRounds(s.Nodes))), Exact: true}
}

// methodicalRounds returns Σ (pr+k), for k from 2 to n.
func methodicalRounds(n int) (rounds float64) {
	for k := 2; k <= n; k++ {
		p, r := methodicalPhases(k)
		rounds += float64(p*r) + float64(k)
	}
	return rounds
}

func refuseMethodical(s protocol.Scenario) *protocol.Refusal {
	safe := methodicalRounds(largestMethodical)
	if s.Nodes <= largestMethodical || s.MaxRounds > 0 && float64(s.MaxRounds) <= safe {
		return nil
	}
	return &protocol.Refusal{Setting: "protocol", Problem: fmt.Sprintf(
		"methodical needs finer energy than 2^-62 above the estimate %d", largestMethodical),
		Remedy: fmt.Sprintf("use at most that many nodes, or set {--max-rounds} to at most %.0f", safe)}
}

// methodicalInvariants are that potential is conserved until there is an alarm,
// that there is none if n < d, and that Halt floods.
func methodicalInvariants(s protocol.Scenario) protocol.Check {
	news := floods(s, "Halt", hasCount)
	return func(stateOf states) error {
		d := 2 * stateOf(0).Estimate
		switch alarms := tally(s, stateOf, inClass); {
		case s.Disconnected && hasCount(stateOf(0)):
			return nil // the leader may have halted alone
		case alarms == 0:
			return cmp.Or(conserves(s, stateOf, s.Nodes-1, d), news(stateOf))
		case s.Nodes < d && !s.Disconnected:
			return fmt.Errorf("%d nodes have raised the alarm, although n is below d = %d", alarms, d)
		}
		return nil
	}
}

func narrateMethodical(m protocol.Moment) (headline, story string) {
	k := m.Leader.Estimate
	switch {
	case m.Leader.Count > 0 || m.Leader.Phase == protocol.Notification:
		return narrateVerdict(m, "larger")
	case inClass(m.Leader):
		return number(k) + " has already failed", fmt.Sprintf("The leader has the alarm: a node had too many neighbours, or kept too much potential, "+
			"for a network of fewer than %s. All keep to the schedule anyway.", number(2*k))
	}
	p, r := methodicalPhases(k)
	return "Are there " + number(k) + " of us?", fmt.Sprintf("Every node but the leader began with 1 unit of potential. All even it out for %s rounds, "+
		"and then the leader sets its part aside. This is repetition %s of %s. After the last, it should have nearly all.",
		number(int64(r)), number(m.Leader.Elapsed/int64(r)+1), number(int64(p)))
}
