package netfile

import "cmp"

// graphML reads GraphML, which has no times. Nested graphs are flattened.
type graphML struct {
	*document
	nameKey string  // the key of the nodes' display names
	nodes   []int32 // those whose elements are open
}

func (g *graphML) open(e element) error {
	switch {
	case e.name == "key":
		name, domain := e.get("attr.name"), e.get("for")
		if domain == "node" && (heading(name) == "label" || heading(name) == "name" && g.nameKey == "") {
			g.nameKey = e.get("id")
		}
		if x := roleNamed(name); domain == "edge" && (x == instant || x == start) && len(g.Doubts) == 0 {
			g.doubt("GraphML is read as a static network, though its edges have %s: if that is a time, export an edge list or GEXF", Quote(name))
		}
	case e.name == "graph" && e.parent == "graphml":
		return g.openGraph(e)
	case e.name == "graph" && len(g.Notes) == 0:
		g.note("nested graphs were flattened, and each group counts as a node too")
	case e.parent != "graph": // drawing tools put elements of their own inside data
	case e.name == "node":
		u, err := g.declare(e)
		g.nodes = append(g.nodes, u)
		return err
	case e.name == "edge":
		u, v, err := g.ends(e)
		g.link(u, v)
		return err
	case e.name == "hyperedge":
		return lineError(e.line, "a hyperedge is not a link between two nodes: replace it with edges")
	}
	return nil
}

func (g *graphML) close(e element) error {
	last := len(g.nodes) - 1
	switch {
	case last < 0:
	case e.name == "node" && e.parent == "graph":
		g.nodes = g.nodes[:last]
	case e.name == "data" && e.parent == "node" && e.get("key") == g.nameKey, e.name == "NodeLabel":
		node := &g.Nodes[g.nodes[last]]
		node.Name = cmp.Or(node.Name, e.text)
	}
	return nil
}
