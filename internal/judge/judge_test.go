package judge_test

import (
	"strings"
	"testing"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/sequential"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
	"github.com/headcount-adn/headcount/protocol"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// An actor follows a script: after the round knows it shows its figure, as both
// its estimate and its count, and in the round halts it halts.
type actor struct{ knows, halts, figure int }

type playing struct {
	actor
	round int
}

func (*playing) Broadcast() protocol.Signal    { return 0 }
func (p *playing) Step([]protocol.Signal) bool { p.round++; return p.round == p.halts }

func (p *playing) State() protocol.State {
	if p.round < p.knows {
		return protocol.State{}
	}
	return protocol.State{Estimate: p.figure, Count: p.figure}
}

type ending struct {
	Outcome, Explanation string
	Rounds               int64
	judge.Findings
}

func play(t *testing.T, j *judge.Judge, script [3]actor) ending {
	t.Helper()
	ring, _ := adversary.New("ring")
	loop := sequential.Loop[protocol.Signal]{Picker: links.Picker{Adversary: ring, Scenario: protocol.Scenario{Delta: 2}}}
	for _, a := range script {
		loop.Machines = append(loop.Machines, &playing{actor: a})
	}
	for loop.Rounds < 9 {
		if err := loop.Step(); err != nil {
			t.Fatal(err)
		}
		if ruling := j.Observe(loop.Rounds, loop.Halted, &loop); ruling != nil {
			return ending{ruling.Outcome, ruling.Explanation.String(), loop.Rounds, j.Findings}
		}
	}
	return ending{judge.RoundLimit, "", loop.Rounds, j.Findings}
}

func TestEveryGoalIsJudged(t *testing.T) {
	const never = 0
	for _, test := range []struct {
		goal        protocol.Goal
		script      [3]actor
		outcome     string
		rounds      int64
		explanation string
	}{
		{protocol.CountTogether, [3]actor{{1, 2, 3}, {2, 2, 3}, {2, 2, 3}}, judge.Counted, 2, ""},
		{protocol.CountTogether, [3]actor{{2, 2, 4}, {2, 2, 4}, {2, 2, 4}}, judge.Wrong, 2, "every node output 4, but there are 3"},
		{protocol.CountTogether, [3]actor{{2, 2, 3}, {2, 2, 3}, {2, 2, 2}}, judge.Wrong, 2, "node 2 output 2, and the leader counted 3"},
		{protocol.CountTogether, [3]actor{{2, 2, 3}, {1, 1, 3}, {2, 2, 3}}, judge.Wrong, 1, "only 1 of the 3 nodes halted in round 1, and the leader has no count"},

		{protocol.CountApart, [3]actor{{1, 1, 3}, {2, 2, 3}, {4, 5, 3}}, judge.Counted, 5, ""},
		{protocol.CountApart, [3]actor{{1, never, 3}, {2, 2, 37}, {4, never, 3}}, judge.Wrong, 2, "node 1 has the count 37, but there are 3"},
		{protocol.CountApart, [3]actor{{5, never, 3}, {3, 2, 3}, {4, never, 3}}, judge.Wrong, 2, "1 nodes have halted by round 2, but only 0 have a count"},
		{protocol.CountApart, [3]actor{{1, 1, 3}, {2, 2, 3}, {4, never, 3}}, "round-limit", 9, ""},

		{protocol.CountOnceAllKnow, [3]actor{{1, 3, 3}, {2, 4, 3}, {3, 6, 3}}, judge.Counted, 6, ""},
		{protocol.CountOnceAllKnow, [3]actor{{1, 2, 3}, {2, 4, 3}, {3, 6, 3}}, judge.Wrong, 2, "a node halted in round 2, when node 2 did not have the count"},

		{protocol.Bound, [3]actor{{2, 2, 9}, {2, 2, 9}, {2, 2, 9}}, judge.Bounded, 2, ""},
		{protocol.Bound, [3]actor{{2, 2, 3}, {2, 2, 3}, {2, 2, 3}}, judge.Bounded, 2, ""},
		{protocol.Bound, [3]actor{{2, 2, 2}, {2, 2, 2}, {2, 2, 2}}, judge.Wrong, 2, "the bound 2, but there are 3"},
		{protocol.Bound, [3]actor{{2, 2, 9}, {2, 2, 8}, {2, 2, 9}}, judge.Wrong, 2, "node 1 output 8"},

		{protocol.Settle, [3]actor{{1, never, 3}, {6, never, 3}, {4, never, 3}}, judge.Settled, 6, ""},
		{protocol.Settle, [3]actor{{1, never, 3}, {1, never, 3}, {1, never, 4}}, "round-limit", 9, ""},
		{protocol.Settle, [3]actor{{1, 2, 3}, {6, never, 3}, {4, never, 3}}, judge.Wrong, 2, "a node halted in round 2"},
	} {
		traits := protocol.Traits{Told: protocol.ToldLeader, Goal: test.goal}
		got := play(t, judge.New(traits, protocol.Scenario{Nodes: 3, Problem: protocol.Problem{Goal: test.goal}}), test.script)
		if got.Outcome != test.outcome || got.Rounds != test.rounds || !strings.Contains(got.Explanation, test.explanation) {
			t.Errorf("%s in round %d, %q; want %+v", got.Outcome, got.Rounds, got.Explanation, test)
		}
	}
}

func TestFindingsSayWhatWasOutputAndWhen(t *testing.T) {
	of := func(goal protocol.Goal, script [3]actor) judge.Findings {
		return play(t, judge.New(protocol.Traits{}, protocol.Scenario{Nodes: 3, Problem: protocol.Problem{Goal: goal}}), script).Findings
	}
	if f := of(protocol.CountOnceAllKnow, [3]actor{{1, 3, 3}, {2, 4, 3}, {3, 6, 3}}); f.Count != 3 || f.KnownRound != 1 || f.FirstHalt != 3 || f.LastHalt != 6 {
		t.Errorf("apart: %+v", f)
	}
	agreed := [3]actor{{2, 2, 4}, {2, 2, 4}, {2, 2, 4}}
	if f := of(protocol.CountTogether, agreed); f.Count != 4 || f.Bound != 0 {
		t.Errorf("a wrong count: %+v", f)
	}
	if f := of(protocol.Bound, agreed); f.Count != 0 || f.Bound != 4 {
		t.Errorf("a bound: %+v", f)
	}
}

func TestMachinesWithoutADefinitionNeedNotCount(t *testing.T) {
	for figure, want := range map[int]string{0: judge.Halted, 3: judge.Halted, 37: judge.Wrong} {
		if got := play(t, judge.Unnamed(3), [3]actor{{1, 1, 3}, {1, 4, figure}, {1, 2, 0}}); got.Outcome != want {
			t.Errorf("a node that outputs %d: %s, want %s", figure, got.Outcome, want)
		}
	}
}
