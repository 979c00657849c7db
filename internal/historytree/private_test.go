package historytree_test

import (
	"reflect"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/internal/sequential"
	"github.com/headcount-adn/headcount/protocol"
)

// A witness is a node of history-optimal that shows its verdicts, which in the
// real protocol only the leader does.
type witness struct {
	historytree.Agent
	view    historytree.View
	verdict *protocol.Verdict
}

func witnesses(n int) []machine {
	store := new(historytree.Store)
	var all []machine
	for i := range n {
		all = append(all, &witness{Agent: historytree.NewAgent(store, i == 0)})
	}
	return all
}

func (w *witness) Step(inbox []historytree.Message) bool {
	if w.Observe(inbox); !w.Due() {
		return false
	}
	finding := w.view.Test(&w.Agent)
	w.verdict = finding.Verdict()
	w.Decide(finding.Count())
	return w.verdict.Accepted
}

func (w *witness) State() protocol.State {
	state := w.Agent.State()
	state.Verdict = w.verdict
	return state
}

// checkAgainstNaive runs the real and the naive nodes side by side. The digests
// cover every broadcast, and under starve every weight.
func checkAgainstNaive(t failer, n int, pick func() adversary.Adversary) {
	for _, optimal := range []bool{false, true} {
		private := newLoop(naives(n, optimal, nothing), pick())
		shared := []*sequential.Loop[historytree.Message]{newLoop(machines(n, optimal), pick())}
		if optimal {
			shared = append(shared, newLoop(witnesses(n), pick()))
		}
		for round := 1; round < 3*n; round++ {
			run(t, private, round)
			for _, loop := range shared {
				if run(t, loop, round); loop.Digest != private.Digest || loop.Halted != private.Halted {
					t.Fatalf("round %d: digest %x and %d halted, but with private views %x and %d",
						round, loop.Digest, loop.Halted, private.Digest, private.Halted)
				}
				for i, m := range loop.Machines {
					got, want := stateOf(m), stateOf(private.Machines[i])
					if got.Count != want.Count || got.Class != want.Class || loop.Weight(i) != private.Weight(i) ||
						got.Verdict != nil && got.Verdict.Reason != want.Verdict.Reason {
						t.Fatalf("round %d, node %d: %+v %+v, but with a private view %+v %+v", round, i, got, got.Verdict, want, want.Verdict)
					}
				}
			}
		}
	}
}

func TestPrivateViewsDecideAlike(t *testing.T) {
	for _, name := range adversary.Names() {
		t.Run(name, func(t *testing.T) {
			for _, n := range []int{1, 2, 3, 5, 9} {
				checkAgainstNaive(t, n, func() adversary.Adversary { return builtIn(t, name) })
			}
		})
	}
	for name, draw := range families {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			w := draw(t)
			checkAgainstNaive(t, w.n, func() adversary.Adversary { return w })
		}))
	}
}

// The order of the steps decides the handles, and which child carries on a
// lineage. None of that may show, not even in the words of a verdict.
func TestOrderOfStepsDoesNotShow(t *testing.T) {
	orders := map[string]func(*sequential.Loop[historytree.Message]){
		"backwards": func(loop *sequential.Loop[historytree.Message]) {
			for i := len(loop.Machines) - 1; i >= 0; i-- {
				loop.StepNode(i, nil)
			}
		},
		"all at once": func(loop *sequential.Loop[historytree.Message]) {
			var nodes sync.WaitGroup
			for i := range loop.Machines {
				nodes.Go(func() { loop.StepNode(i, nil) })
			}
			nodes.Wait()
		},
	}
	for name, stepAll := range orders {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			w := rapid.OneOf(rapid.Custom(drawArbitrary), rapid.Custom(drawNearlySymmetric), rapid.Custom(drawHidden)).Draw(t, "network")
			forwards, other := newLoop(witnesses(w.n), w), newLoop(witnesses(w.n), w)
			for round := 1; round < 2*w.n; round++ {
				run(t, forwards, round)
				if err := other.Begin(); err != nil {
					t.Fatal(err)
				}
				stepAll(other)
				other.End()
				for i := range w.n {
					got, want := other.Machines[i], forwards.Machines[i]
					if !reflect.DeepEqual(stateOf(got), stateOf(want)) || got.Broadcast().String() != want.Broadcast().String() {
						t.Fatalf("round %d, node %d: %+v %+v, but in order %+v %+v",
							round, i, stateOf(got), stateOf(got).Verdict, stateOf(want), stateOf(want).Verdict)
					}
				}
			}
		}))
	}
}
