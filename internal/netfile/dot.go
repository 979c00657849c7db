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

func (b *builder) readDOT(text string) error {
	b.Format = "DOT"
	d := &dot{builder: b, dotLexer: newDOTLexer(text)}
	if !d.opensGraph() {
		return d.unexpected(`"graph {" or "digraph {"`)
	}
	if err := d.statements(1); err != nil {
		return err
	}
	d.accept(";")
	switch {
	case d.token.isKeyword("strict", "graph", "digraph"):
		return secondGraph(d.token.line)
	case !d.token.is(""):
		return d.unexpected("the end of the file")
	}
	return nil
}

func (d *dot) unexpected(wanted string) error {
	found := Quote(d.token.text)
	if d.token.is("") {
		found = "the end of the file"
	}
	return lineError(d.token.line, "found %s where DOT needs %s: correct the line", found, wanted)
}

// statements reads up to and including a closing brace.
func (d *dot) statements(depth int) error {
	if depth > maxDepth {
		return lineError(d.token.line, "subgraphs nest deeper than the limit of %d: flatten the graph", maxDepth)
	}
	defer func(outer string) { d.dir = outer }(d.dir)
	for !d.accept("}") {
		if d.accept(";") {
			continue
		}
		if err := cmp.Or(d.statement(depth), d.err); err != nil {
			return err
		}
		if depth == 1 {
			d.mentioned = d.mentioned[:0]
		}
	}
	return nil
}

func (d *dot) statement(depth int) error {
	if d.token.isKeyword("graph", "node", "edge") {
		ofEdges := d.next().isKeyword("edge")
		defaults, err := d.attributes()
		if ofEdges {
			d.dir = cmp.Or(element{attributes: defaults}.get("dir"), d.dir)
		}
		return err
	}
	single, line := d.token.id && !d.token.isKeyword("subgraph"), d.token.line
	var operands [][]int32
	arrow := false
	for more := true; more; more = d.accept("--") || d.accept("->") {
		nodes, err := d.operand(depth)
		if err != nil || !d.spend(operandCost) {
			return err
		}
		operands, arrow = append(operands, nodes), arrow || d.token.is("->")
	}
	d.spend(-operandCost * len(operands))
	attributes, err := d.attributes()
	e := element{attributes: attributes}
	if single && len(operands) == 1 && len(operands[0]) == 1 {
		d.name(operands[0][0], cmp.Or(e.get("label"), e.get("name")))
	}
	dir := cmp.Or(e.get("dir"), d.dir)
	direction := arcIf(arrow && dir != "both" && dir != "none")
	for i := 1; i < len(operands) && d.reserve(len(operands[i-1])*len(operands[i])); i++ {
		for _, u := range operands[i-1] {
			for _, v := range operands[i] {
				d.edge(link(u, v, direction), line, attributes)
			}
		}
	}
	return err
}

// operandCost is the memory that an operand takes until its statement ends.
const operandCost = 64

// operand reads a subgraph or a list of nodes, and returns its nodes. It also
// reads a setting, NAME=VALUE, which has none.
func (d *dot) operand(depth int) ([]int32, error) {
	first := len(d.mentioned)
	if d.token.isKeyword("subgraph") {
		if d.next(); d.token.id {
			d.next()
		}
		if !d.token.is("{") {
			return nil, d.unexpected(`"{"`)
		}
	}
	if d.accept("{") {
		err := d.statements(depth + 1)
		slices.Sort(d.mentioned[first:])
		d.mentioned = d.mentioned[:first+len(slices.Compact(d.mentioned[first:]))]
		return slices.Clone(d.mentioned[first:]), err
	}
	for more := true; more; more = d.accept(",") {
		if t := d.token; t.id && !t.quoted && strings.LastIndexByte(t.text, '-') > 0 {
			return nil, lineError(t.line, "%s has a hyphen: put it in quotes if it is one node, or write -- for a link", Quote(t.text))
		}
		label, err := d.identifier(`a node or "}"`)
		if err == nil && d.accept("=") {
			_, err = d.identifier("a value")
			return nil, err
		}
		for err == nil && d.accept(":") {
			_, err = d.identifier("a port")
		}
		if err != nil {
			return nil, err
		}
		d.mentioned = append(d.mentioned, d.node(label))
	}
	return slices.Clone(d.mentioned[first:]), nil
}

func (d *dot) identifier(wanted string) (string, error) {
	if !d.token.id {
		return "", d.unexpected(wanted)
	}
	parts := []string{d.next().text}
	for d.accept("+") {
		if !d.token.quoted {
			return "", d.unexpected("a quoted string")
		}
		parts = append(parts, d.next().text)
	}
	return strings.Join(parts, ""), nil
}

// attributes reads any lists in square brackets, up to the limit of columns.
func (d *dot) attributes() (list []attribute, err error) {
	for d.accept("[") {
		for !d.accept("]") {
			if d.accept(",") || d.accept(";") {
				continue
			}
			name, err := d.identifier(`an attribute or "]"`)
			value := ""
			if err == nil && d.accept("=") {
				value, err = d.identifier("a value")
			}
			if err != nil {
				return nil, err
			}
			if len(list) < maxColumns {
				list = append(list, attribute{name, value})
			}
		}
	}
	return list, nil
}
