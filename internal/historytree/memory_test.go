package historytree_test

import (
	"runtime"
	"testing"

	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/protocol"
)

// A store whose slabs doubled would keep to the forecast at some sizes only, so
// this looks after every round.
func TestTheStoreKeepsToItsForecastAtEverySize(t *testing.T) {
	const n, rounds = 300, 700
	for name, level := range map[string]struct{ classes, entries float64 }{"star": {2, n}, "mobile": {n, 4 * n}} {
		store := new(historytree.Store)
		var all []machine
		for i := range n {
			all = append(all, &observer{historytree.NewAgent(store, i == 0)})
		}
		loop := newLoop(all, builtIn(t, name))
		if name == "mobile" {
			loop.Scenario.Delta = 4
		}
		for round := 50; round <= rounds; round++ {
			run(t, loop, round)
			held := historytree.HeldBytes(&all[0].(*observer).Agent, new(historytree.View), new(historytree.Proof))
			if forecast := historytree.StoreBytes(float64(round), level.classes, level.entries); float64(held) > forecast {
				t.Fatalf("%s: %d bytes after round %d, forecast %.0f", name, held, round, forecast)
			}
		}
	}
}

// An observer only builds its view.
type observer struct{ historytree.Agent }

func (o *observer) Step(inbox []historytree.Message) bool {
	o.Observe(inbox)
	return false
}

func TestHeldBytesAreThoseOfTheHeap(t *testing.T) {
	const n = 5000
	live := func() float64 {
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		return float64(memory.HeapAlloc)
	}
	machines := earlyMachines(n)
	before := live()
	loop := newLoop(machines, builtIn(t, "random"))
	loop.Scenario.Delta = 4
	run(t, loop, 3*n)
	rounds := float64(loop.Rounds)
	heap, held := live()-before, float64(machines[0].(protocol.Grower).HeldBytes())
	if estimate := historytree.EarlyBytes(rounds, n, 3*n); held < 0.9*heap || held > 1.1*heap || estimate < heap || estimate > 1.5*heap {
		t.Errorf("the heap grew by %.0f bytes; the leader reports %.0f, and the estimate is %.0f", heap, held, estimate)
	}
}
