package script_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/protocol"
)

// withBodies returns a script whose functions have these bodies. Its top level is on
// line 1, and the bodies are on lines 3, 5 and 7, unless one has several lines.
func withBodies(top, start, send, step string) string {
	source := top + "\n"
	for i, body := range []string{start, send, step} {
		source += []string{"def start(node):", "def send(node):", "def step(node, inbox):"}[i]
		if body == "" {
			body = "pass"
		}
		source += "\n  " + strings.ReplaceAll(body, "\n", "\n  ") + "\n"
	}
	return source
}

// evaluate returns how a node shows the value of an expression.
func evaluate(t *testing.T, expression string) string {
	t.Helper()
	machine := define(t, withBodies("", "node.x = "+expression, "", "")).New(protocol.Knowledge{})
	defer func() {
		if mistake := recover(); mistake != nil {
			t.Errorf("%s: %v", expression, mistake)
		}
	}()
	machine.Broadcast()
	return machine.State().Values()[0].Text
}

// Recordings rest on the last digit of these, on every CPU.
func TestBuiltInFunctions(t *testing.T) {
	for expression, want := range map[string]string{
		`sum([]), sum([1, 2], 10), sum([0.5, 1]), sum([True, False, True]), sum([[1], [2]], [])`: "(0, 13, 1.5, 2, [1, 2])",
		`pow(2, 70), pow(2, -2), pow(-2.0, 3), pow(0, 0), pow(9, 0.5), pow(1, 1 << 80)`:          "(1180591620717411303424, 0.25, -8.0, 1, 3.0, 1)",
		`pow(fraction(2, 3), -2), pow(0, 1.5)`:                                                   "(9/4, 0.0)",
		`pow(7, 2.33), pow(0.3, 1.7), exp(1.5)`:                                                  "(93.12760479847518, 0.12915348607498026, 4.4816890703380645)",
		`log(10), log(0.001), log2(10), log(pow(10, 400))`:                                       "(2.302585092994046, -6.907755278982137, 3.3219280948873626, 921.0340371976182)",
		`log2(1 << 29), log(125, 5), log(fraction(1, 8), 2), log(1000, 10), log(1)`:              "(29.0, 3.0, -3.0, 3.0, 0.0)",
		`floor(-0.5), ceil(0.1), ceil(fraction(7, 2)), floor(1e20)`:                              "(-1, 1, 4, 100000000000000000000)",
		`round(0.5), round(1.5), round(-2.5), round(-2.6), gcd(-12, 18), sqrt(16)`:               "(0, 2, -2, -3, 6, 4.0)",
		`fraction(1, 3) + 1, 1 - fraction(1, 3), 2 / fraction(4), -fraction(0.25) * 2`:           "(4/3, 2/3, 1/2, -1/2)",
		`fraction(-7, 2) // 1, fraction(-7, 2) % 2, 1.0 / fraction(1, 4), fraction(1, 4) - 1.0`:  "(-4, 1/2, 4.0, -0.75)",
		`int(fraction(-7, 2)), float(fraction(1, 8)), abs(fraction(-1, 2)), int("12"), abs(-1)`:  "(-3, 0.125, 1/2, 12, 1)",
		`fraction(2, 2) == 1, 0 < fraction(1, 9), fraction(1, 2) != 0.5, fraction(1) == "1"`:     "(True, True, False, False)",
		`fraction(9) < float("inf"), max([fraction(1, 2), fraction(2, 3)]).numerator`:            "(True, 2)",
		`max([0, fraction(1, 2)]), min(fraction(1, 2), 0.25, 1), sorted([1, fraction(1, 2), 0])`: "(1/2, 0.25, [0, 1/2, 1])",
		`max([3, 4], key=lambda x: fraction(1, x)), sorted(["b", "a"], reverse=True)`:            `(3, ["b", "a"])`,
		`fraction(4, 2) in [1, 2], 3 not in (fraction(3),), fraction(1, 2) in [1]`:               "(True, False, False)",
		`set([300, -1, 2, 1 << 70]), {"b": 1, "a": 2}`:                                           `(set([-1, 2, 300, 1180591620717411303424]), {"a": 2, "b": 1})`,
	} {
		if got := evaluate(t, expression); got != want {
			t.Errorf("%s\n got %s\nwant %s", expression, got, want)
		}
	}
}

func mistakeIn(t *testing.T, source string) *headcount.ScriptError {
	t.Helper()
	cfg := headcount.Config{Nodes: 2, MaxRounds: 300, Scheduler: headcount.Pool, Script: headcount.NewScript("a.star", source)}
	_, err := headcount.Run(t.Context(), cfg)
	mistake, ok := errors.AsType[*headcount.ScriptError](err)
	if !ok {
		t.Fatalf("got the error %v from\n%s", err, source)
	}
	return mistake
}

func TestPythonThatStarlarkLacks(t *testing.T) {
	for line, want := range map[string]string{
		"import math":                     "cannot import",
		"from random import random":       "cannot import",
		"x = math.log(2)":                 "cannot import",
		"class Node: pass":                "no classes",
		"x = 2 ** 3":                      "write pow(x, y)",
		`x = f"k is {k}"`:                 "no f-strings",
		"x = {1, 2}":                      "write set([a, b])",
		"x = sum(a[0] for a in [[1]])":    "no generator expressions",
		"x = 1 < 2 < 3":                   "write a < b and b < c",
		"x = node is None":                "write x == None",
		"global total":                    "keep what changes in a field",
		"assert True":                     "no assert",
		"try: pass":                       "no exceptions",
		"a, *b = [1, 2]":                  "x[0], x[1:]",
		"[1].reverse()":                   "reversed(x)",
		"[1].count(1)":                    "write len(",
		"set().isdisjoint([])":            "a & b",
		"x = Counter(inbox)":              "use a dict",
		"x = divmod(3, 2)":                "a // b",
		"x = inf":                         `float("inf")`,
		"x = next(inbox)":                 "list(x)[0]",
		"for c in 'ab': pass":             "elems()",
		"x = 1 + (2 < 3)":                 "int(x)",
		"x = round(1.5, 2)":               "two decimals",
		"x = '%.2f' % 1.5":                "two decimals",
		"x = '{:.2f}'.format(1.5)":        "two decimals",
		"x = max([], default=0)":          "may be empty",
		"x = min([])":                     "may be empty",
		"x = node.degree":                 "len(inbox)",
		"x = node.n":                      "no node knows the size",
		"x = 1_000":                       "write 1000000",
		"[2, 1].sort()":                   "write x = sorted(x)",
		"x = n":                           "no node knows the size",
		`x = "2 ** 3 is" 8 # import {a}`:  "syntax error",
		"x = [a for a in (1, 2)] + ]":     "syntax error",
		"x = max([a for a in [1]]) 3":     "syntax error",
		"x = open('f')":                   "undefined: open",
		"x = set([[1]])":                  "use a tuple",
		"x = isinstance(node, int)":       "type(x)",
		"def f(x: int) -> int: return x":  "no type annotations",
		"x = {a: 1 for a in [1]} + {} ->": "syntax error",
	} {
		if got := mistakeIn(t, withBodies("", "", "", line)); got.Line != 7 || !strings.Contains(got.Problem, want) {
			t.Errorf("%s: got %q, want line 7 and %q", line, got, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	const early, first = ": node 0, at the start: ", ": node 0, round 1: "
	for _, c := range []struct{ top, start, send, step, want string }{
		{top: `told = ["n"]`, want: `1: told does not know "n"; use "leader", "delta"`},
		{top: `told = "id"`, want: "1: told must be a list"},
		{top: `goal = "win"`, want: `1: goal does not know "win"; use "count-together"`},
		{top: `works = ["directed", 3]`, want: "1: works does not know 3"},
		{top: `load("b.star", "x")`, want: "1: a script cannot load another"},
		{top: `x = param("x", [])`, want: "1: param needs a default"},
		{top: `x = param("x", 1) + param("x", 2)`, want: `1: "x" cannot name a parameter`},
		{top: `x = param("x", 1, least=2, most=3)`, want: "1: the parameter x cannot be"},
		{top: `x = param("x", 1, least=0)`, want: "1: param needs both least and most"},
		{top: "while True: pass", want: "1: one call took more than 2,000,000 steps"},
		{top: "def outer():\n  def inner(): inner()\n  return inner\nf = [outer()]", want: "4: f is too large, is nested"},
		{start: `param("x", 1)`, want: "3" + early + "param works only at the top level"},
		{start: "node.x = node.id", want: "3" + early + `node.id is not known; add "id" to the list told`},
		{top: `told = ["id"]`, start: "node.id = 1", want: "3" + early + "node.id is told"},
		{start: "node.energy = 1", step: "node.enrgy += 1", want: "7" + first + "node.enrgy is not set; give it a value in start (did you mean .energy?)"},
		{step: "node.count = 4 / 2", want: "7" + first + "node.count cannot be 2.0"},
		{step: "node.estimate = -1", want: "7" + first + "node.estimate cannot be -1"},
		{step: "node.tally = {1: 1}", want: "6" + first + "after step, node.tally is {1: 1}"},
		{step: "return 2", want: "6" + first + "step returned 2"},
		{step: `fail("no\n\x1b[2J")`, want: "7" + first + `fail: no\n\x1b[2J`},
		{start: "node.r = 3", step: "node.r -= 1\nx = 1 // node.r", want: "8: node 0, round 3: floored division by zero"},

		// Nothing may lead from one node to another but a message.
		{send: "node.x = 1", want: "5" + first + "send may not change the node"},
		{start: "node.x = []", send: "node.x.append(1)", want: "5" + first + "append: cannot append to frozen list; globals"},
		{top: `told = ["coin"]`, send: "return node.coin.random()", want: "5" + first + "send may not toss the coin"},
		{top: `told = ["outdegree"]`, send: "return node.outdegree", want: "5" + first + "node.outdegree is known only in step"},
		{top: "seen = []", step: "seen.append(1)", want: "7" + first + "append: cannot append to frozen list"},
		{top: "f = lambda seen=[]: seen.append(1)", step: "f()", want: "1" + first + "append: cannot append to frozen list"},
		{top: "add = [].append", step: "add(1)", want: "7" + first + "append: cannot append to frozen list"},
		{send: "return [[]]", step: "inbox[0][0].append(1)", want: "7" + first + "append: cannot append to frozen list"},
		{send: "return node", want: "4" + first + "the message holds a value of type node"},
		{start: "node.f = lambda: 1", want: "2" + early + "after start, node.f holds a value of type function"},

		{step: "while len(inbox) > 0: pass", want: "7" + first + "one call took more than 2,000,000 steps"},
		{top: "def less(x): return x - 1", step: "x = less(0)\nwhile True:\n  x = less(x)", want: "9" + first + "one call took"},
		{step: "step(node, inbox)", want: "7" + first + "functions call each other more than 1,000 deep"},
		{step: "max(range(1 << 60))", want: "7" + first + "range: more than 2,000,000 numbers"},
		{step: "pow(10, pow(10, 10))", want: "7" + first + "pow: the result is larger than the limit"},
		{step: "node.x = []\nnode.x.append(node.x)", want: "6" + first + "after step, node.x contains itself"},
		{start: "node.x = ()", step: "node.x = (node.x,)", want: "6: node 0, round 201: after step, node.x contains itself, or is nested more than 200 deep"},
		{start: `node.x = "x"`, step: "node.x += node.x", want: "6: node 0, round 18: after step, node.x is larger than the limit of 256 KiB"},
		{step: `node.x, node.y = "x" * 200000, "y" * 200000`, want: "6" + first + "after step, the node is larger than the limit"},
		{send: "x = ()\nfor _ in range(99): x = (x, x)\nreturn x", want: "4" + first + "the message is larger than the limit"},
	} {
		if got := mistakeIn(t, withBodies(c.top, c.start, c.send, c.step)).Error(); !strings.HasPrefix(got, "a.star:"+c.want) {
			t.Errorf("got %s\nwant a.star:%s", got, c.want)
		}
	}
	for source, want := range map[string]string{
		"":                               "a.star: the script has no function start; add def start(node):",
		"def start(): pass":              "a.star:1: start has the wrong arguments; write def start(node):",
		"\xff":                           "a.star: the script is not text in UTF-8; save it in that encoding",
		"#" + strings.Repeat(" ", 65536): "a.star: the script is larger than the limit of 64 KiB; make it shorter",
	} {
		if got := mistakeIn(t, source).Error(); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

func TestWhatTheLimitsAllow(t *testing.T) {
	const top = "loop = []\nloop.append(loop)\ndef nest(depth): return (nest(depth - 1),) if depth else ()"
	for expression, want := range map[string]string{
		"len(nest(990))":                   "1",
		"nest(150) == nest(150)":           "True",
		"len([0 for _ in range(100000)])":  "100000",
		"str(pow(2, 100000))[-3:] + 'end'": `"376end"`,
	} {
		machine := define(t, withBodies(top, "node.x = "+expression, "", "")).New(protocol.Knowledge{})
		if got := fmt.Sprint(machine.State().Values()); got != "[{x "+want+"}]" {
			t.Errorf("%s: got %s, want %s", expression, got, want)
		}
	}
}

func TestNames(t *testing.T) {
	for path, want := range map[string]string{
		"names.star": "names.star", "../a/Zähler-2.star": "Zähler-2.star", `C:\a\b.star`: "b.star", "": "script.star",
		"=my, own\x1b.star": "_my_own_.star", "history": "history.star", strings.Repeat("x", 99): strings.Repeat("x", 40) + ".star",
	} {
		got := headcount.NewScript(path, "").Name()
		if again := headcount.NewScript(got, "").Name(); got != want || again != want {
			t.Errorf("%q is named %q and then %q, want %q", path, got, again, want)
		}
	}
}
