package telemetry

import (
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"

	"github.com/headcount-adn/headcount/actors"
)

// Quantiles sum up some durations. With a Count of 0 the rest means nothing.
type Quantiles struct {
	Count int64         `json:"count"`
	P50   time.Duration `json:"p50_ns"`
	P99   time.Duration `json:"p99_ns"`
	Max   time.Duration `json:"max_ns"`
}

// longestTracked is the last duration that a histogram tells from longer ones.
const longestTracked = time.Hour

// A histogram holds any number of durations, to three digits, in fixed memory.
type histogram struct {
	counts  *hdrhistogram.Histogram
	longest time.Duration
}

func newHistogram() histogram {
	return histogram{counts: hdrhistogram.New(1, int64(longestTracked), 3)}
}

func (h *histogram) record(d time.Duration) {
	h.longest = max(h.longest, d)
	_ = h.counts.RecordValue(int64(min(d, longestTracked))) // only a value out of range fails
}

func (h *histogram) reset() {
	h.counts.Reset()
	h.longest = 0
}

func (h *histogram) quantiles() Quantiles {
	// The library answers with the top of a bucket, which can pass the maximum.
	at := func(percent float64) time.Duration {
		return min(time.Duration(h.counts.ValueAtPercentile(percent)), h.longest)
	}
	return Quantiles{Count: h.counts.TotalCount(), P50: at(50), P99: at(99), Max: h.longest}
}

// Timings sum up some rounds.
type Timings struct {
	// Latency is that of whole rounds, without the observers between them.
	Latency Quantiles `json:"round_latency"`
	// BarrierGap is from the first arrival in a round to the last.
	BarrierGap Quantiles `json:"barrier_gap"`
	// Split adds up to the sum of the latencies.
	Split Split `json:"split"`
}

// A Meter sums up the timings of rounds. It is not safe for concurrent use.
type Meter struct {
	latency, gap histogram
	split        Split
}

// NewMeter returns an empty meter, which takes about half a megabyte.
func NewMeter() *Meter { return &Meter{latency: newHistogram(), gap: newHistogram()} }

// Record adds a round, as a Timed observer sees it. It does not allocate.
func (m *Meter) Record(t actors.Timing) {
	split := splitRound(t)
	m.split.Adversary += split.Adversary
	m.split.Delivery += split.Delivery
	m.split.Waiting += split.Waiting
	m.latency.record(t.End.Sub(t.Start))
	m.gap.record(barrierGap(t))
}

// Timings returns the rounds recorded since the last Reset.
func (m *Meter) Timings() Timings {
	return Timings{Latency: m.latency.quantiles(), BarrierGap: m.gap.quantiles(), Split: m.split}
}

// Reset forgets all rounds.
func (m *Meter) Reset() {
	m.latency.reset()
	m.gap.reset()
	m.split = Split{}
}
