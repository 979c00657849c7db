package cli

import (
	"fmt"

	"github.com/headcount-adn/headcount"
)

// addBarrierRows says how long the barrier waited in a run with faults, and for whom.
func addBarrierRows(t *table, b *headcount.BarrierReport) {
	if b == nil {
		return
	}
	t.row("barrier", fmt.Sprintf("the earliest node waits %v on average, and %v at most",
		roundDuration(b.MeanGap), roundDuration(b.LongestGap)))
	if len(b.Slowest) == 0 {
		return
	}
	t.row("slowest",
		fmt.Sprintf("on average a node arrives after %v, and these come last:", roundDuration(b.MeanArrival)))
	for _, slow := range b.Slowest {
		line := fmt.Sprintf("node %d after %v", slow.Node, roundDuration(slow.MeanArrival))
		if slow.Straggler {
			line += " (a straggler)"
		}
		t.row("", line)
	}
}
