package netfile

import (
	"cmp"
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

func newDocument(b *builder) *document {
	return &document{builder: b, declared: map[int32]bool{}}
}

func secondGraph(line int) error {
	return lineError(line, "a second graph starts here: keep one graph in a file")
}

// A document holds what the formats that declare their nodes have in common.
type document struct {
	*builder
	graphs    int
	direction Direction // of an edge that states none
	declared  map[int32]bool
}

func (d *document) openGraph(e element) error {
	if d.graphs++; d.graphs > 1 {
		return secondGraph(e.line)
	}
	return nil
}

// declare adds the node that an element declares, with its display name if it has one.
func (d *document) declare(e element, name string) (int32, error) {
	id := e.get("id")
	if id == "" {
		return 0, lineError(e.line, "a node has no id: give it one")
	}
	u := d.node(id)
	d.declared[u] = true
	d.name(u, name)
	return u, nil
}

// link returns the link of an edge element, which may have a word for its own direction.
func (d *document) link(e element, direction string) (Contact, error) {
	from, to := e.get("source"), e.get("target")
	if from == "" || to == "" {
		return Contact{}, lineError(e.line, "an edge lacks its source or its target: give it both")
	}
	return link(d.node(from), d.node(to), cmp.Or(directions[direction], d.direction)), nil
}

// doubtUndeclared speaks up if a file declares some of its nodes but not all.
func (d *document) doubtUndeclared() {
	for u, n := range d.Nodes {
		if len(d.declared) > 0 && !d.declared[int32(u)] {
			d.doubt("ids that edges name but no node declares were added as nodes: %d, such as %s", len(d.Nodes)-len(d.declared), Quote(n.Label))
			return
		}
	}
}
