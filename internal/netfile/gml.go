package netfile

import (
	"cmp"
	"html"
	"regexp"
	"slices"
	"strings"
)

var isGML = opens(`(?m)^\s*((Creator|Version) +("[^"]*"|\S+) +)*graph\s*\[`)

// gml reads nested lists of keys and values, such as graph [ node [ id 1 ] ].
type gml struct {
	*builder
	cursor
	gephi bool // the writer, which puts no quotes around ids
}

func (b *builder) readGML(text string) {
	b.Format = "GML"
	g := &gml{builder: b, cursor: cursor{rest: text, line: 1}}
	g.list(element{}, 0)
	b.labelByNames()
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

// gephiID matches a line of Gephi's that has an id, which may be several words.
var gephiID = regexp.MustCompile(`^ *\n\s*(id|source|target) +([^"\s][^"\n]*)`)

// pair returns a key and its value, or only the bracket that ends a list.
func (g *gml) pair() (key, value string) {
	if g.gephi {
		if m := gephiID.FindStringSubmatch(g.rest); m != nil {
			g.advance(len(m[0]))
			return m[1], m[2]
		}
	}
	if key = g.token(); key == "]" {
		return key, ""
	}
	return key, g.token()
}

// list reads up to the end of e, and adds it if it is a node or an edge.
func (g *gml) list(e element, depth int) {
	if depth > maxDepth {
		g.refuse(g.line, "lists nest deeper than the limit of %d: flatten the graph", maxDepth)
	}
	if e.name == "graph" && depth == 1 {
		g.openGraph(e.line, "")
	}
	times := map[string][]string{} // networkx writes a list as a repeated key
	for g.err == nil {
		key, value := g.pair()
		if key == "]" && depth > 0 || key == "" && depth == 0 {
			break
		}
		switch text := html.UnescapeString(strings.Trim(value, `"`)); {
		case key == "" || strings.ContainsAny(key, `[]"`) || value == "" || value == "]" || value == `"`:
			g.refuse(g.line, "the GML is malformed or cut short: correct it, or export it again")
		case value == "[":
			g.list(element{name: key, parent: e.name, line: g.line}, depth+1)
		case key == "Creator":
			g.gephi = text == "Gephi"
		case key == "directed" && e.name == "graph":
			g.direction = directions[text]
		case slices.Contains([]role{instant, start, end}, g.roleOf(key)) && g.spend(cellCost):
			times[key] = append(times[key], strings.TrimPrefix(text, "_networkx_list_start"))
			fallthrough
		default:
			e.set(key, text)
		}
	}
	for i, a := range e.attributes {
		if list := times[a.name]; len(list) > 1 {
			e.attributes[i].value, times[a.name] = "["+strings.TrimLeft(strings.Join(list, ","), ",")+"]", nil
		}
	}
	switch {
	case e.parent != "graph" || depth != 2:
	case e.name == "node":
		g.declare(e.get("id"), cmp.Or(e.get("label"), e.get("name")), e.line)
	case e.name == "edge":
		g.edge(g.linkOf(e, e.get("directed")), e.line, e.attributes)
	}
}
