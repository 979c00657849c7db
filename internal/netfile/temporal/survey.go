package temporal

import (
	"cmp"
	"slices"

	"github.com/headcount-adn/headcount/internal/links/connectivity"
)

// A Survey holds the figures of a trace.
type Survey struct {
	Pairs      int   // linked at some time
	MaxDegree  int   // in any one snapshot
	Links      int64 // summed over the snapshots
	Components int   // of all snapshots together
	Largest    int   // the nodes in the largest of those

	// Split says that even all links together do not let every node reach every other.
	Split bool

	// Parts has the number of components of each snapshot. Where arcs join all nodes,
	// but not in both directions, it is 2.
	Parts []int32
	// FirstDisconnected is the first snapshot that has several, or -1.
	FirstDisconnected int
	// BridgedDegree bounds the degrees once the snapshots are bridged. It is
	// MaxDegree, unless some component has no room for its bridges under that.
	BridgedDegree int
}

// Survey takes O(spans · log snapshots · log nodes + snapshots + nodes) time.
func (t *Trace) Survey() Survey {
	union, scratch := t.union(), slices.Clone(t.spans)
	s := Survey{
		Pairs:      pairs(scratch),
		MaxDegree:  t.maxDegree(scratch),
		Components: union.parts,
		Largest:    int(union.size[union.largest()]),
		Parts:      make([]int32, len(t.times)),
	}
	most := len(t.nodes) - 1
	f := newForest(len(t.nodes), max(s.MaxDegree, min(2, most)))
	s.BridgedDegree = f.delta
	t.eachSnapshot(f, scratch, func(snapshot int32) {
		s.Parts[snapshot] = int32(f.parts)
		s.Links += int64(len(f.log))
		if f.parts > 1 && f.crowded > 0 {
			s.BridgedDegree = min(f.delta+1, most)
		}
	})
	s.Split = s.Components > 1
	if t.directed {
		s.Split = !t.stronglyConnected(new(connectivity.Check), t.spans)
		for snapshot, strongly := range t.connected() {
			if !strongly {
				s.Parts[snapshot] = max(s.Parts[snapshot], 2)
			}
		}
	}
	s.FirstDisconnected = slices.IndexFunc(s.Parts, func(parts int32) bool { return parts > 1 })
	return s
}

// Disconnected returns how many of the first rounds have a disconnected
// snapshot, and the fewest links that connect them all.
func (t *Trace) Disconnected(s Survey, rounds int64) (count, bridges int64) {
	for at, parts := range s.Parts {
		if parts > 1 {
			uses := t.shown(int32(at), int32(at), rounds)
			count += uses
			bridges += uses * int64(parts-1)
		}
	}
	return count, bridges
}

// pairs counts the distinct links of the spans, and reorders those.
func pairs(spans []span) (n int) {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.link(), b.link()) })
	for i, s := range spans {
		if i == 0 || s.link() != spans[i-1].link() {
			n++
		}
	}
	return n
}

// maxDegree reorders ending, which is a copy of the spans.
func (t *Trace) maxDegree(ending []span) int {
	slices.SortFunc(ending, func(a, b span) int { return cmp.Compare(a.last, b.last) })
	out := make([]int, len(t.nodes))
	in := out // a two-way link counts alike at both ends
	if t.directed {
		in = make([]int, len(t.nodes))
	}
	most := 0
	for _, s := range t.spans {
		for ; ending[0].last < s.first; ending = ending[1:] {
			out[ending[0].u]--
			in[ending[0].v]--
		}
		out[s.u]++
		in[s.v]++
		most = max(most, out[s.u], in[s.v])
	}
	return most
}
