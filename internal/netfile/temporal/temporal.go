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
}

// A span says that u < v are linked in the snapshots from first to last.
type span struct{ u, v, first, last int32 }

// New takes a snapshot at every time that the file names, except for a last one
// that only says when the last links ended.
func New(f *netfile.File) *Trace {
	times := namedTimes(f)
	place := func(t float64) int32 {
		at, _ := slices.BinarySearch(times, t)
		return int32(at)
	}
	spans := make([]span, len(f.Contacts))
	used := int32(0)
	for i, c := range f.Contacts {
		s := span{min(c.U, c.V), max(c.U, c.V), place(c.Start), min(place(c.End), int32(len(times)-1))}
		if !c.Closed && !math.IsInf(c.End, 1) && s.last > s.first {
			s.last--
		}
		spans[i], used = s, max(used, s.last)
	}
	if len(f.Ticks) == 0 {
		times = times[:used+1]
	}
	return &Trace{f.Nodes, times, tidy(spans), f.Dated}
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

// tidy joins the spans of each link that overlap or touch, and sorts the result.
func tidy(spans []span) []span {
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
	slices.SortFunc(joined, func(a, b span) int {
		if a.first != b.first {
			return cmp.Compare(a.first, b.first)
		}
		return cmp.Compare(a.link(), b.link())
	})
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
