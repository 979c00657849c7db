package systemtest

import (
	"errors"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
)

var historyRounds = map[string]func(n int) int64{
	headcount.History:        func(n int) int64 { return int64(3*n - 2) },
	headcount.HistoryOptimal: func(n int) int64 { return int64(2*n - 1) },
}

func TestHistoryTakesTheRoundsForecast(t *testing.T) {
	for name, rounds := range historyRounds {
		for _, n := range []int{1, 2, 3, 4, 5, 16, 70} {
			got := mustRun(t, headcount.Config{Nodes: n, Protocol: name, Scheduler: headcount.Pool, Check: true}, headcount.Counted)
			if want := rounds(n); got.Rounds != want || got.Forecast.Rounds.Value != float64(want) || len(got.Verdicts) != n {
				t.Errorf("%s, n = %d: %d rounds, forecast %v, want %d; %d verdicts", name, n, got.Rounds, got.Forecast.Rounds, want, len(got.Verdicts))
			}
		}
	}
}

// Each of these settings changes the order in which nodes reach the class store.
func TestHistoryHasOneDigest(t *testing.T) {
	variants := map[string]func(*headcount.Config){
		"pool":       func(c *headcount.Config) { c.Scheduler = headcount.Pool },
		"jitter":     func(c *headcount.Config) { c.Jitter = 20 * time.Microsecond },
		"stragglers": func(c *headcount.Config) { c.Stragglers, c.Scheduler = 2, headcount.Pool },
		"crashes":    func(c *headcount.Config) { c.CrashRate = 0.1 },
		"all faults": func(c *headcount.Config) {
			c.Jitter, c.CrashRate, c.Scheduler = 20*time.Microsecond, 0.1, headcount.Pool
		},
	}
	for name := range historyRounds {
		for seed, links := range adversary.Names() {
			t.Run(name+"/"+links, func(t *testing.T) {
				t.Parallel()
				base := headcount.Config{Nodes: 13, Protocol: name, Adversary: links, Seed: uint64(seed), RewireEvery: new(seed % 3)}
				want := mustRun(t, base, headcount.Counted)
				for variant, apply := range variants {
					cfg := base
					apply(&cfg)
					if got := mustRun(t, cfg, headcount.Counted); got.Digest != want.Digest || !reflect.DeepEqual(got.Verdicts, want.Verdicts) {
						t.Errorf("%s: digest %s and verdicts %v, want %s and %v", variant, got.Digest, got.Verdicts, want.Digest, want.Verdicts)
					}
				}
			})
		}
	}
}

func liveBytes() int64 {
	var memory runtime.MemStats
	runtime.GC() // what earlier tests left in a sync.Pool survives one collection
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return int64(memory.HeapAlloc)
}

func TestHistoryStaysWithinItsMemoryForecast(t *testing.T) {
	for _, cfg := range []headcount.Config{
		{Nodes: 300, Protocol: headcount.History, Adversary: "random"},
		{Nodes: 300, Protocol: headcount.History, Adversary: "starve"},
		{Nodes: 300, Protocol: headcount.History, Adversary: "star"},
		{Nodes: 100, Protocol: headcount.HistoryOptimal, Adversary: "mobile"},
	} {
		var first, last int64
		cfg.Scheduler = headcount.Pool
		cfg.Observers = []headcount.Observer{{
			Start: func(*headcount.Round) error { first = liveBytes(); return nil },
			Round: func(r *headcount.Round) error {
				if r.Halted > 0 {
					last = liveBytes()
				}
				return nil
			},
		}}
		forecast := ownForecast(t, cfg).Memory
		mustRun(t, cfg, headcount.Counted)
		if used := last - first; used > forecast || used < forecast/4 {
			t.Errorf("%s on %s: grew by %d bytes, forecast %d", cfg.Protocol, cfg.Adversary, used, forecast)
		}
	}
}

func TestHistoryRunsOnlyWhereItFits(t *testing.T) {
	for _, c := range []struct {
		name string
		cfg  headcount.Config
		fits bool
	}{
		{"4,096 nodes in 2 GB", headcount.Config{Nodes: 4096, MemoryLimit: 2e9}, true},
		{"a lower limit", headcount.Config{Nodes: 4096, MemoryLimit: 200e6}, false},
		{"too many nodes", headcount.Config{Nodes: 12_000}, false},
		{"a raised limit", headcount.Config{Nodes: 12_000, MemoryLimit: 16 << 30}, true},
		{"fewer links", headcount.Config{Nodes: 12_000, Adversary: "star"}, true},
		{"the most nodes", headcount.Config{Nodes: headcount.MaxNodes}, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			limited := c.cfg
			limited.MaxRounds = 1 << 30 // which keeps auto from history-early
			if chosen := mustPlan(t, limited).Protocol; (chosen == headcount.History) != c.fits {
				t.Errorf("auto chose %s", chosen)
			}
			c.cfg.Protocol = headcount.History
			refusal := mustPlan(t, c.cfg).Refusal
			bad, refused := errors.AsType[*headcount.SettingError](refusal)
			if refused == c.fits || refused && !strings.Contains(bad.Error(), headcount.HistoryEarly) {
				t.Errorf("refusal: %v", refusal)
			}
		})
	}
}

func TestRoundTimeoutAllowsForTheHistoryTest(t *testing.T) {
	for _, c := range []struct {
		cfg      headcount.Config
		from, to time.Duration
	}{
		{headcount.Config{Nodes: 2000, Protocol: headcount.Adaptive}, 0, 0},
		{headcount.Config{Nodes: 2000, Protocol: headcount.History}, time.Second, time.Minute},
		{headcount.Config{Nodes: 2000, Protocol: headcount.HistoryOptimal}, 10 * time.Minute, time.Hour},
		{headcount.Config{Nodes: 2000, Protocol: headcount.HistoryOptimal, MaxRounds: 100}, 0, 0},
		{headcount.Config{Nodes: headcount.MaxNodes, Protocol: headcount.HistoryOptimal}, time.Hour, 24 * time.Hour},
	} {
		if got := ownForecast(t, c.cfg).SlowestRound; got < c.from || got > c.to {
			t.Errorf("%s, n = %d: allows %v, want %v to %v", c.cfg.Protocol, c.cfg.Nodes, got, c.from, c.to)
		}
	}
}
