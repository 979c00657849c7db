package temporal

import (
	"math"
	"slices"

	"github.com/headcount-adn/headcount/internal/netfile"
)

// withGaps adds a time wherever a contact lasts up to and including one of the times,
// another starts at the next, and there is room between the two. Without it, a link
// that is up in [1, 2] and [4, 5] would never be down. A file of instants alone only
// samples its network, and says nothing of the times between.
func withGaps(f *netfile.File, times []float64) []float64 {
	inclusive := func(c netfile.Contact) bool { return c.Closed && c.Start < c.End && !math.IsInf(c.End, 1) }
	if !slices.ContainsFunc(f.Contacts, inclusive) {
		return times
	}
	// The place after the last time is that of an open end.
	starts, ends := make([]bool, len(times)+1), make([]bool, len(times)+1)
	for _, c := range f.Contacts {
		first, _ := slices.BinarySearch(times, c.Start)
		last, _ := slices.BinarySearch(times, c.End)
		starts[first], ends[last] = true, ends[last] || c.Closed
	}
	// Successive whole days or whole numbers leave no room.
	const day = 24 * 60 * 60
	step := 0.0
	for _, unit := range []float64{1, day} {
		between := func(t float64) bool { return math.Mod(t, unit) != 0 }
		if (unit == 1 || f.Dated) && !slices.ContainsFunc(times, between) {
			step = unit
		}
	}
	for i := range len(times) - 1 {
		gap := times[i] + step
		if step == 0 {
			gap = (times[i] + times[i+1]) / 2
		}
		if ends[i] && starts[i+1] && times[i] < gap && gap < times[i+1] {
			times = append(times, gap)
		}
	}
	slices.Sort(times)
	return times
}
