package netfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// dot reads Graphviz's language as it goes. Gonum's parser builds the whole
// syntax tree and walks it recursively, with no limit on depth or size.
type dot struct {
	*builder
	*dotLexer
	// mentioned lists the nodes of the open statements in order, so that the
	// nodes of a subgraph are one stretch of it.
	mentioned []int32
	dir       string // the default of the edges' attribute, which says where their arrows are drawn
}

func isDOT(text string) bool {
	return newDOTLexer(text).opensGraph()
}

// opensGraph moves past "[strict] graph|digraph [NAME] {".
func (l *dotLexer) opensGraph() bool {
	if l.token.isKeyword("strict") {
		l.next()
	}
	if !l.next().isKeyword("graph", "digraph") {
		return false
	}
	if l.token.id {
		l.next()
	}
	return l.accept("{")
}

func (b *builder) readDOT(text string) {
	b.Format = "DOT"
	d := &dot{builder: b, dotLexer: newDOTLexer(text)}
	d.expect(d.opensGraph(), `"graph {" or "digraph {"`)
	d.statements(1)
	d.accept(";")
	if d.token.isKeyword("strict", "graph", "digraph") {
		d.refuse(d.token.line, secondGraph)
	}
	d.expect(d.token.is(""), "the end of the file")
}

func (d *dot) expect(found bool, wanted string) {
	switch {
	case found:
	case d.token.is(""):
		d.refuse(d.token.line, "found the end of the file where DOT needs %s: correct the line", wanted)
	default:
		d.refuse(d.token.line, "found %s where DOT needs %s: correct the line", Quote(d.token.text), wanted)
	}
}

// statements reads up to and including a closing brace.
func (d *dot) statements(depth int) {
	if depth > maxDepth {
		d.refuse(d.token.line, "subgraphs nest deeper than the limit of %d: flatten the graph", maxDepth)
	}
	outer := d.dir
	for d.err == nil && !d.accept("}") {
		switch {
		case d.accept(";"):
		case d.token.isKeyword("graph", "node"):
			d.next()
			d.attributes()
		case d.token.isKeyword("edge"):
			d.next()
			d.dir = cmp.Or(d.attributes().get("dir"), d.dir)
		default:
			d.statement(depth)
		}
		if depth == 1 {
			d.mentioned = d.mentioned[:0]
		}
	}
	d.dir = outer
}

func (d *dot) statement(depth int) {
	const operandCost = 64 // the memory that an operand takes until its statement ends
	single, line := d.token.id && !d.token.isKeyword("subgraph"), d.token.line
	operands, arrow := [][]int32{d.operand(depth)}, d.token.is("->")
	for (d.accept("--") || d.accept("->")) && d.spend(operandCost) {
		operands = append(operands, d.operand(depth))
	}
	d.spend(-operandCost * (len(operands) - 1))
	e := d.attributes()
	if single && len(operands) == 1 && len(operands[0]) == 1 {
		d.name(operands[0][0], cmp.Or(e.get("label"), e.get("name")))
	}
	dir := cmp.Or(e.get("dir"), d.dir)
	for i := 1; i < len(operands) && d.reserve(len(operands[i-1])*len(operands[i])); i++ {
		for _, u := range operands[i-1] {
			for _, v := range operands[i] {
				d.edge(link(u, v, arcIf(arrow && dir != "both" && dir != "none")), line, e.attributes)
			}
		}
	}
}

// operand reads a subgraph or a list of nodes, and returns its nodes. It also
// reads a setting, NAME=VALUE, which has none.
func (d *dot) operand(depth int) []int32 {
	first := len(d.mentioned)
	if d.token.isKeyword("subgraph") {
		if d.next(); d.token.id {
			d.next()
		}
		d.expect(d.token.is("{"), `"{"`)
	}
	if d.accept("{") {
		d.statements(depth + 1)
		slices.Sort(d.mentioned[first:])
		d.mentioned = d.mentioned[:first+len(slices.Compact(d.mentioned[first:]))]
		return slices.Clone(d.mentioned[first:])
	}
	for more := true; more && d.err == nil; more = d.accept(",") {
		if t := d.token; t.id && !t.quoted && strings.LastIndexByte(t.text, '-') > 0 {
			d.refuse(t.line, "%s has a hyphen: put it in quotes if it is one node, or write -- for a link", Quote(t.text))
		}
		label := d.identifier(`a node or "}"`)
		if d.accept("=") {
			d.identifier("a value")
			return nil
		}
		for d.accept(":") {
			d.identifier("a port")
		}
		d.mentioned = append(d.mentioned, d.node(label))
	}
	return slices.Clone(d.mentioned[first:])
}

func (d *dot) identifier(wanted string) string {
	d.expect(d.token.id, wanted)
	parts := []string{d.next().text}
	for d.accept("+") {
		d.expect(d.token.quoted, "a quoted string")
		parts = append(parts, d.next().text)
	}
	return strings.Join(parts, "")
}

// attributes reads any lists in square brackets.
func (d *dot) attributes() (e element) {
	for d.accept("[") {
		for d.err == nil && !d.accept("]") {
			if d.accept(",") || d.accept(";") {
				continue
			}
			name := d.identifier(`an attribute or "]"`)
			if d.accept("=") {
				e.set(name, d.identifier("a value"))
			}
		}
	}
	return e
}

// A dotToken is an identifier, a mark such as "{" or "--", or the end (no text,
// no flag).
type dotToken struct {
	text   string
	id     bool
	quoted bool // so never a keyword
	line   int
}

func (t dotToken) is(mark string) bool { return !t.id && t.text == mark }

func (t dotToken) isKeyword(words ...string) bool {
	return t.id && !t.quoted && slices.Contains(words, strings.ToLower(t.text))
}

// A dotLexer looks one token ahead.
type dotLexer struct {
	cursor
	token dotToken
}

func newDOTLexer(text string) *dotLexer {
	l := &dotLexer{cursor: cursor{rest: text, line: 1}}
	l.next()
	return l
}

// next returns the current token and moves on. A quote or comment that is never
// closed becomes a mark, which no rule of the grammar accepts.
func (l *dotLexer) next() dotToken {
	current := l.token
	l.skipComments()
	t := dotToken{line: l.line}
	switch size := len(dotWord.FindString(l.rest)); {
	case l.rest == "":
	case strings.HasPrefix(l.rest, "--"), strings.HasPrefix(l.rest, "->"):
		t.text = l.advance(2)
	case size > 0:
		t.text, t.id = l.advance(size), true
	default:
		t.text = l.advance(1 + dotString(l.rest))
		if len(t.text) > 1 {
			t.text, t.id, t.quoted = dotEscapes.Replace(t.text[1:len(t.text)-1]), true, true
		}
	}
	l.token = t
	return current
}

var dotEscapes = strings.NewReplacer("\\\n", "", `\"`, `"`)

// accept moves past the mark, if it is next.
func (l *dotLexer) accept(mark string) bool {
	found := l.token.is(mark)
	if found {
		l.next()
	}
	return found
}

// dotWord matches a name or a numeral. It takes in lone hyphens, at which Graphviz
// would quietly cut r-1 into r and -1.
var dotWord = regexp.MustCompile(`^(?:-?[\w.[:^ascii:]])+`)

// dotString returns the index of the end of the "string" or <HTML string> that
// starts text, or 0.
func dotString(text string) int {
	switch text[0] {
	case '"':
		return max(0, unescapedQuote(text))
	case '<':
		depth := 0
		for i := range len(text) {
			if depth += count(text[i] == '<') - count(text[i] == '>'); depth == 0 {
				return i
			}
		}
	}
	return 0
}
