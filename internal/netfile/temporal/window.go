package temporal

import (
	"cmp"
	"math"
	"slices"

	"github.com/headcount-adn/headcount/internal/netfile"
	"github.com/headcount-adn/headcount/internal/settings"
)

// maxWindows bounds the snapshots that a narrow window can cut from long contacts.
const maxWindows = 1 << 24

// windowCost is the memory of a snapshot, in bytes, with its part in a merge and a survey.
const windowCost = 40

// Window takes a snapshot of all the links in each period of the given width,
// counted from the file's first time. It skips a period in which the file has
// nothing, as New skips the times between records.
func Window(f *netfile.File, width float64, directed bool) (*Trace, error) {
	times := namedTimes(f)
	origin, final := times[0], times[len(times)-1]
	if math.IsInf(origin, -1) {
		return nil, settings.Errorf("{--window} needs times, and this network is static: leave it out, or name a time with {--columns}")
	}
	if (final-origin)/width > 1<<50 {
		return nil, tooNarrow(width, maxWindows)
	}
	// The margin keeps 0.3 out of the window from 0.2 to 0.3.
	const margin = 1e-9
	period := func(t float64) int64 { return int64((min(max(t, origin), final)-origin)/width + margin) }
	periods := func(c netfile.Contact) (first, last int64) {
		first, last = period(c.Start), period(c.End)
		if !c.Closed && c.End <= final {
			last = max(first, int64(math.Ceil((c.End-origin)/width-margin))-1)
		}
		return first, last
	}
	stretches := make([][2]int64, 0, len(f.Contacts)+len(f.Ticks))
	for _, c := range f.Contacts {
		first, last := periods(c)
		stretches = append(stretches, [2]int64{first, last})
	}
	for _, tick := range f.Ticks {
		stretches = append(stretches, [2]int64{period(tick), period(tick)})
	}
	most := min(maxWindows, int64(len(times))+f.Room/windowCost)
	kept, ok := cover(stretches, most)
	if !ok {
		return nil, tooNarrow(width, most)
	}
	spans := make([]span, len(f.Contacts))
	for i, c := range f.Contacts {
		first, last := periods(c)
		at, _ := slices.BinarySearch(kept, first)
		spans[i] = span{c.U, c.V, int32(at), int32(at) + int32(last-first)}
	}
	times = make([]float64, len(kept))
	for i, p := range kept {
		times[i] = origin + float64(p)*width
	}
	return fromSpans(f, times, spans, directed), nil
}

// cover lists the integers in any of the stretches, unless they are more than most.
func cover(stretches [][2]int64, most int64) (all []int64, ok bool) {
	slices.SortFunc(stretches, func(a, b [2]int64) int { return cmp.Compare(a[0], b[0]) })
	var total, next int64
	for i, s := range stretches {
		stretches[i][0], next = max(s[0], next), max(s[1]+1, next)
		total += next - stretches[i][0]
	}
	if total > most {
		return nil, false
	}
	all = make([]int64, 0, total)
	for _, s := range stretches {
		for p := s[0]; p <= s[1]; p++ {
			all = append(all, p)
		}
	}
	return all, true
}

func tooNarrow(width float64, most int64) error {
	if most < maxWindows {
		return settings.Errorf("{--window} %v makes more than the %d snapshots that fit in the available memory: widen it", width, most)
	}
	return settings.Errorf("{--window} %v makes more than the limit of %d snapshots: widen it", width, maxWindows)
}
