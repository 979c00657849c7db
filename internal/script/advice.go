package script

import "regexp"

// A hint is what to write in place of something that matches its pattern.
type hint struct {
	pattern *regexp.Regexp
	advice  string
}

func hints(pairs ...string) (all []hint) {
	for i := 0; i < len(pairs); i += 2 {
		all = append(all, hint{regexp.MustCompile(pairs[i]), pairs[i+1]})
	}
	return all
}

const (
	noImport = "a script cannot import; pow, sqrt, log, log2, exp, floor, ceil, gcd and fraction are built in, " +
		`and told = ["coin"] gives random choices`
	noGlobal = "a function cannot change a global; keep what changes in a field, such as node.total"
)

// pythonisms match a line that does not parse, without its comment and with its
// strings emptied.
var pythonisms = hints(
	`^\s*(import|from)\b`, noImport,
	`^\s*class\b`, "Starlark has no classes; use the fields of node, or a tuple or a dict",
	`^\s*(global|nonlocal)\b`, noGlobal,
	`^\s*(try|except|finally|raise)\b`, `Starlark has no exceptions; test with if, and stop with fail("why")`,
	`^\s*assert\b`, `Starlark has no assert; write if not x: fail("why")`,
	`^\s*del\b`, "Starlark has no del; write x.pop(key)",
	`^\s*@`, "Starlark has no decorators; leave this line out",
	`^\s*def\b.*(->|\(.*\w\s*:\s*\w.*\))`, "Starlark has no type annotations; leave them out",
	`\byield\b`, "Starlark has no generators; return a list",
	`\b[fF]""`, `Starlark has no f-strings; write "k is {}".format(k) or "k is %d" % k`,
	`[\w)\]]\s*\*\*`, "Starlark has no **; write pow(x, y)",
	`\bis\b`, `Starlark has no "is"; write x == None or x != None`,
	`:=`, "Starlark has no :=; assign on a line of its own",
	`\{[^:{}]+\}`, "Starlark has no {a, b} for sets; write set([a, b]) or set([x for x in y])",
	`\([^\[\]{}]*(\[[^\[\]]*\][^\[\]{}]*)*\bfor\b`,
	"Starlark has no generator expressions; write a list, as in sum([x for x in y])",
	`^\s*(\w+\s*,\s*)*\*\w+[\w\s,]*=`, "Starlark has no * in assignments; write first, rest = x[0], x[1:]",
	`\b\d+_\d`, "Starlark has no _ in numbers; write 1000000",
)

// mistakes match a message of Starlark's.
var mistakes = hints(
	`does not associate with`, "write a < b and b < c",
	`frozen (list|hash table)`, "globals and messages cannot change, nor can the node in send, "+
		"so change a copy, such as list(x), set(x) or dict(x)",
	`^local variable \w+ referenced before assignment`, "assign it first; "+noGlobal,
	`^undefined: (math|random|fractions|Fraction)\b`, noImport,
	`^undefined: isinstance\b`, `write type(x) == "int"`,
	`^undefined: (map|filter)\b`, "write [f(x) for x in y if test(x)]",
	`^undefined: frozenset\b`, "write tuple(sorted(x))",
	`^undefined: (n|N)\b`, "no node knows the size of the network",
	`unhashable type: (list|set|dict)`, "use a tuple, such as tuple(sorted(x))",
	`list has no \.sort `, "write x = sorted(x)",
	`list has no \.reverse `, "write x = reversed(x)",
	`(list|tuple) has no \.count `, "write len([y for y in x if y == wanted])",
	`set has no \.isdisjoint `, "write not (a & b)",
	`^undefined: (Counter|defaultdict|collections)\b`, "use a dict, as in d[x] = d.get(x, 0) + 1",
	`^undefined: divmod\b`, "write a // b, a % b",
	`^undefined: inf\b`, `write float("inf")`,
	`^undefined: (next|iter)\b`, "write list(x)[0]",
	`^string value is not iterable`, "write text.elems()",
	`^unknown binary op: (bool [-+*/] |\w+ [-+*/] bool)`, "write int(x) for the bool",
	`^round: got 2 arguments|^unknown conversion %[.\d]|^format spec features`,
	"for two decimals, write round(x * 100) / 100",
	`^(min|max): (unexpected keyword argument "default"|argument is an empty)`,
	"for a list that may be empty, write max(x + [default]) or min(x + [default])",
	`^node\.(degree|neighbou?rs) is not set`, "a node learns its degree only in step, as len(inbox)",
	`^node\.(n|size) is not set`, "no node knows the size of the network",
	`has no \.copy `, "write list(x), set(x) or dict(x)",
	`fraction [<>]=? \w+ not implemented|\w+ [<>]=? fraction not implemented`, "write fraction(x) for the other number",
)

var (
	quoted  = regexp.MustCompile(`"(\\.|[^"\\])*"|'(\\.|[^'\\])*'`)
	comment = regexp.MustCompile(`#.*`)
)

// adviseOnSyntax replaces the parser's message if the line has Python that Starlark lacks.
func adviseOnSyntax(message, line string) string {
	line = comment.ReplaceAllString(quoted.ReplaceAllString(line, `""`), "")
	for _, h := range pythonisms {
		if h.pattern.MatchString(line) {
			return h.advice
		}
	}
	return advise("syntax error: " + message)
}

func advise(message string) string {
	for _, h := range mistakes {
		if h.pattern.MatchString(message) {
			return message + "; " + h.advice
		}
	}
	return message
}
