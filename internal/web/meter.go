package web

import (
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/telemetry"
)

// concurrency shows the actors at work. Times are in nanoseconds.
type concurrency struct {
	// RoundsPerSecond includes the waits of a paced run. The latencies do not.
	RoundsPerSecond float64             `json:"rounds_per_second"`
	Latency         telemetry.Quantiles `json:"round_latency"`
	// The first, the last and a sample of the arrivals at the barrier in this
	// round, counted from its release.
	FirstArrival time.Duration   `json:"first_arrival_ns"`
	LastArrival  time.Duration   `json:"last_arrival_ns"`
	Arrivals     []time.Duration `json:"arrivals_ns"`
	Restarts     int64           `json:"restarts"`
	Recoveries   int64           `json:"recoveries"`
}

const rateWindow = time.Second / 2

// A meter times the rounds of a run.
type meter struct {
	timings *telemetry.Meter
	rate    float64
	// The rate's window opened at the end of this round, if since is not zero.
	round int64
	since time.Time
}

func (m *meter) observe(r *headcount.Round) {
	m.timings.Record(r.Timing)
	end := r.Timing.End
	if m.since.IsZero() {
		m.round, m.since = r.Rounds, end
		return
	}
	elapsed := end.Sub(m.since)
	if elapsed >= rateWindow {
		m.rate, m.round, m.since = float64(r.Rounds-m.round)/elapsed.Seconds(), r.Rounds, end
	}
}

// rest keeps a pause out of the rate.
func (m *meter) rest() { m.rate, m.since = 0, time.Time{} }

func (m *meter) read(r *headcount.Round) concurrency {
	c := concurrency{RoundsPerSecond: m.rate, Arrivals: []time.Duration{}, Restarts: r.Restarts, Recoveries: r.Recoveries}
	if r.Rounds == 0 {
		return c
	}
	sinceRelease := func(t time.Time) time.Duration { return max(0, t.Sub(r.Timing.Released)) }
	c.Latency = m.timings.Timings().Latency
	c.FirstArrival, c.LastArrival = sinceRelease(r.Timing.FirstArrival), sinceRelease(r.Timing.LastArrival)
	for _, span := range r.Spans {
		c.Arrivals = append(c.Arrivals, sinceRelease(span.Stepped))
	}
	return c
}
