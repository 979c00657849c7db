package cli

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/protocol"
)

// modelFlags are the names of the flags that widen the paper's model.
var modelFlags = []string{"leaders", "connected-every", "directed", "inputs"}

// describeModel returns a clause for each way in which a model is not the paper's.
func describeModel(m protocol.Model) (clauses string) {
	switch leaders := m.LeaderCount(); {
	case leaders == 0:
		clauses += ", no leader"
	case leaders > 1:
		clauses += ", " + humanize.Comma(int64(leaders)) + " leaders"
	}
	if m.Directed {
		clauses += ", directed"
	}
	if m.Parallel {
		clauses += ", parallel links"
	}
	if m.Period() > 1 {
		clauses += ", connected every " + humanize.Comma(int64(m.Period())) + " rounds"
	}
	return clauses
}

// addInputRows says what the nodes have found of their inputs.
func addInputRows(t *table, r headcount.Result) {
	if r.Tally != nil {
		t.row("tally", listLargest(r.Tally, func(count int) string { return humanize.Comma(int64(count)) }))
	}
	if r.Shares != nil {
		t.row("shares", listLargest(r.Shares, func(share float64) string { return fmt.Sprintf("%.4g%%", 100*share) }))
	}
	if r.Mean != nil {
		t.row("mean", fmt.Sprintf("%.10g", *r.Mean))
	}
}

// listLargest lists the inputs that have the largest figures, and counts the others.
func listLargest[M ~map[string]N, N int | float64](figures M, format func(N) string) string {
	const most = 12
	values := slices.SortedFunc(maps.Keys(figures), func(a, b string) int {
		return cmp.Or(cmp.Compare(figures[b], figures[a]), cmp.Compare(a, b))
	})
	var items []string
	for _, value := range values[:min(len(values), most)] {
		items = append(items, value+": "+format(figures[value]))
	}
	if others := len(values) - most; others > 0 {
		items = append(items, "and "+english.Plural(others, "more value", "")+", which --json lists")
	}
	return strings.Join(items, ", ")
}
