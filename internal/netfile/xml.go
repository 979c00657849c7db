package netfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
)

var isXML = opens(`^<([?!]|(\w+:)?(gexf|graphml|html)\b|[\w:-]+(\s+[\w:]+=|>\s*<))`)

// positionRoots are those of XML that says where nodes are, and not how they are linked.
var positionRoots = map[string]string{"fcd-export": "SUMO floating car data", "gpx": "a GPS track", "kml": "a KML map"}

// A dialect is a graph format in XML.
type dialect interface {
	open(element)
	close(element)
}

// readXML streams the document into the dialect that its root names.
// encoding/xml expands no entities of a DTD and fetches nothing.
func (b *builder) readXML(text string) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var format dialect
	var stack []element
	for b.err == nil {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		last := len(stack) - 1
		switch token := token.(type) {
		case nil:
			if !errors.Is(err, io.EOF) {
				b.refuse(line, "the XML is malformed or cut short (%s): correct it, or export it again",
					Quote(strings.TrimPrefix(err.Error(), fmt.Sprintf("XML syntax error on line %d: ", line))))
			}
			return
		case xml.CharData:
			if last >= 0 && stack[last].text == "" {
				stack[last].text = string(bytes.TrimSpace(token))
			}
		case xml.StartElement:
			e := element{name: token.Name.Local, line: line}
			for _, a := range token.Attr {
				e.set(a.Name.Local, a.Value)
			}
			switch {
			case len(stack) == maxDepth:
				b.refuse(line, "elements nest deeper than the limit of %d: flatten the graph", maxDepth)
			case last >= 0:
				e.parent = stack[last].name
				format.open(e)
			case format != nil:
				b.refuse(line, secondGraph)
			case e.name == "gexf":
				b.Format, format = "GEXF", &gexf{builder: b, zone: time.UTC, titles: map[string]string{}}
			case e.name == "graphml":
				b.Format, format = "GraphML", &graphML{builder: b, keys: map[string]string{}}
			case positionRoots[e.name] != "":
				b.fail(fmt.Errorf("the file is %s, which has positions and no links: give %s", positionRoots[e.name], contacts))
			default:
				b.refuse(line, "the XML's root is %s: give %s", Quote(e.name), anyFormat)
			}
			stack = append(stack, e)
		case xml.EndElement:
			format.close(stack[last])
			stack = stack[:last]
		}
	}
}
