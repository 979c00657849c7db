package netfile

import "cmp"

// graphML reads GraphML. Nested graphs are flattened.
type graphML struct {
	*builder
	nameKey string  // the key of the nodes' display names
	nodes   []int32 // those whose elements are open

	keys     map[string]string // the names of the edges' attributes, by id
	key      string            // the one being declared
	defaults element
	data     element // of the edge whose element is open
}

func (g *graphML) open(e element) {
	switch {
	case e.name == "key":
		name, domain := e.get("attr.name"), cmp.Or(e.get("for"), "all")
		if (domain == "node" || domain == "all") && (heading(name) == "label" || heading(name) == "name" && g.nameKey == "") {
			g.nameKey = e.get("id")
		}
		if g.key = e.get("id"); (domain == "edge" || domain == "all") && g.spend(nodeCost) {
			g.keys[g.key] = cmp.Or(name, g.key)
		}
	case e.name == "graph" && e.parent == "graphml":
		g.openGraph(e.line, e.get("edgedefault"))
		g.promised = e.get("parse.nodes")
	case e.name == "graph" && len(g.Notes) == 0:
		g.note("nested graphs were flattened, and each group counts as a node too")
	case e.parent != "graph": // drawing tools put elements of their own inside data
	case e.name == "node":
		g.nodes = append(g.nodes, g.declare(e.get("id"), "", e.line))
	case e.name == "edge":
		g.data = element{}
	case e.name == "hyperedge":
		g.refuse(e.line, "a hyperedge is not a link between two nodes: replace it with edges")
	}
}

func (g *graphML) close(e element) {
	last := len(g.nodes) - 1
	switch {
	case e.name == "default" && e.parent == "key" && g.keys[g.key] != "":
		g.defaults.set(g.keys[g.key], e.text)
	case e.name == "data" && e.parent == "edge":
		g.data.set(cmp.Or(g.keys[e.get("key")], e.get("key")), e.text)
	case e.name == "edge" && e.parent == "graph":
		unset := filter(g.defaults.attributes, func(a attribute) bool { return g.data.get(a.name) == "" })
		g.edge(g.linkOf(e, e.get("directed")), e.line, append(g.data.attributes, unset...))
	case last < 0:
	case e.name == "node" && e.parent == "graph":
		g.nodes = g.nodes[:last]
	case e.name == "data" && e.parent == "node" && e.get("key") == g.nameKey, e.name == "NodeLabel":
		g.name(g.nodes[last], e.text)
	}
}
