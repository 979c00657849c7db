package historytree_test

import (
	"errors"
	"maps"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

// checkFloors runs history-floor beside the reference. No floor of any class in any
// view may be above the true size, and the kept floors must be those found afresh.
func checkFloors(t failer, w world, rounds int) {
	r, tree := newWideRun(builtin.HistoryFloor, w), newTrueTree(w)
	check := builtin.HistoryFloor.Invariants(w.scenario())
	for r.round < rounds {
		r.step()
		tree.grow(w.arcs(r.round))
		if err := errors.Join(check(r.state), tree.checkClasses(r.state)); err != nil {
			t.Fatalf("%#v, round %d: %v", w, r.round, err)
		}
		for node, bottom := range tree.of {
			view := viewFrom(bottom)
			floors := view.floors()
			for c, floor := range floors {
				if floor < 1 || floor > c.size {
					t.Fatalf("%#v, round %d: node %d has the floor %d for a class of %d",
						w, r.round, node, floor, c.size)
				}
			}
			if w.leaders == 1 && node > 0 {
				view = newestOfTheLeader(view)
				floors = view.floors()
			}
			nodes, leaders, inputs := total(view[0], floors)
			got := r.state(node)
			if got.Proved != nodes ||
				leaders == w.leaders && (got.Estimate != nodes || !maps.Equal(tallyOf(got), inputs)) {
				t.Fatalf("%#v, round %d: node %d has %+v and %v, want %d and %v",
					w, r.round, node, got, tallyOf(got), nodes, inputs)
			}
		}
	}
}

// newestOfTheLeader returns the last view of the leader that is part of v. If there
// is none, it returns a view whose floors add up to 0.
func newestOfTheLeader(v trueView) trueView {
	for _, level := range slices.Backward(v) {
		if at := slices.IndexFunc(level, func(c *trueClass) bool { return c.leads }); at >= 0 {
			return viewFrom(level[at])
		}
	}
	return trueView{nil, {{level: 1}}}
}

// checkSettles demands the right outputs from the proved round on.
func checkSettles(t failer, w world) {
	r, stable := newWideRun(builtin.HistoryFloor, w), w.period*(2*w.n-2)
	for r.round < stable+w.period*w.n {
		r.step()
		for node := range w.n {
			due := stable
			if w.leaders == 1 && node > 0 {
				due += w.period * (w.n - 1)
			}
			if s := r.state(node); r.round >= due && !w.isAnswer(s) {
				t.Fatalf("%#v, round %d: node %d has the estimate %d and the tally %v",
					w, r.round, node, s.Estimate, tallyOf(s))
			}
		}
	}
}

func (w world) isAnswer(s protocol.State) bool {
	inProportion := func(got, want int) bool { return got*w.n == want*s.Estimate }
	return (s.Estimate == w.n || w.leaders == 0) && maps.EqualFunc(tallyOf(s), w.tally(), inProportion)
}

func TestFloorsAreThoseOfTheReference(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := drawWorld(t, 0)
		checkFloors(t, w, min(w.period*2*w.n, 14))
	})
}

func TestFloorsSettleByTheProvedRound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := drawWorld(t, 0)
		w.period = 2*w.period - 1 // any so many rounds hold a whole block
		checkSettles(t, w)
	})
	for name, draw := range families {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			hostile := draw(t)
			w := world{n: hostile.n, leaders: rapid.IntRange(1, hostile.n).Draw(t, "leaders"), period: 1}
			for _, g := range hostile.graphs {
				w.rounds = append(w.rounds, bothWays(g))
			}
			checkSettles(t, w)
		}))
	}
}

// These are all graphs, connected or not.
func TestFloorsOnEverySequence(t *testing.T) {
	length := 2
	if *long {
		length = 3
	} else if testing.Short() {
		length = 1
	}
	for leaders := range 3 {
		w := world{n: 3, leaders: leaders, period: length, directed: true, inputs: []string{"a", "a", "b"}}
		eachSequence(w, digraphs(3), length, func(w world) {
			checkFloors(t, w, length+1)
			if stronglyConnected(w.n, slices.Concat(w.rounds...)) {
				checkSettles(t, w)
			}
		})
	}
}

func TestAuditFindsAFloorThatIsTooHigh(t *testing.T) {
	// Node 1 sends twice to the leader, but is told that it sent once.
	w := world{n: 2, leaders: 1, directed: true, rounds: [][]link{{{0, 1}, {1, 0}}}}
	r := newWideRun(builtin.HistoryFloor, w)
	var audit historytree.Audit
	var err error
	for round := 1; round <= 2 && err == nil; round++ {
		first, second := r.machines[0].Broadcast(), r.machines[1].Broadcast()
		for node, inbox := range [][]node.FloorMessage{{second, second}, {first}} {
			r.machines[node].(protocol.Sender).Sent(1)
			r.machines[node].Step(inbox)
		}
		err = audit.Check(w.n, func(node int) historytree.Audited { return r.machines[node].(historytree.Audited) })
	}
	if err == nil || !strings.Contains(err.Error(), "node 0 has the floor 2 for a class of 1 node at level 0") {
		t.Errorf("the audit says %v", err)
	}
}

func TestSizeOfAWideMessage(t *testing.T) {
	w := world{n: 2, leaders: 1, period: 1, directed: true, inputs: []string{"ab", "c"}}
	w.rounds = [][]link{{{0, 1}, {1, 0}}}
	floor, optimal := newWideRun(builtin.HistoryFloor, w), newWideRun(builtin.HistoryOptimal, w)
	for range 3 {
		floor.step()
		optimal.step()
	}
	// The view of round 3 has two inputs of 3 bytes in all, and three classes that heard one message each.
	view := int64((2*5+3+1)*bits.Len(5+2) + 3*8 + 3*32)
	if got := bitsOf(optimal.machines[0]); got != view {
		t.Errorf("history-optimal sent %d bits, want %d", got, view)
	}
	if got, want := bitsOf(floor.machines[0]), view+3*32; got != want {
		t.Errorf("history-floor sent %d bits, want %d", got, want)
	}
}
