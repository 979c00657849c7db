package systemtest

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
)

func early(n int, links string, rewireEvery int) headcount.Config {
	return headcount.Config{Nodes: n, Protocol: headcount.HistoryEarly, Adversary: links, RewireEvery: &rewireEvery, Seed: 1, Scheduler: headcount.Pool}
}

// stages returns what a result says of the course of a count.
func stages(r headcount.Result) string {
	return fmt.Sprintf("%d proved in %d, %d informed in %d, %d halted from %d to %d",
		r.Proved, r.KnownRound, r.Informed, r.InformedRound, r.Halted, r.FirstHalt, r.LastHalt)
}

func TestEarlyResultsSayHowFarTheCountCame(t *testing.T) {
	for rounds, want := range map[int64]string{
		1:  "1 proved in 0, 0 informed in 0, 0 halted from 0 to 0",
		17: "1000 proved in 17, 1 informed in 0, 0 halted from 0 to 0",
		33: "1000 proved in 17, 1000 informed in 24, 1 halted from 33 to 0",
		42: "1000 proved in 17, 1000 informed in 24, 1000 halted from 33 to 42",
	} {
		cfg, outcome := early(1000, "random", 1), headcount.RoundLimit
		if cfg.MaxRounds = rounds; rounds == 42 {
			outcome = headcount.Counted
		}
		if got := stages(mustRun(t, cfg, outcome)); got != want {
			t.Errorf("after %d rounds: %s, want %s", rounds, got, want)
		}
	}
}

func TestEarlyHasOneRunUnderEverySchedulingAndReplays(t *testing.T) {
	for seed, links := range adversary.Names() {
		base := early(21, links, seed%3)
		base.Check = true
		want, file := recordRun(t, base, headcount.Counted)
		if got := mustMatch(t, file, headcount.Config{}); stages(got.Result) != stages(want) {
			t.Errorf("%s: replayed with %s, want %s", links, stages(got.Result), stages(want))
		}
		for _, scheduler := range headcount.Schedulers() {
			cfg := base
			cfg.Scheduler, cfg.Jitter, cfg.CrashRate, cfg.Stragglers = scheduler, 20*time.Microsecond, 0.1, 1
			got := mustRun(t, cfg, headcount.Counted)
			if got.Digest != want.Digest || stages(got) != stages(want) || !reflect.DeepEqual(got.Verdicts, want.Verdicts) || got.Restarts == 0 {
				t.Errorf("%s, %s with faults: %+v, want %+v", links, scheduler, got, want)
			}
		}
	}
}

func TestEarlyCountsAFileWithoutAnEstimate(t *testing.T) {
	for _, mode := range []string{headcount.Bridge, headcount.Merge} {
		got, file := recordRun(t, headcount.Config{Network: apart(t, mode), Protocol: headcount.HistoryEarly}, headcount.Counted)
		if f := got.Forecast; got.Count != 5 || !f.Unknown || f.WorstRounds.Value != 13 || got.Rounds > 13 {
			t.Errorf("%s: %d nodes in %d rounds, forecast %+v", mode, got.Count, got.Rounds, f)
		}
		mustMatch(t, file, headcount.Config{})
	}
}

func TestEarlyEstimatesAreNear(t *testing.T) {
	for _, cfg := range []headcount.Config{
		early(2000, "random", 1), early(500, "random", 0), early(500, "random", 4), early(500, "tree", 1), early(500, "tree", 4),
		early(500, "ring", 1), early(500, "path", 4), early(500, "star", 1), early(500, "mobile", 1), early(40, "starve", 1), early(40, "ring", 0),
	} {
		got := mustRun(t, cfg, headcount.Counted)
		f, rounds := got.Forecast, float64(got.Rounds)
		if f.Exact || rounds > 1.3*f.Rounds.Value || rounds < f.Rounds.Value/1.3 || f.WorstRounds.Value != float64(3*cfg.Nodes-2) {
			t.Errorf("%s, rewired every %d: %d rounds, forecast %+v", cfg.Adversary, *cfg.RewireEvery, got.Rounds, f)
		}
	}
}

func TestRunThenRefusesNodesThatHaltApart(t *testing.T) {
	_, err := headcount.RunThen(t.Context(), headcount.Config{Protocol: headcount.HistoryEarly}, mixers(5))
	if bad, ok := errors.AsType[*headcount.SettingError](err); !ok || bad.Setting != "protocol" || !strings.Contains(bad.Problem, "followers could not begin together") {
		t.Errorf("got %v", err)
	}
	// history does not fit in this limit, and history-early would.
	cfg := headcount.Config{Nodes: 400, MemoryLimit: 45 << 20, Observers: []headcount.Observer{{
		Start: func(*headcount.Round) error { return errors.New("the choice is made") },
	}}}
	alone := mustPlan(t, cfg).Protocol
	if got, _ := headcount.RunThen(t.Context(), cfg, mixers(400)); got.Protocol != headcount.Adaptive || alone != headcount.HistoryEarly {
		t.Errorf("auto chose %q with followers, and %q without", got.Protocol, alone)
	}
}

func TestAutoPicksEarlyInPlaceOfAdaptive(t *testing.T) {
	const many = 20_000
	static, workers := new(0), headcount.Cluster{Workers: []string{"127.0.0.1:1"}}
	for name, c := range map[string]struct {
		cfg  headcount.Config
		want string
	}{
		"a million":                {headcount.Config{Nodes: 1_000_000}, headcount.HistoryEarly},
		"mobile":                   {headcount.Config{Nodes: many, Adversary: "mobile"}, headcount.HistoryEarly},
		"a changing path":          {headcount.Config{Nodes: many, Adversary: "path"}, headcount.HistoryEarly},
		"static random links":      {headcount.Config{Nodes: many, RewireEvery: static}, headcount.HistoryEarly},
		"a static star":            {headcount.Config{Nodes: many, Adversary: "star", RewireEvery: static}, headcount.HistoryEarly},
		"starve":                   {headcount.Config{Nodes: many, Adversary: "starve"}, headcount.Adaptive},
		"a static path":            {headcount.Config{Nodes: many, Adversary: "path", RewireEvery: static}, headcount.Adaptive},
		"a static ring":            {headcount.Config{Nodes: many, Adversary: "ring", RewireEvery: static}, headcount.Adaptive},
		"a static tree":            {headcount.Config{Nodes: many, Adversary: "tree", RewireEvery: static}, headcount.Adaptive},
		"static and of degree 2":   {headcount.Config{Nodes: many, Delta: 2, RewireEvery: static}, headcount.Adaptive},
		"a round limit":            {headcount.Config{Nodes: many, MaxRounds: 500}, headcount.Adaptive},
		"workers":                  {headcount.Config{Nodes: many, Cluster: workers}, headcount.Adaptive},
		"no memory for views":      {headcount.Config{Nodes: 100, MemoryLimit: 1 << 20}, headcount.Adaptive},
		"history fits":             {headcount.Config{Nodes: 1001}, headcount.HistoryEarly},
		"a thousand":               {headcount.Config{Nodes: 1000}, headcount.History},
		"starve, if history fits":  {headcount.Config{Nodes: 1001, Adversary: "starve"}, headcount.History},
		"a limit, if history fits": {headcount.Config{Nodes: 1001, MaxRounds: 500}, headcount.History},
	} {
		plan := mustPlan(t, c.cfg)
		if plan.Protocol != c.want || c.want == headcount.HistoryEarly && plan.Refusal != nil && !plan.OutOfMemory {
			t.Errorf("%s: auto chose %s, want %s; refusal: %v", name, plan.Protocol, c.want, plan.Refusal)
		}
	}
}

// On a ring that seldom changes, Done is trapped and the views grow until the deadline.
func TestARunEndsAtItsOwnMemoryLimit(t *testing.T) {
	const emulator = 40<<20 + 600*2<<10
	var runs sync.WaitGroup
	var results [3]headcount.Result
	for i, limit := range []int64{emulator + 1<<20, emulator + 2<<20, emulator + 16<<20} {
		cfg := early(600, "ring", 32)
		cfg.MemoryLimit = limit
		runs.Go(func() { results[i], _ = headcount.Run(t.Context(), cfg) })
	}
	runs.Wait()
	for _, r := range results[:2] {
		if r.Outcome != headcount.Failed || !strings.Contains(r.Explanation, "Config.MemoryLimit") || strings.Contains(r.Explanation, "repeat") {
			t.Errorf("%s: %s", r.Outcome, r.Explanation)
		}
	}
	if results[0].Rounds >= results[1].Rounds || results[2].Outcome != headcount.Counted {
		t.Errorf("stopped after %d and %d rounds; with room, %s", results[0].Rounds, results[1].Rounds, results[2].Outcome)
	}
}
