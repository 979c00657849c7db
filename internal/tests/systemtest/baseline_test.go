package systemtest

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
)

func TestBaselinesSurviveCrashesAndReplay(t *testing.T) {
	for _, want := range []struct {
		protocol string
		nodes    int
		outcome  headcount.Outcome
		bits     int64
	}{
		{"degree-bound", 4, headcount.Bounded, 64},
		{"conscious", 3, headcount.Counted, 64},
		{"ids", 20, headcount.Counted, 20 * 64},
		{"committee", 6, headcount.Counted, 130},
		{"methodical", 2, headcount.Counted, 64},
		{"gossip", 8, headcount.Settled, 64},
	} {
		t.Run(want.protocol, func(t *testing.T) {
			cfg := headcount.Config{Protocol: want.protocol, Nodes: want.nodes, Adversary: "starve", Seed: 5, Check: true}
			result, file := recordRun(t, cfg, want.outcome)
			if result.MessageBits != want.bits {
				t.Errorf("the largest message has %d bits, want %d", result.MessageBits, want.bits)
			}
			again := mustMatch(t, file, headcount.Config{Scheduler: headcount.Pool, CrashRate: 0.05})
			if again.Outcome != want.outcome || again.Digest != result.Digest || again.Restarts == 0 {
				t.Errorf("with crashes, the replay gives %+v", again.Result)
			}
		})
	}
}

func TestTheBoundIsForecastFromTheLinksOfTheRun(t *testing.T) {
	configs := []headcount.Config{{Network: apart(t, headcount.Bridge)}}
	for seed := range uint64(4) {
		configs = append(configs,
			headcount.Config{Nodes: 12, Seed: seed, RewireEvery: new(int(seed))},
			headcount.Config{Nodes: 9, Seed: seed, Adversary: "mobile", Delta: 3})
	}
	for _, cfg := range configs {
		cfg.Protocol, cfg.Scheduler = "degree-bound", headcount.Pool
		if r := mustRun(t, cfg, headcount.Bounded); !r.Forecast.Exact || r.Forecast.Rounds.Value != float64(r.Rounds) {
			t.Errorf("%+v: %d rounds, and the forecast is %+v", r.Settings, r.Rounds, r.Forecast)
		}
	}
}

func TestALongThinNetworkIsHopelessForTheBound(t *testing.T) {
	var contacts strings.Builder
	contacts.WriteString("t,i,j\n0,2,99\n")
	for node := 1; node < 60; node++ {
		fmt.Fprintf(&contacts, "0,%d,%d\n", node, node+1)
	}
	network := mustReadNetwork(t, contacts.String(), headcount.NetworkOptions{})
	plan := mustPlan(t, headcount.Config{Protocol: "degree-bound", Network: network})
	// 2·4^59 rounds
	if refusal, ok := errors.AsType[*headcount.SettingError](plan.Refusal); !ok || !strings.Contains(refusal.Problem, "6.6e35 rounds") {
		t.Errorf("the refusal is %v", plan.Refusal)
	}
}
