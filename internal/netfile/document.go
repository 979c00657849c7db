package netfile

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// An element is a node, an edge or another part of a file that has named values.
type element struct {
	name, parent string
	attributes   []attribute
	line         int
	text         string // in XML, the first that is not blank, known once the element closes
}

type attribute struct{ name, value string }

func (e element) get(name string) string {
	for _, a := range e.attributes {
		if a.name == name {
			return strings.TrimSpace(a.value)
		}
	}
	return ""
}

// set adds an attribute, up to the limit of columns.
func (e *element) set(name, value string) {
	if len(e.attributes) < maxColumns {
		e.attributes = append(e.attributes, attribute{name, value})
	}
}

const secondGraph = "a second graph starts here: keep one graph in a file"

// openGraph takes the format's word for the direction of the graph's edges, if it has one.
func (b *builder) openGraph(line int, direction string) {
	b.direction = cmp.Or(directions[direction], TwoWay)
	if b.graphs++; b.graphs > 1 {
		b.refuse(line, secondGraph)
	}
}

// declare adds a node that the file lists as such, with its display name if it has one.
func (b *builder) declare(id, name string, line int) int32 {
	if id == "" {
		b.refuse(line, "a node has no id: give it one")
	}
	known := len(b.Nodes)
	u := b.node(id)
	if int(u) < known && b.strays[u] == 0 && len(b.Doubts) == 0 {
		b.doubt("line %d declares %s again, and both were read as one node: if they are two, tell them apart",
			line, Quote(id))
	}
	delete(b.strays, u)
	b.name(u, name)
	return u
}

// mention returns the node at one end of a link, which the file may declare later.
func (b *builder) mention(id string, line int) int32 {
	known := len(b.Nodes)
	u := b.node(id)
	if len(b.Nodes) > known {
		b.strays[u] = line
	}
	return u
}

// linkOf returns the link of an edge element, which may have a word for its own direction.
func (b *builder) linkOf(e element, direction string) Contact {
	from, to := e.get("source"), e.get("target")
	if from == "" || to == "" {
		b.refuse(e.line, "an edge lacks its source or its target: give it both")
	}
	return link(b.mention(from, e.line), b.mention(to, e.line), cmp.Or(directions[direction], b.direction))
}

// undeclared returns an error if a file declares nodes, and a link ends at none of them.
func (b *builder) undeclared() error {
	if len(b.strays) == 0 || len(b.strays) == len(b.Nodes) {
		return nil
	}
	u := slices.Min(slices.Collect(maps.Keys(b.strays)))
	return lineError(b.strays[u], "a link ends at %s, which is none of the %d nodes that the file declares: "+
		"correct the link, or declare the node", Quote(b.Nodes[u].Label), len(b.Nodes)-len(b.strays))
}
