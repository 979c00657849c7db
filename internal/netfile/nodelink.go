package netfile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"
)

// nodeLink reads JSON with a list of nodes and a list of links, as networkx, D3,
// Cytoscape, graphology and vis.js write it.
type nodeLink struct {
	*builder
	idKeys []string // where a node may have its id
}

func (b *builder) readNodeLink(whole cursor, top jsonObject) {
	b.Format = "node-link JSON"
	j := &nodeLink{b, []string{"id", "key"}}
	if top.has("elements") && top.has("multigraph") { // networkx's cytoscape_data, whose links name the values
		j.idKeys = []string{"value", "id"}
	}
	if !top.has("nodes") {
		top = top.unwrap("graph", "elements")
	}
	j.direction = directions[cmp.Or(top.get("directed"), top["options"].object().get("type"))]
	nodes, links := top["nodes"], cmp.Or(top["links"], top["edges"], top["elements"], whole)
	if take(links.items(), 1) == nil && top["edges"].isList() {
		links = top["edges"]
	}
	j.promised = top.get("num_nodes", "number_of_nodes")
	if listed := take(top["vertices"].items(), maxNodes); listed != nil {
		j.promised = strconv.Itoa(len(listed))
	}
	if !links.isList() || top.has("nodes") && !nodes.isList() {
		b.fail(errors.New(`the JSON has no list of "links" or "edges", or its "nodes" are no list: ` +
			"give node-link JSON, as networkx's node_link_data writes it"))
		return
	}
	for item := range nodes.items() {
		j.readNode(item)
	}
	named := top["node_ids"].object() // as in PyG Temporal
	for _, name := range slices.Sorted(maps.Keys(named)) {
		j.declare(named.get(name), name, named[name].line)
	}
	// Older files give places in the list of nodes, which shows in that all ends could be, and some are no ids.
	ids, places := true, true
	for item := range links.items() {
		o := linkObject(item, links != whole)
		if o == nil {
			j.readNode(item)
			continue
		}
		for _, end := range [...]cursor{o["source"], o["target"]} {
			_, known := j.index[j.label(end)]
			place, err := strconv.Atoi(end.rest)
			ids, places = ids && known, places && err == nil && 0 <= place && place < len(j.Nodes)
		}
	}
	if !ids && places {
		j.note("the links' ends were read as places in the list of nodes, counted from 0")
	}
	for item := range links.items() {
		if o := linkObject(item, links != whole); o != nil && j.err == nil {
			j.readLink(o, item.line, !ids && places)
		}
	}
}

// label returns the label of a node, which is an object or only an id. After a
// layout, D3 has such objects for the ends of links too.
func (j *nodeLink) label(node cursor) string {
	if !node.isObject() {
		return node.text()
	}
	o := node.object()
	inner := o.unwrap("data", "attributes")
	if namesake := fmt.Sprintf("%s (%s)", inner.get("name"), o.get("index")); j.index[namesake] > 0 {
		return namesake
	}
	return cmp.Or(o.get(j.idKeys...), inner.get(j.idKeys...), inner.get("name"))
}

func (j *nodeLink) readNode(item cursor) {
	o, place := item.object().unwrap("data", "attributes"), len(j.Nodes)
	label := cmp.Or(j.label(item), strconv.Itoa(place))
	// Only their places tell namesakes apart.
	if _, again := j.index[norm.NFC.String(label)]; again && item.isObject() && o.get(j.idKeys...) == "" {
		label = fmt.Sprintf("%s (%d)", o.get("name"), place)
	}
	j.declare(label, o.get("label", "name"), item.line)
}

// linkObject gives every kind of link a source and a target. It returns nil for a
// node, which Cytoscape's flat list has among them.
func linkObject(item cursor, named bool) jsonObject {
	o := item.object().unwrap("data", "attributes")
	switch {
	case item.isList():
		parts := take(item.items(), 4)
		switch {
		case len(parts) == 3 && parts[2].isObject():
			o = parts[2].object()
		case len(parts) == 3 && named: // a list with no name may as well be a matrix
			o["time"] = parts[2] // or a weight, which the evidence for times decides
		case len(parts) != 2:
			return o
		}
		o["source"], o["target"] = parts[0], parts[1]
	case o.has("source") || o.has("target"):
	case o.has("data") && o.has("id") && !o.has("from"):
		return nil
	default:
		o["source"], o["target"] = o["from"], o["to"]
	}
	return o
}

func (j *nodeLink) readLink(o jsonObject, line int, byPlace bool) {
	e := element{line: line}
	for _, side := range [...]string{"source", "target"} {
		label := cmp.Or(j.label(o[side]), o[side].object().get("index"))
		if place, err := strconv.Atoi(label); byPlace && err == nil {
			label = j.Nodes[place].Label
		} else if label == "" {
			j.refuse(line, `a link in the JSON lacks its ends: write it as {"source": 1, "target": 2} or as [1, 2]`)
		}
		e.set(side, label)
	}
	for _, key := range slices.Sorted(maps.Keys(o)) {
		e.set(key, o[key].text())
	}
	c := j.linkOf(e, o.get("directed"))
	if o.get("undirected") == "true" { // in graphology's mixed graphs
		c.Direction = TwoWay
	}
	j.edge(c, line, e.attributes)
}
