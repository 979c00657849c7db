package telemetry

import (
	"math"
	"runtime/metrics"
	"time"
)

// A RuntimeSample is the Go runtime's account of the whole process so far.
type RuntimeSample struct {
	cycles             uint64
	scheduling, pauses *metrics.Float64Histogram
}

// ReadRuntime takes a sample. It does not stop the world.
func ReadRuntime() RuntimeSample {
	samples := []metrics.Sample{
		{Name: "/gc/cycles/total:gc-cycles"},
		{Name: "/sched/latencies:seconds"},
		{Name: "/sched/pauses/total/gc:seconds"},
	}
	metrics.Read(samples)
	return RuntimeSample{
		cycles: samples[0].Value.Uint64(), scheduling: samples[1].Value.Float64Histogram(), pauses: samples[2].Value.Float64Histogram(),
	}
}

// RuntimeActivity is what the Go runtime did between two samples. Its durations
// are the tops of the runtime's buckets, so they are up to a quarter too long.
type RuntimeActivity struct {
	// Scheduling is how long goroutines were ready before they ran. The runtime
	// times one such wait in eight.
	Scheduling Quantiles `json:"scheduling_latency"`
	// GCPauses are the collector's stops of the world, two or more to a cycle.
	GCPauses Quantiles `json:"gc_pauses"`
	GCCycles uint64    `json:"gc_cycles"`
}

// Since returns what happened after an earlier sample from [ReadRuntime].
func (s RuntimeSample) Since(earlier RuntimeSample) RuntimeActivity {
	return RuntimeActivity{
		Scheduling: quantilesBetween(earlier.scheduling, s.scheduling),
		GCPauses:   quantilesBetween(earlier.pauses, s.pauses),
		GCCycles:   s.cycles - earlier.cycles,
	}
}

func quantilesBetween(earlier, later *metrics.Float64Histogram) Quantiles {
	var q Quantiles
	for i, count := range later.Counts {
		q.Count += int64(count - earlier.Counts[i])
	}
	var below int64
	for i, count := range later.Counts {
		if count == earlier.Counts[i] {
			continue
		}
		top := later.Buckets[i+1]
		if math.IsInf(top, 1) {
			top = later.Buckets[i]
		}
		// A quantile lies in the last bucket that has less than its share below it.
		q.Max = time.Duration(math.Round(top * float64(time.Second)))
		if 100*below < 50*q.Count {
			q.P50 = q.Max
		}
		if 100*below < 99*q.Count {
			q.P99 = q.Max
		}
		below += int64(count - earlier.Counts[i])
	}
	return q
}
