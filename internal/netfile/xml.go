package netfile

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"
)

var xmlOpening = regexp.MustCompile(`^<([?!]|(\w+:)?(gexf|graphml|html)\b|[\w:]+(\s+[\w:]+=|>\s*<))`)

func isXML(opening string) bool { return xmlOpening.MatchString(opening) }

// An element is an XML start tag, with its namespaces dropped.
type element struct {
	name, parent string
	attributes   []xml.Attr
	line         int
	text         string // the first that is not blank, known once the element closes
}

func (e element) get(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// A dialect is a graph format in XML.
type dialect interface {
	open(element) error
	close(element) error
}

// readXML streams the document into the dialect that its root names.
// encoding/xml expands no entities of a DTD and fetches nothing.
func (b *builder) readXML(text string) error {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	doc := &document{builder: b, declared: map[int32]bool{}}
	var format dialect
	var stack []element
	for {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		switch token := token.(type) {
		case nil:
			doc.doubtUndeclared()
			return xmlError(err, line)
		case xml.CharData:
			if last := len(stack) - 1; last >= 0 && stack[last].text == "" {
				stack[last].text = string(bytes.TrimSpace(token))
			}
		case xml.StartElement:
			e := element{name: token.Name.Local, attributes: token.Attr, line: line}
			switch {
			case len(stack) == maxDepth:
				return lineError(line, "elements nest deeper than the limit of %d: flatten the graph", maxDepth)
			case len(stack) > 0:
				e.parent = stack[len(stack)-1].name
			case format != nil:
				return secondGraph(line)
			case e.name == "gexf":
				b.Format, format = "GEXF", &gexf{document: doc}
			case e.name == "graphml":
				b.Format, format = "GraphML", &graphML{document: doc}
			default:
				return lineError(line, "the XML's root is %s: give %s", Quote(e.name), formats)
			}
			stack = append(stack, e)
			err = format.open(e)
		case xml.EndElement:
			last := len(stack) - 1
			err = format.close(stack[last])
			stack = stack[:last]
		}
		if err := cmp.Or(err, b.err); err != nil {
			return err
		}
	}
}

func xmlError(err error, line int) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	cause := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg
	}
	return lineError(line, "the XML is malformed or cut short (%s): correct it, or export it again", Quote(cause))
}

func secondGraph(line int) error {
	return lineError(line, "a second graph starts here: keep one graph in a file")
}

// A document holds what the dialects have in common.
type document struct {
	*builder
	graphs   int
	declared map[int32]bool
}

func (d *document) openGraph(e element) error {
	if d.graphs++; d.graphs > 1 {
		return secondGraph(e.line)
	}
	return nil
}

// declare adds the node that an element declares.
func (d *document) declare(e element) (int32, error) {
	id := e.get("id")
	if id == "" {
		return 0, lineError(e.line, "a node has no id: give it one")
	}
	u := d.node(id)
	d.declared[u] = true
	return u, nil
}

// ends returns the nodes that an edge element links.
func (d *document) ends(e element) (u, v int32, err error) {
	from, to := e.get("source"), e.get("target")
	if from == "" || to == "" {
		return 0, 0, lineError(e.line, "an edge lacks its source or its target: give it both")
	}
	return d.node(from), d.node(to), nil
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
