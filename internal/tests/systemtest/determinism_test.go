package systemtest

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
)

// matchesLoop runs cfg on actors, and holds it to the plain loop.
func matchesLoop(t *testing.T, cfg headcount.Config) headcount.Result {
	t.Helper()
	loop := newLoop(t, cfg)
	if err := loop.Run(cfg.MaxRounds); err != nil {
		t.Fatal(err)
	}
	outcome := headcount.RoundLimit
	if loop.Halted > 0 {
		outcome = headcount.Counted
	}
	got := mustRun(t, cfg, outcome)
	if got.Digest != fmt.Sprintf("%016x", loop.Digest) || got.Rounds != loop.Rounds || got.Messages != loop.Messages {
		t.Errorf("%s: digest %s after %d rounds; the loop has %016x after %d", mustPlan(t, cfg).Command(), got.Digest, got.Rounds, loop.Digest, loop.Rounds)
	}
	return got
}

func TestOneDigestUnderEveryScheduling(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, procs := range []int{1, 2} {
		runtime.GOMAXPROCS(procs)
		for _, name := range adversary.Names() {
			for _, scheduler := range headcount.Schedulers() {
				for _, cfg := range []headcount.Config{
					{Protocol: headcount.Incremental, Nodes: 4, MaxRounds: 1000},
					{Protocol: headcount.Adaptive, Nodes: 9, MaxRounds: 1000, RewireEvery: new(3)},
					{Protocol: headcount.Adaptive, Nodes: 600, MaxRounds: 22},
				} {
					cfg.Adversary, cfg.Scheduler, cfg.Seed = name, scheduler, 7
					matchesLoop(t, cfg)
				}
			}
		}
	}
}

func TestFaultsChangeNothing(t *testing.T) {
	names := adversary.Names()
	for seed := range 28 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			cfg := headcount.Config{
				Protocol: []string{headcount.Adaptive, headcount.Incremental}[seed%2], Nodes: 3 + seed%2, Adversary: names[seed%len(names)], Seed: uint64(seed), MaxRounds: 1000,
				CrashRate: []float64{0.05, 0.5, 1}[seed%3],
			}
			if seed%2 == 0 {
				cfg.Jitter, cfg.Stragglers = 50*time.Microsecond, seed%4
			}
			own := matchesLoop(t, cfg)
			cfg.Scheduler = headcount.Pool
			if pooled := matchesLoop(t, cfg); own.Restarts == 0 || own.Restarts != pooled.Restarts || own.Count != cfg.Nodes {
				t.Errorf("count %d, and restarts %d and %d", own.Count, own.Restarts, pooled.Restarts)
			}
		})
	}
}

func TestTheSeedChangesTheDigest(t *testing.T) {
	for _, name := range adversary.Names() {
		digests := map[string]bool{}
		for seed := range uint64(3) {
			digests[mustRun(t, headcount.Config{Adversary: name, Seed: seed, MaxRounds: 20}, headcount.RoundLimit).Digest] = true
		}
		// There is only one star.
		if want := map[bool]int{false: 3, true: 1}[name == "star"]; len(digests) != want {
			t.Errorf("%s: 3 seeds gave %d digests, want %d", name, len(digests), want)
		}
	}
}
