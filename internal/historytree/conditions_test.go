package historytree_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/adversary"
)

// In most of these networks a node hides by taking more links than its twins,
// and then keeping away from the leader. The nodes behind it look fewer than
// they are.
var counterexamples = []struct {
	waived  waiver
	network network
	wrong   int    // what the leader then counts
	reason  string // why the whole test rejects that
}{
	{
		// Round 2 suggests sizes 1, 2 and 2 where there are 1, 2 and 6. After it a
		// class splits, a class ends and a class splits, so no later level is flat.
		deadEnds,
		parse(
			"102 314 15 627 28",
			"31024 526 728",
			"70182 314 516",
			"10782 314 516",
			"5016782 314",
			"013456782"),
		5, "class-without-child",
	},
	{
		// The same start, but the later levels are flat and tell another story.
		firstAnchor,
		parse(
			"102 314 15 627 28",
			"31024 526 728",
			"0182 314 516 17",
			"01782 314 516",
			"016782 314 15",
			"013456782"),
		5, "wrong-total",
	},
	{anyTotal, parse("102", "102", "012"), 2, "wrong-total"},
	{anyPast, parse("102", "012"), 2, "links-unbalanced"},
	{
		// Rounds 2 to 4 suggest sizes 1, 2, 4 and 4 where there were 1, 2, 4 and
		// 15. A path then splits one class off the last in every round.
		anySplits,
		parse(
			"102 314 526 3789abcd4 5efghijkl6 35 46",
			"102 73148 9526 a6b c6d e6f g6h i6j k6l",
			"102 73152 248 659 a5b c5d e5f g5h i5j k5l",
			"102 73142 456 849 a4b c4d e4f g4h i4j k4l",
			"013789abcdefghijkl2456"),
		11, "too-many-splits",
	},
}

func TestEachConditionIsNeeded(t *testing.T) {
	for _, c := range counterexamples {
		t.Run(string(c.waived), func(t *testing.T) {
			w, round := c.network, 2*c.wrong-1
			lax := newLoop(naives(w.n, false, c.waived), w)
			if run(t, lax, round); stateOf(lax.Machines[0]).Count != c.wrong || c.wrong == w.n {
				t.Errorf("without the condition: %+v, want %d nodes counted as %d", stateOf(lax.Machines[0]).Verdict, w.n, c.wrong)
			}
			strict := newLoop(machines(w.n, false), w)
			if run(t, strict, round); stateOf(strict.Machines[0]).Verdict.Reason != c.reason {
				t.Errorf("with the condition: %+v, want %s", stateOf(strict.Machines[0]).Verdict, c.reason)
			}
			checkCount(t, w.n, w, true)
			checkAgainstNaive(t, w.n, func() adversary.Adversary { return w })
		})
	}
}

// Sizes can be read only off a flat level. Another level gives no wrong count,
// but may give no count at all.
func TestAnchorMustBeFlat(t *testing.T) {
	w := parse("102", "102", "012")
	loop := newLoop(naives(w.n, true, anyAnchor), w)
	if run(t, loop, 4*w.n); loop.Halted > 0 {
		t.Errorf("%d nodes halted, want none", loop.Halted)
	}
}

// The bound on a level's classes follows from the rest of the test, and serves
// only to reject early.
func TestWidthIsImplied(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := drawArbitrary(t)
		loop := newLoop(naives(w.n, true, anyWidth), w)
		if run(t, loop, 2*w.n-2); loop.Halted > 0 {
			t.Fatalf("%d nodes halted early", loop.Halted)
		}
	})
}
