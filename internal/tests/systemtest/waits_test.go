package systemtest

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/headcount-adn/headcount"
)

// The clock is synctest's, on which only the injected delays take any time.
func TestARunWithFaultsNamesItsSlowestNodes(t *testing.T) {
	for _, scheduler := range headcount.Schedulers() {
		synctest.Test(t, func(t *testing.T) {
			cfg := headcount.Config{Nodes: 300, Protocol: "adaptive", MaxRounds: 5, Scheduler: scheduler}
			if r, err := headcount.Run(t.Context(), cfg); err != nil || r.Barrier != nil {
				t.Errorf("%s without faults: %+v, %v", scheduler, r.Barrier, err)
			}
			cfg.Stragglers, cfg.CrashRate = 3, 0.01
			r, err := headcount.Run(t.Context(), cfg)
			if err != nil {
				t.Fatal(err)
			}
			const delay = time.Millisecond
			b := r.Barrier
			if b.MeanGap != delay || b.LongestGap != delay || len(b.Slowest) != 5 || b.MeanArrival < 3*delay/300 {
				t.Fatalf("%s: %+v", scheduler, b)
			}
			late := slices.DeleteFunc(b.Slowest, func(n headcount.SlowNode) bool { return n.MeanArrival < delay })
			if len(late) != 3 || slices.ContainsFunc(late, func(n headcount.SlowNode) bool { return !n.Straggler }) {
				t.Errorf("%s: the latest nodes are %+v", scheduler, late)
			}
		})
	}
}
