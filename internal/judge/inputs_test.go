package judge_test

import (
	"maps"
	"math"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/protocol"
)

type states []protocol.State

func (s states) State(node int) protocol.State { return s[node] }

// colours is four nodes, of which one is red.
func colours(leaders int, goal protocol.Goal) protocol.Scenario {
	return protocol.Scenario{
		Nodes: 4, Model: protocol.Model{Leaders: &leaders},
		Problem: protocol.Problem{Goal: goal, Inputs: []string{"red", "blue", "blue", "blue"}},
	}
}

func TestTalliesAndSharesAreJudged(t *testing.T) {
	right := protocol.Tally{"red": 1, "blue": 3}
	for _, c := range []struct {
		leaders, count int
		tally          *protocol.Tally // of the last node
		fault          string
	}{
		{1, 4, &right, ""},
		{2, 4, &protocol.Tally{"red": 1, "blue": 3, "green": 0}, ""},
		{1, 5, &right, "node 3 output 5"},
		{1, 4, nil, "node 3 had no tally"},
		{1, 4, &protocol.Tally{"red": 2, "blue": 6}, `"blue" at 6 of 8 nodes, and it is at 3 of 4`},
		{1, 4, &protocol.Tally{"blue": 3}, `"red" at 0 of 3 nodes`},
		{1, 4, &protocol.Tally{"red": 1, "blue": 3, "green": 1}, `"green" at 1 of 5 nodes`},
		{0, 0, &protocol.Tally{"red": 2, "blue": 6}, ""},
		{0, 99, &protocol.Tally{"red": 1 << 60, "blue": 3 << 60}, ""},
		{0, 4, &protocol.Tally{"red": 1, "blue": 2}, `"blue" at 2 of 3 nodes`},
		{0, 4, &protocol.Tally{"blue": 3}, `"blue" at 3 of 3 nodes`},
		{0, 4, &protocol.Tally{"red": -1, "blue": -3}, "no tally"},
		{0, 4, &protocol.Tally{"red": 0, "blue": 0}, "no tally"},
	} {
		good := protocol.State{Count: 4, Estimate: 4, Tally: &right}
		nodes := states{good, good, good, {Count: c.count, Estimate: c.count, Tally: c.tally}}
		for _, goal := range []protocol.Goal{protocol.CountTogether, protocol.CountApart} {
			j := judge.New(protocol.Traits{}, colours(c.leaders, goal))
			ruling := j.Observe(1, 4, nodes)
			if ruling.Succeeded() != (c.fault == "") || !strings.Contains(ruling.Explanation.String(), c.fault) {
				t.Errorf("%d leaders, %v: %v; want %q", c.leaders, c.tally, ruling, c.fault)
			}
			if maps.Equal(j.Tally, right) != (c.fault == "") || c.leaders == 0 && j.Count != 0 {
				t.Errorf("%d leaders, %v: found %+v", c.leaders, c.tally, j.Findings)
			}
		}
		ruling := judge.New(protocol.Traits{}, colours(c.leaders, protocol.Settle)).Observe(1, 0, nodes)
		if (ruling != nil) != (c.fault == "") {
			t.Errorf("%d leaders, %v: settles as %v", c.leaders, c.tally, ruling)
		}
	}
}

func TestOutputsMustStayRightUpToTheProvedRound(t *testing.T) {
	right := &protocol.Tally{"red": 1, "blue": 3}
	for _, c := range []struct {
		// In each round nobody is right (-), the leader is (l), all are (a), or all have proved it (p).
		course                string
		stableBy              int64
		outcome               string
		rounds, known, stable int64
	}{
		{"-lla-", 0, judge.Settled, 4, 2, 0},
		{"-a-aaaa", 6, judge.Settled, 6, 0, 4},
		{"ppppppp", 6, judge.Settled, 6, 0, 1},
		{"-aaaala", 6, judge.Wrong, 6, 0, 0},
		{"-aa", 6, "", 3, 0, 2},
		{"a-aapa", math.MaxInt64, judge.Settled, 5, 0, 3},
	} {
		traits := protocol.Traits{StableBy: func(protocol.Scenario) int64 { return c.stableBy }}
		j := judge.New(traits, colours(2, protocol.Settle))
		good, bad := protocol.State{Estimate: 4, Tally: right}, protocol.State{}
		proved := protocol.State{Estimate: 4, Proved: 4, Tally: right}
		shown := map[byte]states{
			'-': {bad, bad, bad, bad}, 'l': {good, good, bad, good},
			'a': {proved, good, good, good}, 'p': {proved, proved, proved, proved},
		}
		var outcome string
		var rounds int64
		for outcome == "" && rounds < int64(len(c.course)) {
			rounds++
			if ruling := j.Observe(rounds, 0, shown[c.course[rounds-1]]); ruling != nil {
				outcome = ruling.Outcome
			}
		}
		if outcome != c.outcome || rounds != c.rounds || j.KnownRound != c.known || j.StableRound != c.stable {
			t.Errorf("%+v: %q in round %d, with %+v", c, outcome, rounds, j.Findings)
		}
	}
}
