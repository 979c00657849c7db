package baseline

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/headcount-adn/headcount/protocol"
)

var notificationDisplay = protocol.PhaseDisplay{Phase: protocol.Notification, Shows: protocol.CountField}

// number writes n for people.
func number[N int | int64](n N) string { return protocol.QuantityOf(float64(n)).String() }

// narrateVerdict is the narration of a notification phase.
func narrateVerdict(m protocol.Moment, next string) (headline, story string) {
	v := m.Leader.Verdict
	why := strings.ToUpper(v.Detail[:1]) + v.Detail[1:] + ". "
	if v.Accepted {
		return "The leader knows: the count is " + number(v.Estimate), why + "Halt now reaches at least one more node in every round."
	}
	return "No, not " + number(v.Estimate), fmt.Sprintf("%sSo the leader stays silent, and all move on to a %s guess.", why, next)
}

// estimateCurve follows the estimate of node 0, while it has one.
var estimateCurve = protocol.Curve{Name: "Estimate", Of: func(m protocol.Moment) float64 { return cmp.Or(float64(m.Leader.Estimate), math.NaN()) }}

// rangeCurves follow the largest and the smallest of the nodes' estimates.
func rangeCurves(largest, smallest string) []protocol.Curve {
	return []protocol.Curve{
		{Name: largest, Of: func(m protocol.Moment) float64 { _, most := estimateRange(m); return most }},
		{Name: smallest, Of: func(m protocol.Moment) float64 { least, _ := estimateRange(m); return least }},
	}
}

// estimateRange has no largest estimate while one is missing or above 2n, since
// that would dwarf the rest of the chart.
func estimateRange(m protocol.Moment) (least, most float64) {
	least = math.Inf(1)
	for node := range m.Nodes {
		estimate := cmp.Or(float64(m.State(node).Estimate), math.Inf(1))
		least, most = min(least, estimate), max(most, estimate)
	}
	if most > float64(2*m.Nodes) {
		most = math.NaN()
	}
	return least, most
}

// tallyCurve follows the number of nodes whose state passes a test.
func tallyCurve(name string, test func(protocol.State) bool) protocol.Curve {
	return protocol.Curve{Name: name, Of: func(m protocol.Moment) float64 { return float64(m.Tally(test)) }}
}

// agreeing returns the number of nodes whose estimate is n.
func agreeing(m protocol.Moment) int {
	return m.Tally(func(s protocol.State) bool { return s.Estimate == m.Nodes })
}

// value returns one of a node's variables, to be shown.
func value(name string, held any) protocol.Value {
	return protocol.Value{Name: name, Text: fmt.Sprint(held)}
}

func units(name string, amount float64) protocol.Value {
	return value(name, fmt.Sprintf("%.6g", amount))
}
