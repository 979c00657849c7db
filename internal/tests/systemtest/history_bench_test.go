package systemtest

import (
	"math"
	"runtime"
	"strconv"
	"testing"

	"github.com/headcount-adn/headcount"
)

// countSeconds times the rounds of a whole count, with pool on random.
func countSeconds(b *testing.B, protocol string, nodes int) float64 {
	runtime.GC()
	return mustRun(b, headcount.Config{Nodes: nodes, Protocol: protocol, Adversary: "random", Scheduler: headcount.Pool}, headcount.Counted).Seconds
}

func BenchmarkHistoryAgainstAdaptive(b *testing.B) {
	var history, adaptive float64
	for b.Loop() {
		history += countSeconds(b, headcount.History, 1000)
		adaptive += countSeconds(b, headcount.Adaptive, 1000)
	}
	b.ReportMetric(history/float64(b.N), "history-s")
	b.ReportMetric(adaptive/float64(b.N), "adaptive-s")
	b.ReportMetric(history/adaptive, "history/adaptive")
}

// The peak is all that the process has ever had from the system, so run this
// benchmark before any larger one.
func BenchmarkHistoryGrowth(b *testing.B) {
	const small, large = 1000, 4096
	var smallSeconds, largeSeconds float64
	for b.Loop() {
		smallSeconds += countSeconds(b, headcount.History, small)
		largeSeconds += countSeconds(b, headcount.History, large)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	allowed := large * large * math.Log(large) / (small * small * math.Log(small))
	b.ReportMetric(largeSeconds/float64(b.N), "4096-s")
	b.ReportMetric(largeSeconds/smallSeconds, "growth")
	b.ReportMetric(largeSeconds/smallSeconds/allowed, "growth/n²logn")
	b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
}

func BenchmarkHistoryStar(b *testing.B) {
	for b.Loop() {
		mustRun(b, headcount.Config{Nodes: 1000, Protocol: headcount.History, Adversary: "star", Scheduler: headcount.Pool}, headcount.Counted)
	}
}

func BenchmarkHistoryOptimal(b *testing.B) {
	for b.Loop() {
		countSeconds(b, headcount.HistoryOptimal, 200)
	}
}

// BenchmarkEarly is a whole count on random, with start-up and teardown.
func BenchmarkEarly(b *testing.B) {
	for _, n := range []int{100_000, 1_000_000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				countSeconds(b, headcount.HistoryEarly, n)
			}
		})
	}
}
