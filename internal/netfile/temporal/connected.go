package temporal

import (
	"slices"
	"sort"

	"github.com/headcount-adn/headcount/internal/links/connectivity"
)

// ConnectedEvery reports whether any so many consecutive rounds together let every
// node reach every other, however long the trace is played.
func (t *Trace) ConnectedEvery(rounds int) bool {
	total := len(t.times)
	if t.repeatsLast && !t.stretched(1).connected()[total-1] {
		return false
	}
	rounds = min(rounds, total)
	connected := t.stretched(int32(rounds)).connected()
	if t.repeatsLast {
		connected = connected[rounds-1:] // the earlier ones stand for fewer rounds
	}
	return !slices.Contains(connected, false)
}

// Period returns the least T for which the trace is ConnectedEvery, or 0 if there is none.
func (t *Trace) Period() int {
	period := 1 + sort.Search(len(t.times), func(i int) bool { return t.ConnectedEvery(i + 1) })
	if period > len(t.times) {
		return 0
	}
	return period
}

// stretched returns a trace whose snapshots each have the links of so many rounds,
// up to and including their own.
func (t *Trace) stretched(rounds int32) *Trace {
	total := int32(len(t.times))
	spans := make([]span, 0, len(t.spans))
	for _, s := range t.spans {
		end := s.last + rounds - 1
		spans = append(spans, span{s.u, s.v, s.first, min(end, total-1)})
		if end >= total && !t.repeatsLast {
			spans = append(spans, span{s.u, s.v, 0, end - total})
		}
	}
	simple := *t
	simple.parallel = false
	return simple.with(spans)
}

// connected says of each snapshot whether every node reaches every other in it.
func (t *Trace) connected() []bool {
	connected := make([]bool, len(t.times))
	f := newForest(len(t.nodes), 0)
	t.eachSnapshot(f, slices.Clone(t.spans), func(snapshot int32) { connected[snapshot] = f.parts == 1 })
	if !t.directed {
		return connected
	}
	p := player{trace: t, waiting: t.spans}
	var paths connectivity.Check
	for snapshot, weakly := range connected {
		if weakly {
			p.seek(int32(snapshot))
			connected[snapshot] = t.stronglyConnected(&paths, p.up)
		}
	}
	return connected
}

func (t *Trace) stronglyConnected(paths *connectivity.Check, arcs []span) bool {
	paths.Reset(len(t.nodes), true)
	for _, s := range arcs {
		paths.Add(s.u, s.v)
	}
	return paths.Connected()
}
