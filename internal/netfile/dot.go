package netfile

import (
	"cmp"
	"slices"
	"strings"
)

// dot reads Graphviz's language as it goes. Gonum's parser builds the whole
// syntax tree and walks it recursively, with no limit on depth or size.
type dot struct {
	*builder
	cursor
	token string // the next one, with any quotes, or "" at the end
	// mentioned lists the nodes of the open statements in order, so that the
	// nodes of a subgraph are one stretch of it.
	mentioned []int32
	dir       string // the default of the edges' attribute, which says where their arrows are drawn
}

func isDOT(text string) bool { return new(dot).open(text) }

// open moves past "[strict] graph|digraph [NAME] {".
func (d *dot) open(text string) bool {
	d.cursor = cursor{rest: text, line: 1}
	d.next()
	d.accept("strict")
	return d.accept("graph", "digraph") && d.openBlock()
}

// openBlock moves past "[NAME] {".
func (d *dot) openBlock() bool {
	if d.atIdentifier() {
		d.next()
	}
	return d.accept("{")
}

func (b *builder) readDOT(text string) {
	b.Format = "DOT"
	d := &dot{builder: b}
	d.expect(d.open(text), `"graph {" or "digraph {"`)
	d.statements(1)
	d.accept(";")
	if d.at("strict", "graph", "digraph") {
		d.refuse(d.line, secondGraph)
	}
	d.expect(d.token == "", "the end of the file")
}

func (d *dot) expect(found bool, wanted string) {
	if !found && d.token == "" {
		d.refuse(d.line, "found the end of the file where DOT needs %s: correct the line", wanted)
	} else if !found {
		d.refuse(d.line, "found %s where DOT needs %s: correct the line", Quote(d.token), wanted)
	}
}

// statements reads up to and including a closing brace.
func (d *dot) statements(depth int) {
	if depth > maxDepth {
		d.refuse(d.line, "subgraphs nest deeper than the limit of %d: flatten the graph", maxDepth)
	}
	outer := d.dir
	for d.err == nil && !d.accept("}") {
		switch {
		case d.accept(";"):
		case d.accept("graph", "node"):
			d.attributes()
		case d.accept("edge"):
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
	single, line := !d.at("subgraph", "{"), d.line
	operands, arrow := [][]int32{d.operand(depth)}, d.at("->")
	for d.accept("--", "->") && d.spend(operandCost) {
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
	if d.accept("subgraph") || d.at("{") {
		d.expect(d.openBlock(), `"{"`)
		d.statements(depth + 1)
		slices.Sort(d.mentioned[first:])
		d.mentioned = d.mentioned[:first+len(slices.Compact(d.mentioned[first:]))]
		return slices.Clone(d.mentioned[first:])
	}
	for more := true; more && d.err == nil; more = d.accept(",") {
		if d.atIdentifier() && !d.atString() && strings.LastIndexByte(d.token, '-') > 0 {
			d.refuse(d.line, "%s has a hyphen: put it in quotes if it is one node, or write -- for a link",
				Quote(d.token))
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

var dotEscapes = strings.NewReplacer("\\\n", "", `\"`, `"`)

// identifier reads a word, or strings that are joined by "+".
func (d *dot) identifier(wanted string) string {
	d.expect(d.atIdentifier(), wanted)
	if !d.atString() {
		return d.next()
	}
	var text strings.Builder
	for more := true; more && d.err == nil; more = d.accept("+") {
		d.expect(d.atString(), "a quoted string")
		if quoted := d.next(); d.err == nil {
			text.WriteString(dotEscapes.Replace(quoted[1 : len(quoted)-1]))
		}
	}
	return text.String()
}

// attributes reads any lists in square brackets.
func (d *dot) attributes() (e element) {
	for d.accept("[") {
		for d.err == nil && !d.accept("]") {
			if d.accept(",", ";") {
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

// next returns the current token and moves on.
func (d *dot) next() string {
	current := d.token
	d.skipComments()
	d.token = d.advance(dotTokenSize(d.rest))
	return current
}

// at reports whether the token is one of the marks or keywords.
func (d *dot) at(words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(word, d.token) })
}

func (d *dot) accept(words ...string) bool {
	found := d.at(words...)
	if found {
		d.next()
	}
	return found
}

func (d *dot) atString() bool { return len(d.token) > 1 && (d.token[0] == '"' || d.token[0] == '<') }

func (d *dot) atIdentifier() bool {
	return d.atString() || d.token != "" && inWord(d.token, len(d.token)-1)
}

// inWord takes a place past the end for the last one, so that a final hyphen is in no word.
func inWord(text string, at int) bool {
	c := text[min(at, len(text)-1)]
	return 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || c == '_' || c == '.' || c >= 0x80
}

// dotTokenSize measures a mark, a "string", an <HTML string> or a word. A quote or comment that is
// never closed becomes a mark, which no rule of the grammar accepts.
func dotTokenSize(text string) (size int) {
	switch {
	case strings.HasPrefix(text, "--"), strings.HasPrefix(text, "->"):
		return 2
	case strings.HasPrefix(text, `"`):
		size = 1 + unescapedQuote(text)
	case strings.HasPrefix(text, "<"):
		depth := 0
		for i := range len(text) {
			if depth += count(text[i] == '<') - count(text[i] == '>'); depth == 0 {
				return i + 1
			}
		}
	default: // a word takes in lone hyphens, at which Graphviz would quietly cut r-1 into r and -1
		for size < len(text) && inWord(text, size+count(text[size] == '-')) {
			size++
		}
	}
	return min(max(1, size), len(text))
}
