package systemtest

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/sequential"
	"github.com/headcount-adn/headcount/protocol"
)

// This file has a test for each claim in Milani and Mosteiro's paper, and for
// the two traps in it.

type energyLoop = sequential.Loop[protocol.Signal]

// drawNetwork draws any valid network of the given sizes, for Incremental.
func drawNetwork(t *rapid.T, least, most int) headcount.Config {
	cfg := headcount.Config{
		Protocol:    headcount.Incremental,
		Nodes:       rapid.IntRange(least, most).Draw(t, "n"),
		Adversary:   rapid.SampledFrom(adversary.Names()).Draw(t, "adversary"),
		RewireEvery: new(rapid.SampledFrom([]int{1, 0, 2, 7}).Draw(t, "rewire")),
		Seed:        rapid.Uint64().Draw(t, "seed"),
	}
	strategy, _ := adversary.Lookup(cfg.Adversary)
	cfg.Delta = max(1, strategy.LeastDelta(cfg.Nodes)) + rapid.IntRange(0, 3).Draw(t, "slack")
	return cfg
}

func drawShortTau(t *rapid.T) string {
	return fmt.Sprintf("%g*k^%g", rapid.Float64Range(0.1, 6).Draw(t, "A"), rapid.Float64Range(0, 2.2).Draw(t, "B"))
}

func stateOf(loop *energyLoop, node int) protocol.State {
	return loop.Machines[node].(protocol.Inspector).State()
}

// follow steps until the nodes halt or Incremental's estimate passes n, and
// calls each after every round.
func follow(t fataler, loop *energyLoop, each func()) {
	for n := len(loop.Machines); loop.Halted == 0 && stateOf(loop, 0).Estimate <= n; each() {
		if err := loop.Step(); err != nil {
			t.Fatalf("%v", err)
		}
	}
}

func informed(loop *energyLoop) (nodes int) {
	for node := range loop.Machines {
		if stateOf(loop, node).Count > 0 {
			nodes++
		}
	}
	return nodes
}

func TestLemma1NoNodeHoldsMoreThanAUnit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cfg := drawNetwork(t, 2, 7)
		loop := newLoop(t, cfg)
		follow(t, loop, func() {
			total := stateOf(loop, 0).Energy
			for node := 1; node < cfg.Nodes; node++ {
				e := stateOf(loop, node).Energy
				if total = total.Plus(e); !e.Less(protocol.Whole(1).Add(protocol.Energy(2 * cfg.Delta))) {
					t.Fatalf("round %d: node %d holds %v", loop.Rounds, node, e)
				}
			}
			if total != protocol.Whole(cfg.Nodes-1) {
				t.Fatalf("round %d: the system energy is %v", loop.Rounds, total)
			}
		})
	})
}

// A holder broadcasts Halt from the moment it has it.
type holder struct{ count int }

func (h *holder) Broadcast() protocol.Signal { return protocol.Halt(h.count) }

func (h *holder) Step(inbox []protocol.Signal) bool {
	for _, signal := range inbox {
		h.count = max(h.count, signal.Count())
	}
	return false
}

func (h *holder) State() protocol.State { return protocol.State{Count: h.count} }

func TestLemma2AMessageReachesAllInAsManyRoundsAsLackIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cfg := drawNetwork(t, 2, 40)
		loop, holders := newLoop(t, cfg), rapid.IntRange(1, cfg.Nodes-1).Draw(t, "holders")
		for node := range loop.Machines {
			loop.Machines[node] = &holder{count: max(0, min(1, holders-node))}
		}
		if err := loop.Run(int64(cfg.Nodes - holders - 1)); err != nil {
			t.Fatal(err)
		}
		if cfg.Adversary == "starve" && informed(loop) != cfg.Nodes-1 {
			t.Fatalf("starve should make the bound tight, but %d nodes hold the message a round early", informed(loop))
		}
		if err := loop.Step(); err != nil || informed(loop) != cfg.Nodes {
			t.Fatalf("%d nodes hold the message; %v", informed(loop), err)
		}
	})
}

func TestLemma3AllHaltWithNAtTheEndOfNotification(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cfg := drawNetwork(t, 2, 7)
		loop, verified := newLoop(t, cfg), int64(0)
		follow(t, loop, func() {
			if v := stateOf(loop, 0).Verdict; verified == 0 && v != nil && v.Accepted {
				verified = loop.Rounds
			}
		})
		if loop.Halted != cfg.Nodes || loop.Rounds != verified+int64(cfg.Nodes) {
			t.Fatalf("verified in round %d, and %d halted in round %d", verified, loop.Halted, loop.Rounds)
		}
		for node := range cfg.Nodes {
			if count := stateOf(loop, node).Count; count != cfg.Nodes {
				t.Fatalf("node %d output %d", node, count)
			}
		}
	})
}

// "If" needs a τ that is long enough. "Only if" holds for any τ and any c > 1.
func TestLemma4TheLeaderAcceptsIfAndOnlyIfKIsN(t *testing.T) {
	for name, short := range map[string]bool{"spectral": false, "short": true} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			cfg := drawNetwork(t, 2, 8)
			cfg.C = rapid.Float64Range(math.Nextafter(1, 2), 3).Draw(t, "c")
			if short {
				cfg.Nodes, cfg.Delta, cfg.Tau = cfg.Nodes*2, cfg.Delta*3, drawShortTau(t)
			}
			loop := newLoop(t, cfg)
			follow(t, loop, func() {
				v := stateOf(loop, 0).Verdict
				if v != nil && v.Accepted != (v.Estimate == cfg.Nodes) && (v.Accepted || !short) {
					t.Fatalf("verdict %+v", v)
				}
			})
		}))
	}
}

func TestTheorem1BoundsTheRounds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cfg := drawNetwork(t, 4, 8)
		cfg.C = rapid.Float64Range(2.33, 4).Draw(t, "c")
		n, loop := float64(cfg.Nodes), newLoop(t, cfg)
		bound := n*(n+3) + math.Log(n) - 4
		for k := 2; k <= cfg.Nodes; k++ {
			bound += float64(protocol.Incremental{Delta: cfg.Delta, C: cfg.C}.Rounds(k, protocol.Collection))
		}
		follow(t, loop, func() {})
		if loop.Halted != cfg.Nodes || float64(loop.Rounds) >= bound {
			t.Fatalf("%d halted in round %d; the bound is %g", loop.Halted, loop.Rounds, bound)
		}
		if plan, _ := cfg.Plan(); math.Abs(plan.Forecast.Theorem1.Value-bound) > 1e-6 {
			t.Fatalf("the bound is forecast as %v, want %g", plan.Forecast.Theorem1, bound)
		}
	})
}

func TestCorollary1BoundsTheRoundsOfThePapersTau(t *testing.T) {
	// Only the smallest case can be run; the forecast stands in for the others.
	smallest := headcount.Config{Nodes: 7, Tau: "paper", Adversary: "starve"}
	loop := newLoop(t, smallest)
	follow(t, loop, func() {})
	if bound := math.Pow(4, 8) * 8 * math.Log(8) / math.Log(4); loop.Halted != 7 || float64(loop.Rounds) >= bound ||
		mustPlan(t, smallest).Forecast.Rounds.Value != float64(loop.Rounds) || math.Abs(mustPlan(t, smallest).Forecast.Corollary1.Value-bound) > 1e-3 {
		t.Errorf("%d halted in round %d; the bound is %g, and the forecast %+v", loop.Halted, loop.Rounds, bound, mustPlan(t, smallest).Forecast)
	}
	for _, n := range []int{7, 8, 20, 100, 2000} {
		for _, delta := range []int{2, 3, n - 1} {
			if f := mustPlan(t, headcount.Config{Nodes: n, Delta: delta, Tau: "paper"}).Forecast; f.Rounds.Log10 >= f.Corollary1.Log10 {
				t.Errorf("n = %d, Δ = %d: %v rounds, above %v", n, delta, f.Rounds, f.Corollary1)
			}
		}
	}
}

// floatCollection runs the paper's τ(4) rounds of collection on a path of four
// nodes in float64, and returns the leader's energy. given says how many shares
// a node gives up.
func floatCollection(given func(degree float64) float64) float64 {
	const twoDelta = 4
	e := [5]float64{0, 1, 1, 1}
	for range 4 * int(math.Ceil(math.Pow(twoDelta, 4)*math.Log(4))) {
		share := [5]float64{0, e[1] / twoDelta, e[2] / twoDelta, e[3] / twoDelta}
		e[0] += share[1]
		for node, degree := range map[int]float64{1: 2, 2: 2, 3: 1} {
			e[node] = e[node]*(1-given(degree)/twoDelta) + (share[node-1] + share[node+1])
		}
	}
	return e[0]
}

func TestTrapThePrintedRuleCreatesEnergy(t *testing.T) {
	if e := floatCollection(func(float64) float64 { return 1 }); e < 1e60 || e > 1e62 {
		t.Errorf("the leader holds %g, want about 1e61", e)
	}
}

func TestTrapFloatsOvershootTheWindow(t *testing.T) {
	if e := floatCollection(func(degree float64) float64 { return degree }); e <= 3 || e > 3+1e-14 {
		t.Errorf("with floats the leader holds %.17g, want just above 3", e)
	}
	mustRun(t, headcount.Config{Nodes: 4, Tau: "paper", Adversary: "path", RewireEvery: new(0), Check: true}, headcount.Counted)
}
