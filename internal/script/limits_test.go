package script_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
)

func TestGrowthIsLimited(t *testing.T) {
	const grow = `node.x += "x" * 100`
	for _, c := range []struct {
		nodes           int
		top, send, step string
		want            string
	}{
		{nodes: 2, step: grow, want: "6: node 0, round 145: node.x keeps growing"},
		{nodes: 2, send: `return "x" * 100 * node.r`, step: "node.r += 1", want: "4: node 0, round 146: the message keeps growing"},
		{nodes: 2, step: grow, top: "grows = True"},
		{nodes: 24, step: grow},
		{nodes: 2, step: "node.r += 1\n" + `node.x = "x" * 1000 * (node.r % 20)`}, // it only returns to an earlier size
	} {
		source := withBodies(c.top, `node.big, node.x, node.r = "x" * 9, "", 0`, c.send, c.step)
		cfg := headcount.Config{Nodes: c.nodes, MaxRounds: 200, Script: headcount.NewScript("a.star", source)}
		_, err := headcount.Run(t.Context(), cfg)
		if (err == nil) != (c.want == "") || err != nil && !strings.HasPrefix(err.Error(), "a.star:"+c.want) {
			t.Errorf("%+v: the error is %v", c, err)
		}
	}
}

func TestADoublingLoopEnds(t *testing.T) {
	for _, c := range []struct{ top, step, want string }{
		{step: "x = [1]\nwhile True: x += x", want: "x"},
		{step: "node.s = 'ab'\nfor _ in range(99): node.s *= 10", want: "node.s"},
		{top: "def double(s): return double(s + s)", step: "double('a')", want: "s"},
		{top: "g = 'a'\nwhile True: g += g", want: "g"},
	} {
		got := mistakeIn(t, withBodies(c.top, "", "", c.step))
		if got.Line == 0 || !strings.HasPrefix(got.Problem, c.want+" has more than 2,097,152 items") {
			t.Errorf("%+v: the error is %v", c, got)
		}
	}
}

func TestTheLowestNodeThatFailsIsReported(t *testing.T) {
	source := withBodies(`told = ["id"]`, "", "", "if node.id % 7 == 0: fail()")
	reported := map[string]bool{}
	for _, cfg := range []headcount.Config{{}, {Scheduler: headcount.Pool}, {CrashRate: 0.2}, {Jitter: 1e6}} {
		cfg.Nodes, cfg.Seed, cfg.Script = 600, 2, headcount.NewScript("a.star", source)
		_, err := headcount.Run(t.Context(), cfg)
		mistake, _ := errors.AsType[*headcount.ScriptError](err)
		reported[fmt.Sprint(mistake)] = mistake != nil
	}
	if len(reported) != 1 || strings.Contains(fmt.Sprint(reported), ":false") {
		t.Errorf("the errors are %v", reported)
	}
}
