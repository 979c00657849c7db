package netfile

import "cmp"

// graphML reads GraphML. Nested graphs are flattened.
type graphML struct {
	*document
	nameKey string  // the key of the nodes' display names
	nodes   []int32 // those whose elements are open

	keys map[string]string // the names of the edges' attributes, by id
	data []attribute       // of the edge whose element is open
}

func (g *graphML) open(e element) error {
	switch {
	case e.name == "key":
		name, domain := e.get("attr.name"), e.get("for")
		if domain == "node" && (heading(name) == "label" || heading(name) == "name" && g.nameKey == "") {
			g.nameKey = e.get("id")
		}
		if (domain == "edge" || domain == "all") && g.spend(nodeCost) {
			g.keys[e.get("id")] = name
		}
	case e.name == "graph" && e.parent == "graphml":
		g.direction = directions[e.get("edgedefault")]
		return g.openGraph(e)
	case e.name == "graph" && len(g.Notes) == 0:
		g.note("nested graphs were flattened, and each group counts as a node too")
	case e.parent != "graph": // drawing tools put elements of their own inside data
	case e.name == "node":
		u, err := g.declare(e, "")
		g.nodes = append(g.nodes, u)
		return err
	case e.name == "edge":
		g.data = g.data[:0]
	case e.name == "hyperedge":
		return lineError(e.line, "a hyperedge is not a link between two nodes: replace it with edges")
	}
	return nil
}

func (g *graphML) close(e element) error {
	last := len(g.nodes) - 1
	switch {
	case e.name == "data" && e.parent == "edge" && len(g.data) < maxColumns:
		g.data = append(g.data, attribute{cmp.Or(g.keys[e.get("key")], e.get("key")), e.text})
	case e.name == "edge" && e.parent == "graph":
		c, err := g.link(e, e.get("directed"))
		g.edge(c, e.line, g.data)
		return err
	case last < 0:
	case e.name == "node" && e.parent == "graph":
		g.nodes = g.nodes[:last]
	case e.name == "data" && e.parent == "node" && e.get("key") == g.nameKey, e.name == "NodeLabel":
		g.name(g.nodes[last], e.text)
	}
	return nil
}
