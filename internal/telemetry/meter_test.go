package telemetry

import (
	"math"
	"runtime"
	"runtime/metrics"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/actors"
)

const µs = time.Microsecond

func TestSplitRound(t *testing.T) {
	for name, test := range map[string]struct {
		change func(*actors.Timing)
		want   Split
	}{
		"picking ahead beside the nodes":   {func(*actors.Timing) {}, Split{28 * µs, 32 * µs, 40 * µs}},
		"picking ahead outlasts the nodes": {func(t *actors.Timing) { t.LastArrival, t.Prepared = at(70), at(98) }, Split{96 * µs, 2 * µs, 2 * µs}},
		"one goroutine does both in turn":  {func(t *actors.Timing) { t.FirstArrival, t.Delivered = at(31), at(94) }, Split{28 * µs, 66 * µs, 6 * µs}},
		"the host knows no moments": {
			func(t *actors.Timing) {
				t.Delivered, t.FirstArrival, t.LastArrival = time.Time{}, time.Time{}, time.Time{}
			},
			Split{28 * µs, 2 * µs, 70 * µs},
		},
	} {
		timing := usualRound(0)
		test.change(&timing)
		if got := splitRound(timing); got != test.want {
			t.Errorf("%s: %+v, want %+v", name, got, test.want)
		}
	}
}

// anyTiming has the adversary actor's moments in order, and the host's anywhere.
func anyTiming(t *rapid.T, start int) actors.Timing {
	own := rapid.SliceOfN(rapid.IntRange(start, start+100), 5, 5).Draw(t, "own")
	slices.Sort(own)
	host := rapid.SliceOfN(rapid.IntRange(start-20, start+120), 3, 3).Draw(t, "host")
	return actors.Timing{
		Start: at(own[0]), Released: at(own[1]), Posted: at(own[2]), Prepared: at(own[3]), End: at(own[4]),
		Delivered: at(host[0]), FirstArrival: at(host[1]), LastArrival: at(host[2]),
	}
}

func TestThePartsAddUpToTheRound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		timing := anyTiming(t, 0)
		s, gap, whole := splitRound(timing), barrierGap(timing), timing.End.Sub(timing.Start)
		if s.Total() != whole || min(s.Adversary, s.Delivery, s.Waiting, gap) < 0 || gap > whole {
			t.Fatalf("a round of %v has the parts %+v and a gap of %v", whole, s, gap)
		}
	})
}

func TestMeter(t *testing.T) {
	m := NewMeter()
	for i := range 1000 {
		timing := usualRound(0)
		timing.End = at(101 + i)
		m.Record(timing)
	}
	got := m.Timings()
	near := func(d, want time.Duration) bool { return d >= want && d <= want+want/1000 }
	if l := got.Latency; l.Count != 1000 || !near(l.P50, 600*µs) || !near(l.P99, 1090*µs) || l.Max != 1100*µs {
		t.Errorf("latency %+v", l)
	}
	if want := (Quantiles{1000, 80 * µs, 80 * µs, 80 * µs}); got.BarrierGap != want {
		t.Errorf("gap %+v, want %+v", got.BarrierGap, want)
	}
	if want := (Split{28_000 * µs, 32_000 * µs, 540_500 * µs}); got.Split != want {
		t.Errorf("split %+v, want %+v", got.Split, want)
	}
	if allocations := testing.AllocsPerRun(100, func() { m.Record(usualRound(0)) }); allocations > 0 {
		t.Errorf("Record allocates %v times", allocations)
	}
	if m.Reset(); m.Timings() != (Timings{}) {
		t.Errorf("after Reset: %+v", m.Timings())
	}
}

func TestAPausedRoundIsCounted(t *testing.T) {
	h := newHistogram()
	h.record(3 * longestTracked)
	if q := h.quantiles(); q.Count != 1 || q.Max != 3*longestTracked {
		t.Errorf("%+v", q)
	}
}

func TestRuntimeQuantilesLeaveOutThePast(t *testing.T) {
	buckets := []float64{math.Inf(-1), 0, 1e-6, 2e-6, 4e-6, 8e-6, math.Inf(1)}
	earlier := &metrics.Float64Histogram{Buckets: buckets, Counts: []uint64{0, 0, 0, 7, 0, 900}}
	later := &metrics.Float64Histogram{Buckets: buckets, Counts: []uint64{0, 50, 49, 8, 0, 900}}
	if got, want := quantilesBetween(earlier, later), (Quantiles{100, 1 * µs, 2 * µs, 4 * µs}); got != want {
		t.Errorf("%+v, want %+v", got, want)
	}
	if got := quantilesBetween(later, later); got != (Quantiles{}) {
		t.Errorf("with nothing between: %+v", got)
	}
}

func TestRuntimeSeesACollection(t *testing.T) {
	before := ReadRuntime()
	runtime.GC()
	after := ReadRuntime()
	if a := after.Since(before); a.GCCycles < 1 || a.GCPauses.Count < 2 || a.GCPauses.Max <= 0 {
		t.Errorf("%+v in %+v", a, after)
	}
}
