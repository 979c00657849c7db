package netfile

import (
	"slices"
	"strconv"
)

// maxMultiplicity bounds one arc of a scenario, since each copy is a message in every run.
const maxMultiplicity = 1000

// A Scenario is what a file of Di Luna and Viglietta's simulator says besides its
// links. Its rounds are the Ticks 1, 2, 3 and so on. Here alone a contact may be
// a loop, and each of several equal contacts is an arc of its own.
type Scenario struct {
	Leaders    []int32 // in rising order
	RepeatLast bool    // the last round goes on for ever; if not, the network ends with it
}

func (b *builder) readScenario(top jsonObject) {
	b.Format, b.Directed = "ADDN scenario", true
	b.Scenario = &Scenario{RepeatLast: top.get("repeat_last") == "true"}
	// The first value that is out of its range fails the read.
	whole := func(value cursor, line int, what string, low, high int) int {
		n, err := strconv.Atoi(value.text())
		if err != nil || n < low || n > high {
			b.refuse(max(line, value.line), "%s is %s in the scenario: give a whole number from %d to %d",
				what, Quote(value.text()), low, high)
			return low
		}
		return n
	}
	whole(top["schema_version"], 1, "schema_version", 1, 1)
	n := whole(top["n"], 1, "n", 1, maxNodes)
	b.numberNodes("", 0, n)
	for leader := range top["leaders"].items() {
		b.Scenario.Leaders = append(b.Scenario.Leaders, int32(whole(leader, 1, "a leader", 0, n-1)))
	}
	b.Scenario.Leaders = slices.Compact(slices.Sorted(slices.Values(b.Scenario.Leaders)))
	for round := range top["rounds"].items() {
		now, arcs := float64(len(b.Ticks)+1), round.object()["edges"]
		if !arcs.isList() {
			b.refuse(round.line, `a round has no list of "edges": give it one, which may be empty`)
		}
		b.Ticks = append(b.Ticks, now)
		for item := range arcs.items() {
			arc, c := item.object(), Contact{Start: now, End: now, Direction: OneWay}
			c.U = int32(whole(arc["source"], item.line, "a source", 0, n-1))
			c.V = int32(whole(arc["target"], item.line, "a target", 0, n-1))
			for range whole(arc["multiplicity"], item.line, "a multiplicity", 1, maxMultiplicity) {
				b.add(c)
			}
			if b.err != nil {
				return
			}
		}
	}
	if len(b.Ticks) == 0 {
		b.refuse(top["rounds"].line, "the scenario has no rounds: give it at least one")
	}
}
