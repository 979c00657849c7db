package temporal

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/headcount-adn/headcount/internal/netfile"
)

// Find returns the node with this label, or else the only one with this name.
func (t *Trace) Find(label string) (int, error) {
	label = norm.NFC.String(strings.TrimSpace(label))
	if v := slices.IndexFunc(t.nodes, func(n netfile.Node) bool { return n.Label == label }); v >= 0 {
		return v, nil
	}
	named := func(n netfile.Node) bool { return norm.NFC.String(n.Name) == label }
	v := slices.IndexFunc(t.nodes, named)
	switch {
	case v < 0 || label == "":
		return 0, fmt.Errorf("%s labels no node; give one of the file's labels, which run from %s to %s",
			netfile.Quote(label), netfile.Quote(t.nodes[0].Label), netfile.Quote(t.nodes[len(t.nodes)-1].Label))
	case slices.ContainsFunc(t.nodes[v+1:], named):
		return 0, fmt.Errorf("%s names several nodes; give the id of one, such as %s", netfile.Quote(label), netfile.Quote(t.nodes[v].Label))
	}
	return v, nil
}

// LedBy moves some nodes to the front. They must differ.
func (t *Trace) LedBy(leaders ...int) *Trace {
	order, leads := slices.Clone(leaders), make([]bool, len(t.nodes))
	for _, v := range leaders {
		leads[v] = true
	}
	for v := range t.nodes {
		if !leads[v] {
			order = append(order, v)
		}
	}
	return t.keep(order)
}

// LargestComponent keeps the largest set of nodes that links ever join.
func (t *Trace) LargestComponent() *Trace {
	f := t.union()
	root := f.largest()
	var order []int
	for v := range t.nodes {
		if f.find(int32(v)) == root {
			order = append(order, v)
		}
	}
	return t.keep(order)
}

// keep returns the trace of these nodes, in this order. They must be whole components.
func (t *Trace) keep(order []int) *Trace {
	place := slices.Repeat([]int32{-1}, len(t.nodes))
	nodes := make([]netfile.Node, len(order))
	for at, v := range order {
		place[v], nodes[at] = int32(at), t.nodes[v]
	}
	spans := make([]span, 0, len(t.spans))
	for _, s := range t.spans {
		if u, v := place[s.u], place[s.v]; u >= 0 {
			spans = append(spans, span{u, v, s.first, s.last})
		}
	}
	kept := t.with(spans)
	kept.nodes = nodes
	return kept
}

// Merge joins successive snapshots until they are connected. Any left over at
// the end join the last group, so a trace that is never connected becomes one
// snapshot, which is not.
func (t *Trace) Merge() *Trace {
	f := newForest(len(t.nodes), 0)
	group := make([]int32, 0, len(t.times))
	var times []float64
	later := t.spans
	t.eachSnapshot(f, slices.Clone(t.spans), func(first int32) {
		if int(first) < len(group) {
			return
		}
		keep, last := len(f.log), first
		for ; len(later) > 0 && (later[0].first <= last || f.parts > 1); later = later[1:] {
			if s := later[0]; s.first > first {
				f.add(s)
				last = s.first
			}
		}
		if f.parts > 1 {
			last = int32(len(t.times) - 1)
		}
		if f.parts == 1 || len(times) == 0 {
			times = append(times, t.times[first])
		}
		for range last - first + 1 {
			group = append(group, int32(len(times)-1))
		}
		f.rewind(keep)
	})
	spans := make([]span, len(t.spans))
	for i, s := range t.spans {
		spans[i] = span{s.u, s.v, group[s.first], group[s.last]}
	}
	merged := t.with(spans)
	merged.times = times
	return merged
}
