// Package temporal turns the contacts of a network file into rounds.
//
// A [Trace] is a sequence of snapshots, stored as one span for each unbroken
// run of snapshots in which a link is up. No step before a run expands it, so a
// link that lasts a million snapshots costs what a brief one does.
package temporal

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/headcount-adn/headcount/internal/netfile"
)

// A Trace is never changed: its methods return new ones. Node 0 leads.
type Trace struct {
	nodes []netfile.Node
	times []float64 // when each snapshot starts; a static network has one, at -Inf
	spans []span    // by first snapshot; those of one link neither overlap nor touch
	dated bool
	// directed makes each span an arc. With parallel, spans may overlap.
	directed, parallel bool
	// repeatsLast plays the last snapshot for ever, and does not start again.
	repeatsLast bool
}

// A span says that u and v are linked in the snapshots from first to last. Unless
// it is an arc from u to v, u is the lower.
type span struct{ u, v, first, last int32 }

// New takes a snapshot in each gap and at every time that the file names, except a last one
// that only says when the last links ended. With directed, links are arcs.
func New(f *netfile.File, directed bool) *Trace {
	times := withGaps(f, namedTimes(f))
	place := func(t float64) int32 {
		at, _ := slices.BinarySearch(times, t)
		return int32(at)
	}
	spans := make([]span, len(f.Contacts))
	used := int32(0)
	for i, c := range f.Contacts {
		s := span{c.U, c.V, place(c.Start), min(place(c.End), int32(len(times)-1))}
		if !c.Closed && !math.IsInf(c.End, 1) && s.last > s.first {
			s.last--
		}
		spans[i], used = s, max(used, s.last)
	}
	if len(f.Ticks) == 0 {
		times = times[:used+1]
	}
	return fromSpans(f, times, spans, directed)
}

// fromSpans returns the trace of a file, given a span for each contact.
func fromSpans(f *netfile.File, times []float64, spans []span, directed bool) *Trace {
	t := &Trace{nodes: f.Nodes, times: times, dated: f.Dated, directed: directed}
	for i, c := range f.Contacts {
		if directed && c.Direction == netfile.TwoWay {
			spans = append(spans, span{c.V, c.U, spans[i].first, spans[i].last})
		}
	}
	if f.Scenario != nil {
		t.repeatsLast = f.Scenario.RepeatLast
		arcs := map[span]bool{}
		for _, s := range spans {
			t.parallel = t.parallel || s.u == s.v || arcs[s]
			arcs[s] = true
		}
	}
	return t.with(spans)
}

// with returns the trace with other spans, which it puts in order.
func (t *Trace) with(spans []span) *Trace {
	changed := *t
	for i, s := range spans {
		if !t.directed && s.u > s.v {
			spans[i].u, spans[i].v = s.v, s.u
		}
	}
	if !t.parallel {
		spans = join(spans)
	}
	slices.SortFunc(spans, func(a, b span) int {
		if a.first != b.first {
			return cmp.Compare(a.first, b.first)
		}
		return cmp.Compare(a.link(), b.link())
	})
	changed.spans = spans
	return &changed
}

func namedTimes(f *netfile.File) []float64 {
	each := func(visit func(float64)) {
		previous := math.NaN()
		for _, c := range f.Contacts {
			for _, t := range [...]float64{c.Start, c.End} {
				if !math.IsInf(t, 0) && t != previous {
					visit(t)
					previous = t
				}
			}
		}
	}
	// Counting them first saves the garbage of a slice that grows.
	n := len(f.Ticks)
	each(func(float64) { n++ })
	times := append(make([]float64, 0, n), f.Ticks...)
	each(func(t float64) { times = append(times, t) })
	if len(times) == 0 {
		return []float64{math.Inf(-1)}
	}
	slices.Sort(times)
	if times = slices.Compact(times); 2*len(times) < n {
		return slices.Clone(times)
	}
	return times
}

// join joins the spans of each link that overlap or touch.
func join(spans []span) []span {
	slices.SortFunc(spans, func(a, b span) int {
		if a.link() != b.link() {
			return cmp.Compare(a.link(), b.link())
		}
		return cmp.Compare(a.first, b.first)
	})
	joined := spans[:0]
	for _, s := range spans {
		if last := len(joined) - 1; last >= 0 && joined[last].link() == s.link() && s.first <= joined[last].last+1 {
			joined[last].last = max(joined[last].last, s.last)
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

func (s span) link() int64 { return int64(s.u)<<32 | int64(s.v) }

// Nodes returns the nodes, the leader first. Do not change them.
func (t *Trace) Nodes() []netfile.Node { return t.nodes }

// Snapshots returns their number, which is at least 1.
func (t *Trace) Snapshots() int { return len(t.times) }

// Memory returns about how many bytes the trace holds.
func (t *Trace) Memory() int64 {
	const spanSize, timeSize, nodeSize = 16, 8, 48
	bytes := int64(cap(t.spans))*spanSize + int64(cap(t.times))*timeSize
	for _, n := range t.nodes {
		bytes += int64(nodeSize + len(n.Label) + len(n.Name))
	}
	return bytes
}

// Directed reports whether the links are arcs.
func (t *Trace) Directed() bool { return t.directed }

// Parallel reports whether some round has a loop, or the same arc twice.
func (t *Trace) Parallel() bool { return t.parallel }

// Dated reports whether the file's times were dates.
func (t *Trace) Dated() bool { return t.dated }

// Snapshot returns the one that a round shows, and in which pass through the trace.
// Rounds and passes count from 1.
func (t *Trace) Snapshot(round int64) (snapshot int, pass int64) {
	total := int64(len(t.times))
	if t.repeatsLast {
		return int(min(round, total) - 1), 1
	}
	return int((round - 1) % total), (round-1)/total + 1
}

// shown returns how many of the first rounds show a snapshot from first to last.
func (t *Trace) shown(first, last int32, rounds int64) int64 {
	total := int64(len(t.times))
	within := func(rounds int64) int64 { return max(0, min(rounds, int64(last)+1)-int64(first)) }
	switch {
	case !t.repeatsLast:
		return rounds/total*within(total) + within(rounds%total)
	case int64(last) == total-1:
		return max(0, rounds-int64(first))
	}
	return within(rounds)
}

// Links returns how many links the first rounds have together.
func (t *Trace) Links(rounds int64) (links int64) {
	for _, s := range t.spans {
		links += t.shown(s.first, s.last, rounds)
	}
	return links
}

// Elapsed returns the time from the first round to another. Where the trace runs
// out, the next round follows after the mean time between two snapshots.
func (t *Trace) Elapsed(round int64) float64 {
	snapshot, pass := t.Snapshot(round)
	total := float64(len(t.times))
	step := (t.times[len(t.times)-1] - t.times[0]) / max(total-1, 1)
	beyond := float64(pass-1) * total
	if t.repeatsLast {
		beyond = float64(round - 1 - int64(snapshot))
	}
	// Times near the ends of the floats must still give a number.
	elapsed := t.times[snapshot] - t.times[0]
	if beyond > 0 {
		elapsed += beyond * step
	}
	return min(elapsed, math.MaxFloat64)
}

// Static reports whether the file named no times.
func (t *Trace) Static() bool { return math.IsInf(t.times[0], -1) }

// Time spells the time of a snapshot, as a date if the file did.
func (t *Trace) Time(snapshot int) string {
	at := t.times[snapshot]
	if t.dated {
		return time.UnixMilli(int64(math.Round(at * 1000))).UTC().Format(time.RFC3339Nano)
	}
	return strconv.FormatFloat(at, 'f', -1, 64)
}
