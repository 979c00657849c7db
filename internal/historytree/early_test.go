package historytree_test

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/internal/sequential"
	"github.com/headcount-adn/headcount/leader"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

func earlyMachines(n int) []machine {
	return machinesOf(n, leader.NewHistoryEarly, node.NewHistoryEarly)
}

// A course has the rounds in which the leader has the count, every node has it,
// the leader knows that, and the last node halts. What did not happen is 0.
type course struct{ known, allKnow, confirmed, halted int }

// follow runs a loop up to round 3n-2, and calls visit before the first round and
// after each. It returns the course, and what went wrong if anything did.
func follow[M protocol.Message](t failer, loop *sequential.Loop[M], visit func(round int)) (c course, fault string) {
	n := len(loop.Machines)
	note := func(when *int, happened bool) {
		if *when == 0 && happened {
			*when = int(loop.Rounds)
		}
	}
	visit(0)
	for round := 1; round <= 3*n-2 && c.halted == 0; round++ {
		run(t, loop, round)
		visit(round)
		know := 0
		for _, m := range loop.Machines {
			if count := stateOf(m).Count; count == n {
				know++
			} else if count != 0 {
				return c, fmt.Sprintf("%d nodes are counted as %d", n, count)
			}
		}
		if loop.Halted > 0 && know < n {
			return c, haltsTooSoon
		}
		note(&c.known, know > 0)
		note(&c.allKnow, know == n)
		note(&c.confirmed, stateOf(loop.Machines[0]).Confirmed == n)
		note(&c.halted, loop.Halted == n)
	}
	if c.halted == 0 {
		return c, neverHalts
	}
	return c, ""
}

// A census is the truth: the members of each class, and who has the count.
type census struct {
	members  []map[uint64][]int // by level
	informed [][]bool           // by level and node
}

func (c *census) take(machines []machine) {
	members, informed := map[uint64][]int{}, make([]bool, len(machines))
	for i, m := range machines {
		state := stateOf(m)
		members[state.Class], informed[i] = append(members[state.Class], i), state.Count > 0
	}
	c.members, c.informed = append(c.members, members), append(c.informed, informed)
}

// check holds every figure of a proof against the truth.
func (c *census) check(t failer, network any, proof protocol.Proof) {
	n := len(c.informed[0])
	listed, inTotal := make([][]int, len(c.members)), 0 // the nodes whose classes the proof has
	for _, class := range proof.Classes {
		listed[class.Level] = append(listed[class.Level], c.members[class.Level][class.Class]...)
	}
	// A class that came late counts as uninformed, and so may those that it tells.
	missed := false
	for _, class := range proof.Classes {
		members := c.members[class.Level][class.Class]
		if class.Least < 1 || class.Least > len(members) || class.Sized && class.Least != len(members) {
			t.Fatalf("%#v: %+v has the members %v", network, class, members)
		}
		if class.Settled && (!class.Sized || slices.ContainsFunc(members, func(i int) bool { return !slices.Contains(listed[class.Level+1], i) })) {
			t.Fatalf("%#v: %+v has the members %v, but the next level shows only %v", network, class, members, listed[class.Level+1])
		}
		if informed := c.informed[class.Level][members[0]]; class.Informed && !informed || informed && !class.Informed && !missed && class.Level != proof.Total {
			t.Fatalf("%#v: %+v, but informed is %t", network, class, informed)
		}
		missed = missed || c.informed[class.Level][0] && len(listed[class.Level]) < n
		if class.Level == proof.Total && class.Sized {
			inTotal += class.Least
		}
	}
	if proof.Total >= 0 && inTotal != n {
		t.Fatalf("%#v: the sizes of level %d add up to %d, not %d", network, proof.Total, inTotal, n)
	}
}

// checkEarly demands a right count, and a proof that is true in every figure.
func checkEarly(t failer, n int, a adversary.Adversary) course {
	loop := newLoop(earlyMachines(n), a)
	var truth census
	prover := stateOf(loop.Machines[0]).Prover
	c, fault := follow(t, loop, func(round int) {
		if truth.take(loop.Machines); round == 2*n-2 { // before an accepted estimate overwrites the figures
			truth.check(t, a, prover.Proof())
		}
	})
	proof := prover.Proof()
	if fault != "" || c.known > 2*n-1 || proof.Total < 0 {
		t.Fatalf("%#v: %s, %+v, proved at level %d", a, fault, c, proof.Total)
	}
	truth.check(t, a, proof)
	return c
}

// With -long these are some 850,000 sequences.
func TestEarlyCountsEverySequence(t *testing.T) {
	cases := []struct{ n, length int }{{1, 1}, {2, 4}, {3, 6}, {4, 2}, {5, 1}, {6, 1}}
	if *long {
		cases = []struct{ n, length int }{{3, 9}, {4, 4}, {5, 2}}
	}
	for _, c := range cases {
		early := 0
		visited := everySequence(c.n, c.length, func(w network) {
			if checkEarly(t, w.n, w).known < 2*w.n-1 {
				early++
			}
		})
		if t.Logf("%d nodes: %d of %d sequences are counted early", c.n, early, visited); c.n > 2 && early == 0 {
			t.Error("the early test was never tried")
		}
	}
}

// A trap rewires the network at random until some node is about to halt. From then
// on it lines up those that send Done, those that have halted, and the rest, so
// that Done is lost and only the first of the rest hears silence.
type trap struct{ adversary.Adversary }

func (a trap) Pick(round adversary.Round, g *adversary.Graph) error {
	var done, halted, rest []int
	for i := range g.Nodes() {
		switch {
		case round.Broadcasts.Message(i) == nil:
			halted = append(halted, i)
		case round.Broadcasts.Weight(i) == 0:
			done = append(done, i)
		default:
			rest = append(rest, i)
		}
	}
	if len(rest) == g.Nodes() {
		return a.Adversary.Pick(round, g)
	}
	line := slices.Concat(done, halted, rest)
	for i := 1; i < len(line); i++ {
		g.Link(line[i-1], line[i])
	}
	return nil
}

func TestEarlyCountsHostileNetworks(t *testing.T) {
	for name, draw := range families {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			w := draw(t)
			checkEarly(t, w.n, w)
			checkEarly(t, w.n, trap{w})
		}))
	}
	for _, name := range adversary.Names() {
		for _, n := range []int{1, 2, 3, 4, 7, 12, 40} {
			checkEarly(t, n, builtIn(t, name))
			checkEarly(t, n, trap{builtIn(t, name)})
		}
	}
}

func TestTrappedNodesHaltAtTheDeadline(t *testing.T) {
	const n = 60
	if c := checkEarly(t, n, trap{builtIn(t, "random")}); c.confirmed == 0 || c.confirmed > n/2 || c.halted != c.known+n-1 {
		t.Errorf("%+v, want the last to halt %d rounds after the leader knew", c, n-1)
	}
}

func TestAcceptedEstimatesAreExplained(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := drawNearlySymmetric(t)
		loop := newLoop(machines(w.n, rapid.Bool().Draw(t, "optimal")), w)
		prover := stateOf(loop.Machines[0]).Prover
		var truth census
		follow(t, loop, func(round int) {
			truth.take(loop.Machines)
			if proof := prover.Proof(); (proof.Total >= 0) != (round >= 2*w.n-1) || (proof.Total >= 0) != (len(proof.Classes) > 0) {
				t.Fatalf("round %d: %+v", round, proof)
			}
		})
		truth.check(t, w, prover.Proof())
	})
}

// checkEarlyAgainstNaive runs the real and the naive nodes side by side.
func checkEarlyAgainstNaive(t failer, n int, pick func() adversary.Adversary) {
	shared, private := newLoop(earlyMachines(n), pick()), newLoop(earlyNaives(n, nothing), pick())
	var lastBits int64
	follow(t, shared, func(round int) {
		if run(t, private, round); shared.Digest != private.Digest || shared.Halted != private.Halted {
			t.Fatalf("round %d: digest %x and %d halted, but with private views %x and %d",
				round, shared.Digest, shared.Halted, private.Digest, private.Halted)
		}
		for i, m := range shared.Machines {
			s, want := stateOf(m), stateOf(private.Machines[i])
			if got := (protocol.State{Class: s.Class, Count: s.Count, Proved: s.Proved, Confirmed: s.Confirmed}); got != want {
				t.Fatalf("round %d, node %d: %+v, but with a private view %+v", round, i, got, want)
			}
		}
		if got := shared.Machines[0].(protocol.Sizer).MessageBits(); got != lastBits {
			t.Fatalf("round %d: the leader's last view had %d bits, not %d", round, lastBits, got)
		}
		if next := private.Machines[0].Broadcast(); next.view != nil && private.Halted == 0 {
			lastBits = next.bits()
		}
	})
}

func TestPrivateViewsStopEarlyAlike(t *testing.T) {
	for _, name := range adversary.Names() {
		for _, n := range []int{1, 2, 3, 5, 9, 20} {
			checkEarlyAgainstNaive(t, n, func() adversary.Adversary { return builtIn(t, name) })
		}
	}
	for name, draw := range families {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			w := draw(t)
			checkEarlyAgainstNaive(t, w.n, func() adversary.Adversary { return trap{w} })
		}))
	}
}

func TestOrderOfStepsDoesNotShowEarly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := rapid.OneOf(rapid.Custom(drawArbitrary), rapid.Custom(drawNearlySymmetric), rapid.Custom(drawTailed)).Draw(t, "network")
		forwards, atOnce := newLoop(earlyMachines(w.n), w), newLoop(earlyMachines(w.n), w)
		shown := func(m machine) []any {
			state, proof := stateOf(m), protocol.Proof{}
			if state.Prover != nil {
				proof, state.Prover = state.Prover.Proof(), nil
			}
			return []any{state, proof, m.Broadcast().String()}
		}
		for round := 1; forwards.Halted < w.n; round++ {
			run(t, forwards, round)
			if err := atOnce.Begin(); err != nil {
				t.Fatal(err)
			}
			var nodes sync.WaitGroup
			for i := range w.n {
				nodes.Go(func() { atOnce.StepNode(w.n-1-i, nil) })
			}
			nodes.Wait()
			atOnce.End()
			for i := range w.n {
				if got, want := shown(atOnce.Machines[i]), shown(forwards.Machines[i]); !reflect.DeepEqual(got, want) {
					t.Fatalf("round %d, node %d: %+v, but in order %+v", round, i, got, want)
				}
			}
		}
	})
}

// These are the figures of docs/history-early.md. The actors must agree with the
// plain loop, with crashes too.
func TestEarlyRounds(t *testing.T) {
	for _, c := range []struct {
		adversary string
		n, delta  int
		static    bool
		want      course
	}{
		{"random", 1000, 4, false, course{17, 24, 32, 42}},
		{"tree", 1000, 4, false, course{20, 29, 39, 52}},
		{"ring", 1000, 2, false, course{24, 33, 43, 57}},
		{"path", 1000, 2, false, course{25, 34, 44, 59}},
		{"star", 1000, 999, false, course{4, 5, 7, 9}},
		{"mobile", 1000, 4, false, course{77, 115, 150, 188}},
		{"random", 1000, 4, true, course{25, 36, 48, 60}},
		{"starve", 100, 2, false, course{199, 298, 0, 298}},
		{"random", 100_000, 4, false, course{26, 37, 49, 64}},
	} {
		if c.n > 1000 && !*long || c.want.halted > 100 && testing.Short() {
			continue
		}
		loop := newLoop(earlyMachines(c.n), builtIn(t, c.adversary))
		if loop.Scenario.Delta = c.delta; c.static {
			loop.Scenario.RewireEvery = 0
		}
		if got, fault := follow(t, loop, func(int) {}); got != c.want || fault != "" {
			t.Errorf("%+v: got %+v %s", c, got, fault)
		}
		for _, options := range []actors.LocalOptions{{}, {Pool: true, Faults: actors.Faults{CrashRate: 0.001}}} {
			cfg := actors.Config{Adversary: builtIn(t, c.adversary), Delta: c.delta, RewireEvery: int64(loop.Scenario.RewireEvery), Seed: loop.Scenario.Seed}
			tally, _, err := actors.Run(context.Background(), cfg, actors.NewLocal(earlyMachines(c.n), options))
			if err != nil || tally.Rounds != loop.Rounds || tally.Digest != loop.Digest {
				t.Errorf("%+v with %+v: %+v, %v, want the digest %d", c, options, tally, err, loop.Digest)
			}
		}
	}
}

func TestAUsedStoreIsRefused(t *testing.T) {
	store := new(historytree.Store)
	leader.NewHistoryEarly(store).Step(nil)
	defer func() {
		if recover() == nil {
			t.Error("a node joined a run that had begun")
		}
	}()
	node.NewHistoryEarly(store)
}
