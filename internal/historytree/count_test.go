package historytree_test

import (
	"flag"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/sequential"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
	"github.com/headcount-adn/headcount/leader"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

var long = flag.Bool("long", false, "also run the exhaustive tests that take minutes")

func TestMain(m *testing.M) { testkit.Main(m) }

type machine = protocol.Machine[historytree.Message]

// machines returns the real machines of either protocol, on a new store.
func machines(n int, optimal bool) []machine {
	if optimal {
		return machinesOf(n, leader.NewHistoryOptimal, node.NewHistoryOptimal)
	}
	return machinesOf(n, leader.NewHistory, node.NewHistory)
}

func machinesOf(n int, first, other func(*historytree.Store) protocol.Counter[historytree.Message]) []machine {
	store := new(historytree.Store)
	all := []machine{first(store)}
	for len(all) < n {
		all = append(all, other(store))
	}
	return all
}

func newLoop[M protocol.Message](machines []protocol.Machine[M], a adversary.Adversary) *sequential.Loop[M] {
	return &sequential.Loop[M]{Machines: machines, Picker: links.Picker{Adversary: a, Scenario: protocol.Scenario{Delta: len(machines), RewireEvery: 1, Seed: 1}}}
}

func builtIn(t testing.TB, name string) adversary.Adversary {
	a, err := adversary.New(name)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func stateOf(machine any) protocol.State { return machine.(protocol.Inspector).State() }

type failer interface {
	Fatalf(format string, args ...any)
}

func run[M protocol.Message](t failer, loop *sequential.Loop[M], until int) {
	if err := loop.Run(int64(until)); err != nil {
		t.Fatalf("%#v: %v", loop.Adversary, err)
	}
}

// checkCount demands that every node outputs n in exactly the proven round.
func checkCount(t failer, n int, a adversary.Adversary, optimal bool) {
	last := 3*n - 2
	if optimal {
		last = 2*n - 1
	}
	loop := newLoop(machines(n, optimal), a)
	if run(t, loop, last-1); loop.Halted > 0 {
		t.Fatalf("%#v, optimal %t: %d nodes halted before round %d", a, optimal, loop.Halted, last)
	}
	if run(t, loop, last); loop.Halted < n {
		t.Fatalf("%#v, optimal %t: only %d nodes halted in round %d", a, optimal, loop.Halted, last)
	}
	for i, m := range loop.Machines {
		if count := stateOf(m).Count; count != n {
			t.Fatalf("%#v, optimal %t: node %d counted %d, want %d", a, optimal, i, count, n)
		}
	}
}

func TestAllHaltInTheProvenRound(t *testing.T) {
	for _, name := range adversary.Names() {
		t.Run(name, func(t *testing.T) {
			for _, n := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 17, 40} {
				checkCount(t, n, builtIn(t, name), true)
				checkCount(t, n, builtIn(t, name), false)
			}
			checkCount(t, 200, builtIn(t, name), false) // long enough to fill many pages
		})
	}
}

func TestDrawnNetworksAreCounted(t *testing.T) {
	for name, draw := range families {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			w := draw(t)
			checkCount(t, w.n, w, true)
			checkCount(t, w.n, w, false)
		}))
	}
}

// everySequence visits every sequence of connected graphs of a length, up to
// renaming the non-leaders in its first graph: the others follow suit.
func everySequence(n, length int, visit func(network)) (visited int) {
	graphs := connectedGraphs(n)
	w := network{n, make([][]link, length)}
	var fill func(round int, choices [][]link)
	fill = func(round int, choices [][]link) {
		if round == length {
			visit(w)
			visited++
			return
		}
		for _, w.graphs[round] = range choices {
			fill(round+1, graphs)
		}
	}
	fill(0, upToRenaming(n, graphs))
	return visited
}

// upToRenaming keeps one of each set of graphs that differ only in the names of
// the non-leaders.
func upToRenaming(n int, graphs [][]link) (kept [][]link) {
	seen := map[uint64]bool{}
	var see func(g []link) (first bool)
	see = func(g []link) bool {
		var key uint64
		for _, l := range g {
			key |= 1 << (8*l[0] + l[1])
		}
		if seen[key] {
			return false
		}
		seen[key] = true
		for other := 2; other < n; other++ {
			name := [8]int{0, 1, 2, 3, 4, 5, 6, 7}
			name[1], name[other] = other, 1
			renamed := make([]link, len(g))
			for i, l := range g {
				renamed[i] = join(name[l[0]], name[l[1]])
			}
			see(renamed)
		}
		return true
	}
	for _, g := range graphs {
		if see(g) {
			kept = append(kept, g)
		}
	}
	return kept
}

// A sequence that is shorter than the run is repeated. Up to three nodes, none is.
// There are 1, 1, 3, 11, 58 and 407 connected graphs with one node marked.
func TestEverySequenceIsCounted(t *testing.T) {
	for _, c := range []struct{ n, length, sequences int }{
		{1, 1, 1}, {2, 4, 1}, {3, 7, 3 * 4096}, {4, 2, 11 * 38}, {5, 1, 58}, {6, 1, 407},
	} {
		visited := everySequence(c.n, c.length, func(w network) {
			checkCount(t, w.n, w, true)
			checkCount(t, w.n, w, false)
		})
		if visited != c.sequences {
			t.Errorf("%d nodes: tried %d sequences, want %d", c.n, visited, c.sequences)
		}
	}
}

// The test of m sees 2m-1 rounds, so these are all the networks of n nodes as
// far as the estimates up to m can tell.
func TestNoSequencePassesASmallerEstimate(t *testing.T) {
	for _, c := range []struct {
		n, m int
		long bool
	}{{4, 2, false}, {4, 3, true}, {5, 2, true}} {
		t.Run(fmt.Sprintf("n=%d,m=%d", c.n, c.m), func(t *testing.T) {
			if c.long && !*long {
				t.Skip("takes minutes; run with -long")
			}
			visited := everySequence(c.n, 2*c.m-1, func(w network) {
				loop := newLoop(machines(w.n, true), w)
				if run(t, loop, 2*c.m-1); loop.Halted > 0 {
					t.Fatalf("%#v: a node accepted an estimate of at most %d", w, c.m)
				}
			})
			t.Log(visited, "sequences")
		})
	}
}

// Outside the model any output goes, but every step must return.
func TestDisconnectedNetworksDoNoHarm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 7).Draw(t, "n")
		all := [][]machine{machines(n, false), machines(n, true), earlyMachines(n)}[rapid.IntRange(0, 2).Draw(t, "protocol")]
		halted := make([]bool, n)
		for round := 1; round <= 4*n; round++ {
			inboxes := make([][]historytree.Message, n)
			for _, l := range simple(slices.Concat(drawLinks(t, n), drawLinks(t, n))) {
				if u, v := l[0], l[1]; !halted[u] && !halted[v] {
					inboxes[u], inboxes[v] = append(inboxes[u], all[v].Broadcast()), append(inboxes[v], all[u].Broadcast())
				}
			}
			for i, m := range all {
				halted[i] = halted[i] || m.Step(inboxes[i])
				if halted[i] && stateOf(m).Count == 0 {
					t.Fatalf("node %d halted in round %d without a count", i, round)
				}
			}
		}
	})
}
