package netfile

import (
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
	// close gets the text that stands just before the end tag.
	close(e element, text string) error
}

// readXML streams the document into the dialect that its root names.
// encoding/xml expands no entities of a DTD and fetches nothing.
func (b *builder) readXML(text string) error {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var (
		format  dialect
		stack   []element
		content string
	)
	for {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		switch token := token.(type) {
		case nil:
			return xmlError(err, line)
		case xml.CharData:
			content = string(token)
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
				b.Format, format = "GEXF", &gexf{builder: b}
			case e.name == "graphml":
				b.Format, format = "GraphML", &graphML{builder: b}
			default:
				return lineError(line, "the XML's root is %s: give %s", Quote(e.name), formats)
			}
			stack, content = append(stack, e), ""
			err = format.open(e)
		case xml.EndElement:
			last := len(stack) - 1
			err = format.close(stack[last], strings.TrimSpace(content))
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

// declare adds the node that an element declares.
func (b *builder) declare(e element) (int32, error) {
	id := e.get("id")
	if id == "" {
		return 0, lineError(e.line, "a node has no id: give it one")
	}
	return b.node(id), nil
}

// ends returns the nodes that an edge element links.
func (b *builder) ends(e element) (u, v int32, err error) {
	from, to := e.get("source"), e.get("target")
	if from == "" || to == "" {
		return 0, 0, lineError(e.line, "an edge lacks its source or its target: give it both")
	}
	return b.node(from), b.node(to), nil
}
