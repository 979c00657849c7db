package headcount

import (
	"errors"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/headcount-adn/headcount/adversary"
)

var historyRounds = map[string]func(n int) int64{
	History:        func(n int) int64 { return int64(3*n - 2) },
	HistoryOptimal: func(n int) int64 { return int64(2*n - 1) },
}

func TestHistoryTakesTheRoundsForecast(t *testing.T) {
	for name, rounds := range historyRounds {
		for _, n := range []int{1, 2, 3, 4, 5, 16, 70} {
			got := mustRun(t, Config{Nodes: n, Protocol: name, Scheduler: Pool, Check: true}, Counted)
			if want := rounds(n); got.Rounds != want || got.Forecast.Rounds.Value != float64(want) || len(got.Verdicts) != n {
				t.Errorf("%s, n = %d: %d rounds, forecast %v, want %d; %d verdicts", name, n, got.Rounds, got.Forecast.Rounds, want, len(got.Verdicts))
			}
		}
	}
}

// Each of these settings changes the order in which nodes reach the class store.
func TestHistoryHasOneDigest(t *testing.T) {
	variants := map[string]func(*Config){
		"pool":       func(c *Config) { c.Scheduler = Pool },
		"jitter":     func(c *Config) { c.Jitter = 20 * time.Microsecond },
		"stragglers": func(c *Config) { c.Stragglers, c.Scheduler = 2, Pool },
		"crashes":    func(c *Config) { c.CrashRate = 0.1 },
		"all faults": func(c *Config) { c.Jitter, c.CrashRate, c.Scheduler = 20*time.Microsecond, 0.1, Pool },
	}
	for name := range historyRounds {
		for seed, links := range adversary.Names() {
			t.Run(name+"/"+links, func(t *testing.T) {
				t.Parallel()
				base := Config{Nodes: 13, Protocol: name, Adversary: links, Seed: uint64(seed), RewireEvery: new(seed % 3)}
				want := mustRun(t, base, Counted)
				for variant, apply := range variants {
					cfg := base
					apply(&cfg)
					if got := mustRun(t, cfg, Counted); got.Digest != want.Digest || !reflect.DeepEqual(got.Verdicts, want.Verdicts) {
						t.Errorf("%s: digest %s and verdicts %v, want %s and %v", variant, got.Digest, got.Verdicts, want.Digest, want.Verdicts)
					}
				}
			})
		}
	}
}

func liveBytes() int64 {
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return int64(memory.HeapAlloc)
}

func TestHistoryStaysWithinItsMemoryForecast(t *testing.T) {
	for _, cfg := range []Config{
		{Nodes: 300, Protocol: History, Adversary: "random"},
		{Nodes: 300, Protocol: History, Adversary: "starve"},
		{Nodes: 300, Protocol: History, Adversary: "star"},
		{Nodes: 100, Protocol: HistoryOptimal, Adversary: "mobile"},
	} {
		var first, last int64
		cfg.Scheduler = Pool
		cfg.Observers = []Observer{{
			Start: func(*Round) error { first = liveBytes(); return nil },
			Round: func(r *Round) error {
				if r.Halted > 0 {
					last = liveBytes()
				}
				return nil
			},
		}}
		forecast := mustPlan(t, cfg).forecastHistory().Memory
		mustRun(t, cfg, Counted)
		if used := last - first; used > forecast || used < forecast/4 {
			t.Errorf("%s on %s: grew by %d bytes, forecast %d", cfg.Protocol, cfg.Adversary, used, forecast)
		}
	}
}

func TestHistoryRunsOnlyWhereItFits(t *testing.T) {
	for _, c := range []struct {
		name string
		cfg  Config
		fits bool
	}{
		{"4,096 nodes in 2 GB", Config{Nodes: 4096, MemoryLimit: 2e9}, true},
		{"a lower limit", Config{Nodes: 4096, MemoryLimit: 200e6}, false},
		{"too many nodes", Config{Nodes: 12_000}, false},
		{"a raised limit", Config{Nodes: 12_000, MemoryLimit: 16 << 30}, true},
		{"fewer links", Config{Nodes: 12_000, Adversary: "star"}, true},
		{"the most nodes", Config{Nodes: MaxNodes}, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			if chosen := mustPlan(t, c.cfg).Protocol; (chosen == History) != c.fits {
				t.Errorf("auto chose %s", chosen)
			}
			c.cfg.Protocol = History
			refusal := mustPlan(t, c.cfg).Refusal
			bad, refused := errors.AsType[*SettingError](refusal)
			if refused == c.fits || refused && !strings.Contains(bad.Error(), Adaptive) {
				t.Errorf("refusal: %v", refusal)
			}
		})
	}
}

func TestRoundTimeoutAllowsForTheHistoryTest(t *testing.T) {
	for _, c := range []struct {
		cfg      Config
		from, to time.Duration
	}{
		{Config{Nodes: 2000, Protocol: Adaptive}, 0, 0},
		{Config{Nodes: 2000, Protocol: History}, time.Second, time.Minute},
		{Config{Nodes: 2000, Protocol: HistoryOptimal}, 10 * time.Minute, time.Hour},
		{Config{Nodes: 2000, Protocol: HistoryOptimal, MaxRounds: 100}, 0, 0},
		{Config{Nodes: MaxNodes, Protocol: HistoryOptimal}, time.Hour, 24 * time.Hour},
	} {
		if got := mustPlan(t, c.cfg).historyTestTime(); got < c.from || got > c.to {
			t.Errorf("%s, n = %d: allows %v, want %v to %v", c.cfg.Protocol, c.cfg.Nodes, got, c.from, c.to)
		}
	}
}
