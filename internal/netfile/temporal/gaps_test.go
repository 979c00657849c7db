package temporal

import (
	"slices"
	"testing"

	"github.com/headcount-adn/headcount/internal/netfile"
)

func TestAGapBetweenInclusiveIntervalsIsASnapshot(t *testing.T) {
	const day = 24 * 60 * 60
	for _, tc := range []struct {
		name          string
		bounds        [4]float64
		closed, dated bool
		want          []float64
	}{
		{"a gap", [4]float64{1, 2, 4, 5}, true, false, []float64{1, 2, 3, 4, 5}},
		{"a long gap", [4]float64{1, 2, 8, 9}, true, false, []float64{1, 2, 3, 8, 9}},
		{"no room", [4]float64{1, 2, 3, 4}, true, false, []float64{1, 2, 3, 4}},
		{"fractions", [4]float64{1, 1.5, 2, 3}, true, false, []float64{1, 1.5, 1.75, 2, 3}},
		{"the next day", [4]float64{0, day, 2 * day, 3 * day}, true, true, []float64{0, day, 2 * day, 3 * day}},
		{"instants", [4]float64{1, 1, 4, 4}, true, false, []float64{1, 4}},
		{"open ends", [4]float64{1, 2, 4, 5}, false, false, []float64{1, 2, 4}},
	} {
		f := &netfile.File{Nodes: make([]netfile.Node, 2), Dated: tc.dated}
		for bounds := range slices.Chunk(tc.bounds[:], 2) {
			f.Contacts = append(f.Contacts, netfile.Contact{V: 1, Start: bounds[0], End: bounds[1], Closed: tc.closed})
		}
		trace := New(f, false)
		if !slices.Equal(trace.times, tc.want) {
			t.Errorf("%s: the times are %v, want %v", tc.name, trace.times, tc.want)
		}
		if tc.name == "a gap" && !slices.Equal(trace.spans, []span{{0, 1, 0, 1}, {0, 1, 3, 4}}) {
			t.Errorf("the link is up in %v", trace.spans)
		}
	}
}
