package netfile

import "cmp"

// gexf reads GEXF 1.1 to 1.3. Its intervals include their end, unless that is
// given as endopen. An edge without a start or an end takes that from its nodes:
// it lasts while both exist.
type gexf struct {
	*document
	owner       spell // the node or edge whose element is open
	first       int   // the index of the owner's first spell
	spells      []spell
	untimed     []Contact
	timedValues bool // an edge has attributes that change

	class  string            // of the attributes being declared
	titles map[string]string // of the edges' attributes, by id
	values []attribute       // of the open edge
}

// A spell is a period of an edge, or of a node if V is absent.
type spell struct {
	Contact
	outer bool // stated by the node or edge element itself
}

func (g *gexf) open(e element) (err error) {
	switch {
	case e.name == "graph":
		g.direction = directions[e.get("defaultedgetype")]
		return g.openGraph(e)
	case e.name == "attributes":
		g.class = e.get("class")
	case e.name == "attribute" && g.class == "edge" && g.spend(nodeCost):
		g.titles[e.get("id")] = e.get("title")
	case e.name == "attvalue" && g.owner.V != absent:
		g.timedValues = g.timedValues || e.get("start") != "" || e.get("timestamp") != ""
		if id := cmp.Or(e.get("for"), e.get("id")); len(g.values) < maxColumns {
			g.values = append(g.values, attribute{cmp.Or(g.titles[id], id), e.get("value")})
		}
	case e.name == "node" && e.parent == "nodes":
		g.owner.V, g.first = absent, len(g.spells)
		g.owner.U, err = g.declare(e, e.get("label"))
		return cmp.Or(err, g.readTimes(e))
	case e.name == "edge" && e.parent == "edges":
		g.first, g.values = len(g.spells), g.values[:0]
		g.owner.Contact, err = g.link(e, e.get("type"))
		return cmp.Or(err, g.readTimes(e))
	case (e.name == "spell" || e.name == "slice") && len(g.Nodes) > 0:
		// Spells are the finer statement, and replace their owner's own times.
		if g.first < len(g.spells) && g.spells[g.first].outer {
			g.spells = g.spells[:g.first]
		}
		return g.readTimes(e)
	}
	return nil
}

func (g *gexf) readTimes(e element) error {
	add := func(from, to string, closed bool) (err error) {
		s := g.owner
		s.Start, s.End, err = g.clock.period(from, to, e.line)
		s.Closed, s.outer = closed, e.name == "node" || e.name == "edge"
		if len(g.spells) == maxRecords {
			return tooMany(maxRecords, "contacts")
		} else if g.spend(2 * contactCost) {
			g.spells = append(g.spells, s)
		}
		return cmp.Or(err, g.err)
	}
	var err error
	if from, to := cmp.Or(e.get("start"), e.get("startopen")), cmp.Or(e.get("end"), e.get("endopen")); from != "" || to != "" {
		err = add(from, to, e.get("endopen") == "")
	}
	return cmp.Or(err, eachTime(cmp.Or(e.get("timestamp"), e.get("timestamps")), false, add), eachTime(e.get("intervals"), true, add))
}

func (g *gexf) close(e element) error {
	switch {
	case e.name == "edge" && e.parent == "edges" && g.first == len(g.spells):
		// In a file that has times of its own, an attribute is only an attribute.
		if _, names := g.timesOf(g.values); names != "" && (len(g.spells) == 0 || g.options.Columns != "") {
			g.edge(g.owner.Contact, e.line, g.values)
		} else if g.spend(contactCost) {
			g.owner.Closed = true
			g.untimed = append(g.untimed, g.owner.Contact)
			g.edges.lasting++
		}
	case e.parent == "":
		g.addContacts()
	}
	return nil
}

func (g *gexf) addContacts() {
	lives := lives{}
	var unbounded []Contact
	for _, s := range g.spells {
		c := s.Contact
		switch {
		case s.V == absent:
			lives[s.U] = append(lives[s.U], c)
		case c.Start == always || c.End == forever:
			unbounded = append(unbounded, c)
		default:
			g.add(c)
		}
	}
	if g.timedValues && len(g.Contacts)+g.loops+len(unbounded) == 0 {
		g.doubt("the edges' attributes have times but the edges have none, so they were read as lasting: give them spells if they come and go")
	}
	dropped := g.addWithin(append(unbounded, g.untimed...), lives)
	if dropped > 0 {
		g.note("edges dropped because their nodes never exist together: %d", dropped)
	}
}
