package web

import (
	"runtime"
	"testing"

	"github.com/headcount-adn/headcount"
)

// The stacks of the nodes double in the first rounds, so a run is measured after them.
func TestARunCostsMoreThanItHolds(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector needs larger stacks")
	}
	inUse := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc + stats.StackInuse)
	}
	plan, err := headcount.Config{Nodes: 5000, Protocol: headcount.Adaptive}.Plan()
	if err != nil {
		t.Fatal(err)
	}
	s := newSite(t)
	before := inUse()
	s.start(`{"nodes": 5000, "protocol": "adaptive", "round": 10}`).watch(paused)
	if held, cost := inUse()-before, costOf(new(order), plan).held; held > cost {
		t.Errorf("the run holds %d bytes, and costs %d", held, cost)
	} else {
		t.Logf("the run holds %d bytes of %d", held, cost)
	}
}
