package systemtest

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/protocol"
)

func TestIncrementalTakesExactlyItsForecast(t *testing.T) {
	for _, test := range []struct {
		n, delta int
		tau      string
		rounds   float64
	}{
		{1, 1, "spectral", 1}, {2, 1, "spectral", 10}, {2, 1, "paper", 12}, {4, 2, "spectral", 172}, {4, 2, "paper", 1681},
		{6, 2, "spectral", 706}, {6, 2, "paper", 53_992}, {8, 4, "spectral", 3735}, {8, 4, "paper", 310_770_478}, {32, 4, "spectral", 396_077},
	} {
		cfg := headcount.Config{Nodes: test.n, Delta: test.delta, Tau: test.tau, Scheduler: headcount.Pool}
		if got := mustPlan(t, cfg).Forecast.Rounds.Value; got != test.rounds {
			t.Errorf("%+v: forecast %v", test, got)
		}
		if tooLong := test.rounds > 1e6 || testing.Short() && test.rounds > 1e4; tooLong {
			continue
		}
		if got := mustRun(t, cfg, headcount.Counted); float64(got.Rounds) != test.rounds || got.Count != test.n {
			t.Errorf("%+v: counted %d in %d rounds", test, got.Count, got.Rounds)
		}
	}
}

func TestForecastsDoNotOverflow(t *testing.T) {
	for want, cfg := range map[string]headcount.Config{
		"1e31":    {Nodes: 32, Tau: "paper"},
		"2.4e10":  {Nodes: 1000, Tau: "spectral"},
		"9.7e906": {Nodes: 1000, Tau: "paper"},
		"1.5e341": {Nodes: 100_000, Tau: "1e18*k^64"},
	} {
		if got := mustPlan(t, cfg).Forecast.Rounds.String(); got != want {
			t.Errorf("%d nodes with τ %s: %s rounds, want %s", cfg.Nodes, cfg.Tau, got, want)
		}
	}
}

func TestAdaptiveRounds(t *testing.T) {
	for n, want := range map[int]int64{1: 20, 4: 100, 8: 480, 32: 21_190} {
		got := mustRun(t, headcount.Config{Nodes: n, Protocol: headcount.Adaptive, Adversary: "path", RewireEvery: new(0), Scheduler: headcount.Pool, Check: true}, headcount.Counted)
		if got.Rounds != want || got.Count != n {
			t.Errorf("a static path of %d: counted %d in %d rounds, want %d", n, got.Count, got.Rounds, want)
		}
	}
	if got := mustPlan(t, ringConfig(4096, 0)).Forecast.Rounds.Value; got != 161_690 {
		t.Errorf("a ring of 4,096 is forecast to take %v rounds", got)
	}
	if testing.Short() {
		return
	}
	cfg := ringConfig(1000, 0)
	cfg.Scheduler = headcount.Pool
	if got := mustRun(t, cfg, headcount.Counted); got.Rounds != 31_840 || got.Forecast.Rounds.Value != 31_840 {
		t.Errorf("a ring of 1,000 took %d rounds, and was forecast to take %v", got.Rounds, got.Forecast.Rounds)
	}
}

func scheduleOf(t *testing.T, cfg headcount.Config) protocol.Incremental {
	s := mustPlan(t, cfg).Scenario()
	return protocol.Incremental{Delta: s.Delta, C: s.C, Tau: s.Tau}
}

// drainTime returns the rounds of collection with k = n until no more than
// 1/k^c is left outside the leader.
func drainTime(t *testing.T, cfg headcount.Config) int64 {
	cfg.Protocol = headcount.Incremental
	loop, schedule := newLoop(t, cfg), scheduleOf(t, cfg)
	for _, machine := range loop.Machines {
		state := machine.(protocol.Inspector).State()
		state.Length = math.MaxInt64
		machine.(interface{ Restore(protocol.State) }).Restore(state)
	}
	threshold := schedule.Threshold(cfg.Nodes)
	for stateOf(loop, 0).Energy.Add(threshold).Less(protocol.Whole(cfg.Nodes - 1)) {
		if err := loop.Step(); err != nil {
			t.Fatal(err)
		}
	}
	return loop.Rounds
}

func TestSpectralTauDrainsEnoughAndLittleMore(t *testing.T) {
	for _, n := range []int{2, 3, 4, 7, 16, 33} {
		for _, cfg := range []headcount.Config{{Adversary: "starve"}, {Adversary: "path", RewireEvery: new(0)}, {Adversary: "starve", Delta: 5}} {
			cfg.Nodes, cfg.Protocol = n, headcount.Incremental
			needed, tau := drainTime(t, cfg), scheduleOf(t, cfg).Rounds(n, protocol.Collection)
			if needed > tau || float64(needed) < 0.6*float64(tau) {
				t.Errorf("%s, n = %d: needs %d rounds, and τ is %d", cfg.Adversary, n, needed, tau)
			}
		}
	}
	if testing.Short() {
		return
	}
	if got := drainTime(t, headcount.Config{Nodes: 64, Adversary: "path", RewireEvery: new(0)}); got != 89_103 {
		t.Errorf("a static path of 64 drains in %d rounds, want 89,103", got)
	}
}

func TestNeverAWrongCount(t *testing.T) {
	outcomes := map[headcount.Outcome]int{}
	rapid.Check(t, func(t *rapid.T) {
		cfg := drawNetwork(t, 1, 12)
		cfg.Scheduler, cfg.Check = headcount.Pool, true
		if rapid.Bool().Draw(t, "adaptive") {
			cfg.Protocol = headcount.Adaptive
		} else {
			cfg.Tau = drawShortTau(t)
		}
		result, err := headcount.Run(t.Context(), cfg)
		outcomes[result.Outcome]++
		counted := result.Outcome == headcount.Counted && result.Count == cfg.Nodes && result.Halted == cfg.Nodes
		missed := result.Outcome == headcount.Missed && result.Count == 0 && result.Halted == 0 && cfg.Protocol == headcount.Incremental
		if err != nil || !counted && !missed {
			t.Fatalf("%+v, %v", result, err)
		}
	})
	if outcomes[headcount.Counted] == 0 || outcomes[headcount.Missed] == 0 {
		t.Errorf("the draws gave only %v", outcomes)
	}
}
