package stress

import (
	"math"
	"runtime"
	"testing"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
)

func TestMain(m *testing.M) {

	testkit.Main(m)
}

func mustMeasure(t *testing.T, cfg headcount.Config) Rung {
	t.Helper()
	cfg.Protocol, cfg.Adversary = headcount.Adaptive, "ring"
	rung, err := measure(t.Context(), cfg, func(int64) {})
	if err != nil || rung.Outcome != headcount.RoundLimit {
		t.Fatal(rung.Outcome, err)
	}
	return rung
}

func TestFiguresAgreeWithEachOther(t *testing.T) {
	const n, rounds = 300, 20
	for _, scheduler := range headcount.Schedulers() {
		r := mustMeasure(t, headcount.Config{Nodes: n, MaxRounds: rounds, Scheduler: scheduler})
		for claim, holds := range map[string]bool{
			"every round is timed":          r.Rounds == rounds && r.Latency.Count == rounds && r.BarrierGap.Count == rounds,
			"the rate is of the rounds":     math.Round(r.NodeRoundsPerSecond*r.Seconds) == n*rounds,
			"a ring has two messages each":  math.Round(r.MessagesPerSecond*r.Seconds) == 2*n*rounds,
			"the quantiles are in order":    r.Latency.P50 <= r.Latency.P99 && r.Latency.P99 <= r.Latency.Max,
			"a gap lies within its round":   r.BarrierGap.Max <= r.Latency.Max,
			"the parts lie within the run":  r.Latency.Max <= r.Split.Total() && r.Split.Total().Seconds() <= r.Seconds,
			"the goroutines are the nodes'": (r.Goroutines > n) == (scheduler == headcount.Goroutine),
			"the memory is known on Linux":  runtime.GOOS != "linux" || r.Memory.Baseline > 1<<20,
		} {
			if !holds {
				t.Errorf("%s: it is not so that %s: %+v", scheduler, claim, r)
			}
		}
	}
}

// A sleep is never short, so these bounds hold on any machine.
func TestFiguresShowWhatIsInjected(t *testing.T) {
	collect := headcount.Observer{Round: func(r *headcount.Round) error {
		if r.Rounds == 2 {
			runtime.GC()
		}
		return nil
	}}
	r := mustMeasure(t, headcount.Config{Nodes: 8, MaxRounds: 5, Stragglers: 1, CrashRate: 1, Observers: []headcount.Observer{collect}})
	if r.Latency.P50 < time.Millisecond || r.Restarts != 8*5 || r.GCCycles == 0 || r.GCPauses.Count < 2 {
		t.Errorf("with a straggler, crashes and a collection: %+v", r)
	}
}

func TestSchedulersMustAgreeOnTheDigest(t *testing.T) {
	rung := func(nodes int, digest string) Rung {
		return Rung{Settings: headcount.Settings{Nodes: nodes}, Outcome: headcount.RoundLimit, Rounds: 1, Digest: digest}
	}
	report := newReport()
	for _, r := range []Rung{rung(10, "a"), rung(10, "a"), rung(20, "b")} {
		report.add(r)
	}
	if report.Outcome != Completed {
		t.Fatal(report.Explanation)
	}
	if report.add(rung(20, "c")); report.Outcome != headcount.Failed || len(report.Rungs) != 4 {
		t.Errorf("after another digest: %+v", report)
	}
}
