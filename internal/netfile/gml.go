package netfile

import (
	"cmp"
	"html"
	"strings"
)

// gml reads nested lists of keys and values, such as graph [ node [ id 1 ] ].
type gml struct {
	*document
	cursor
}

func (b *builder) readGML(text string) error {
	b.Format = "GML"
	g := &gml{newDocument(b), cursor{rest: text, line: 1}}
	g.direction = TwoWay
	if _, err := g.list(element{}, 0); err != nil {
		return err
	}
	g.doubtUndeclared()
	b.labelByNames()
	return nil
}

// token returns a word, a bracket, a string with its quotes, or "" at the end.
func (g *gml) token() string {
	g.skipComments()
	size := strings.IndexAny(g.rest, " \t\n[]\"")
	switch {
	case size < 0:
		size = len(g.rest)
	case g.rest[0] == '"':
		size = 2 + strings.IndexByte(g.rest[1:], '"')
	}
	return g.advance(max(size, min(1, len(g.rest))))
}

// list reads up to the end of e, and returns it with its plain values.
func (g *gml) list(e element, depth int) (element, error) {
	if depth > maxDepth {
		return e, lineError(g.line, "lists nest deeper than the limit of %d: flatten the graph", maxDepth)
	}
	for g.err == nil {
		key := g.token()
		if key == "]" && depth > 0 || key == "" && depth == 0 {
			break
		}
		switch value := g.token(); {
		case key == "" || strings.ContainsAny(key, `[]"`) || value == "" || value == "]" || value == `"`:
			return e, lineError(g.line, "the GML is malformed or cut short: correct it, or export it again")
		case value == "[":
			if err := g.inner(element{name: key, parent: e.name, line: g.line}, depth+1); err != nil {
				return e, err
			}
		case key == "directed" && e.name == "graph":
			g.direction = directions[value]
		case len(e.attributes) < maxColumns:
			e.attributes = append(e.attributes, attribute{key, html.UnescapeString(strings.Trim(value, `"`))})
		}
	}
	return e, nil
}

func (g *gml) inner(e element, depth int) (err error) {
	if e.name == "graph" && depth == 1 {
		err = g.openGraph(e)
	}
	if err == nil {
		e, err = g.list(e, depth)
	}
	switch {
	case err != nil || e.parent != "graph" || depth != 2:
	case e.name == "node":
		_, err = g.declare(e, cmp.Or(e.get("label"), e.get("name")))
	case e.name == "edge":
		var c Contact
		c, err = g.link(e, e.get("directed"))
		g.edge(c, e.line, e.attributes)
	}
	return err
}
