package builtin_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/cast"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/protocol"
)

func TestFloorEndsOnAnyFile(t *testing.T) {
	// News from node 12 takes a whole pass for each step towards the leader.
	var slow strings.Builder
	for node := 1; node < 12; node++ {
		fmt.Fprintln(&slow, node, node, node+1)
	}
	for name, c := range map[string]struct {
		contacts string
		leaders  int
		outcome  headcount.Outcome
	}{
		"slow":                {slow.String(), 1, headcount.Settled},
		"never joined":        {"1 1 2\n2 2 3\n3 4 5\n", 1, headcount.RoundLimit},
		"leaders told apart":  {"1 1 3\n2 2 3\n3 3 4\n", 2, headcount.Settled},
		"leaders that mirror": {"1 1 3\n1 2 4\n2 3 4\n", 2, headcount.RoundLimit},
	} {
		network, err := headcount.ReadNetwork(strings.NewReader(c.contacts), headcount.NetworkOptions{Columns: "t,i,j"})
		if err != nil {
			t.Fatal(err)
		}
		result, err := headcount.Run(t.Context(), headcount.Config{
			Network: network, Protocol: headcount.HistoryFloor, Model: protocol.Model{Leaders: &c.leaders},
			Check: true, Scheduler: headcount.Pool,
		})
		if result.Outcome != c.outcome {
			t.Errorf("%s: %s after %d rounds, %v; want %s", name, result.Outcome, result.Rounds, err, c.outcome)
		}
	}
}

// The nodes reach the shared store in any order, which must not show in a result.
func TestWiderModelsRunAlikeOnBothSchedulers(t *testing.T) {
	for _, name := range []string{headcount.HistoryOptimal, headcount.HistoryFloor} {
		var results []headcount.Result
		for _, scheduler := range headcount.Schedulers() {
			result, err := headcount.Run(t.Context(), headcount.Config{
				Nodes: 20, Protocol: name, Scheduler: scheduler, Check: true, Inputs: "red=7,blue=rest",
				Model: protocol.Model{Leaders: new(3), ConnectedEvery: 2, Directed: true},
			})
			if err != nil || result.Rounds != 2*(2*20-2) {
				t.Fatalf("%s on %s: %d rounds, %v", name, scheduler, result.Rounds, err)
			}
			results = append(results, result)
		}
		if a, b := results[0], results[1]; a.Digest != b.Digest || a.MessageBits != b.MessageBits {
			t.Errorf("%s: the schedulers give %+v and %+v", name, a, b)
		}
	}
}

func TestFloorIsStoppedAtTheMemoryLimit(t *testing.T) {
	cfg := headcount.Config{
		Nodes: 1000, Protocol: headcount.HistoryFloor, Adversary: "path", RewireEvery: new(0), Scheduler: headcount.Pool,
	}
	plan, err := cfg.Plan()
	if err != nil {
		t.Fatal(err)
	}
	cfg.MemoryLimit = plan.Forecast.Memory + 2<<20
	result, err := headcount.Run(t.Context(), cfg)
	if result.Outcome != headcount.Failed || !strings.Contains(fmt.Sprint(err), "another round could pass") {
		t.Errorf("%s after %d rounds, %v", result.Outcome, result.Rounds, err)
	}
}

func TestFloorInvariantsRefuseAnImpossibleFloor(t *testing.T) {
	s := protocol.Scenario{Nodes: 1}
	machine := cast.Machines(&builtin.HistoryFloor, s, 0, 1)[0]
	machine.Step(nil)
	state, check := machine.(protocol.Inspector).State(), builtin.HistoryFloor.Invariants(s)
	if err := check(func(int) protocol.State { return state }); err != nil {
		t.Fatal(err)
	}
	for _, state.Proved = range []int{0, 2} {
		if err := check(func(int) protocol.State { return state }); err == nil {
			t.Errorf("the floor of a single node may go from 1 to %d", state.Proved)
		}
	}
}

func TestOptimalRefusesBagsThatTheStoreCannotHold(t *testing.T) {
	s := protocol.Scenario{Nodes: 100, Delta: 99, Model: protocol.Model{ConnectedEvery: 100_000}}
	if refusal := builtin.HistoryOptimal.Refuse(s); refusal != nil {
		t.Errorf("9,900,000 messages are refused: %+v", refusal)
	}
	s.Model.ConnectedEvery *= 2
	if refusal := builtin.HistoryOptimal.Refuse(s); refusal == nil || refusal.Setting != "connected-every" {
		t.Errorf("19,800,000 messages get the refusal %+v", refusal)
	}
}
