package historytree_test

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/protocol"
)

// lastRound restates the table of docs/history-trees.md.
func (w world) lastRound() int {
	switch {
	case w.leaders == w.n && len(w.tally()) < 2:
		return w.period * w.n
	case w.leaders == 1:
		return w.period * (2*w.n - 1)
	}
	return w.period * (2*w.n - 2)
}

// checkWideCount demands that all nodes halt in the proved round, with n and the tally.
func checkWideCount(t failer, w world) {
	r := newWideRun(builtin.HistoryOptimal, w)
	for r.halted == 0 && r.round < w.lastRound() {
		r.step()
	}
	if r.halted != w.n || r.round != w.lastRound() {
		t.Fatalf("%#v: %d nodes halted in round %d, want all in round %d", w, r.halted, r.round, w.lastRound())
	}
	for node := range w.n {
		if s := r.state(node); s.Count != w.n || !maps.Equal(tallyOf(s), w.tally()) {
			t.Fatalf("%#v: node %d has the count %d and the tally %v", w, node, s.Count, tallyOf(s))
		}
	}
}

func TestWiderModelsHaltInTheProvedRound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := drawWorld(t, 1)
		checkWideCount(t, w)
		if f := builtin.HistoryOptimal.Forecast(w.scenario()); !f.Exact || int(f.Rounds.Value) != w.lastRound() {
			t.Fatalf("the forecast is %v rounds, want %d", f.Rounds, w.lastRound())
		}
	})
}

// The networks that hide nodes from one leader are tried with more, and as arcs.
func TestHostileNetworksAreCountedInWiderModels(t *testing.T) {
	check := func(t failer, hostile network, leaders int, directed bool) {
		w := world{n: hostile.n, leaders: leaders, period: 1, directed: directed}
		for _, g := range hostile.graphs {
			w.rounds = append(w.rounds, bothWays(g))
		}
		checkWideCount(t, w)
	}
	for _, c := range counterexamples {
		check(t, c.network, 1, true)
	}
	for name, draw := range families {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			w := draw(t)
			check(t, w, rapid.IntRange(1, w.n).Draw(t, "leaders"), rapid.Bool().Draw(t, "directed"))
		}))
	}
}

// Three nodes have halted after five rounds, so with -long these are all their networks.
func TestEverySequenceOfArcsIsCounted(t *testing.T) {
	graphs := slices.DeleteFunc(digraphs(3), func(g []link) bool { return !stronglyConnected(3, g) })
	if len(graphs) != 18 {
		t.Fatalf("%d strongly connected graphs, want 18", len(graphs))
	}
	length := 3
	if *long {
		length = 5
	} else if testing.Short() {
		length = 2
	}
	for leaders := 1; leaders <= 3; leaders++ {
		for _, inputs := range [][]string{nil, {"a", "b", "a"}} {
			w := world{n: 3, leaders: leaders, period: 1, directed: true, inputs: inputs}
			eachSequence(w, graphs, length, func(w world) { checkWideCount(t, w) })
		}
	}
}

func TestWiderModelsDecideAsTheReferenceDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := drawWorld(t, 1)
		r, other, tree := newWideRun(builtin.HistoryOptimal, w), newWideRun(builtin.HistoryOptimal, w), newTrueTree(w)
		other.backwards = true
		for level := 1; r.halted == 0; level++ {
			var pooled []link
			for range w.period {
				r.step()
				other.step()
				pooled = append(pooled, w.arcs(r.round)...)
			}
			tree.grow(pooled)
			if err := tree.checkClasses(r.state); err != nil {
				t.Fatalf("level %d: %v", level, err)
			}
			for node, class := range tree.of {
				got, backwards := r.state(node), other.state(node)
				if want := referenceCount(viewFrom(class), w.leaders); got.Count != want {
					t.Fatalf("level %d: node %d has the count %d, and the reference %d", level, node, got.Count, want)
				}
				if got.Class != backwards.Class || !reflect.DeepEqual(got.Verdict, backwards.Verdict) ||
					bitsOf(r.machines[node]) != bitsOf(other.machines[node]) {
					t.Fatalf("level %d: the order of steps shows at node %d: %+v and %+v", level, node, got, backwards)
				}
			}
		}
	})
}

func bitsOf(machine any) int64 {
	if sizer, ok := machine.(protocol.Sizer); ok {
		return sizer.MessageBits()
	}
	return 0
}

// referenceCount returns what a node outputs when it has a view, or 0.
func referenceCount(v trueView, leaders int) int {
	level := len(v) - 1
	if level == leaders && len(v[0]) == 1 && v[0][0].leads {
		return leaders
	}
	m, depth := (level+1)/2, (level+1)/2
	if leaders > 1 {
		m, depth = level/2+1, level/2
	}
	if (level%2 == 1) == (leaders == 1) && m >= leaders && v.accepts(m, depth, leaders) {
		return m
	}
	return 0
}

// In round 2 the leader sends three messages and hears three. The one node that it
// hears from afterwards had two of each, which would make its class 1½ nodes.
func TestSizesFromArcsAreWhole(t *testing.T) {
	r := newWideRun(builtin.HistoryOptimal, world{n: 3, leaders: 1, period: 1, directed: true, rounds: [][]link{
		bothWays([]link{{0, 1}, {0, 2}}),
		bothWays([]link{{0, 1}, {0, 1}, {0, 2}}),
		{{0, 2}, {2, 1}, {1, 0}},
	}})
	for range 3 {
		r.step()
	}
	if verdict := r.state(0).Verdict; verdict.Reason != "no-sizes-fit" {
		t.Errorf("the verdict is %+v", verdict)
	}
}

// If all nodes lead, n rounds give the count, but they cannot give the tally. Two
// cycles through node 0 look alike for two rounds, although one has a node more.
// That node then goes to the far end of a path.
func TestLeadersWithInputsCannotHaltInRoundN(t *testing.T) {
	const cycles = "012340 0567890"
	classAfterN := func(inputs, path string) uint64 {
		w := world{n: 10, leaders: 10, period: 1, inputs: strings.Split(inputs, "")}
		for _, g := range parse(cycles, cycles, path).graphs {
			w.rounds = append(w.rounds, bothWays(g))
		}
		checkWideCount(t, w)
		r := newWideRun(builtin.HistoryOptimal, w)
		for range w.n {
			r.step()
		}
		return r.state(0).Class
	}
	if classAfterN("rbbbbggggg", "0142359687") != classAfterN("rggggbbbbb", "0596814237") {
		t.Error("node 0 can tell the two networks apart")
	}
}
