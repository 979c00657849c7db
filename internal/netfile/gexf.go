package netfile

import (
	"cmp"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // for machines that have no table of zones
)

// gexf reads GEXF 1.1 to 1.3. Its intervals include their end, unless that is
// given as endopen. An edge without a start or an end takes that from its nodes:
// it lasts while both exist.
type gexf struct {
	*builder
	zone        *time.Location // of the times that have no offset
	owner       Contact        // the edge whose element is open, or the node if V is absent
	first       int            // the index of the owner's first spell
	outer       bool           // the owner's element stated its spells itself
	spells      []Contact
	untimed     []Contact
	timedValues bool // an edge has attributes that change

	class  string            // of the attributes being declared
	titles map[string]string // of the edges' attributes, by id
	values element           // of the open edge
}

func (g *gexf) open(e element) {
	switch {
	case e.name == "graph":
		g.openGraph(e.line, e.get("defaultedgetype"))
		g.setZone(e.get("timezone"))
	case e.name == "attributes":
		g.class = e.get("class")
	case e.name == "attribute" && g.class == "edge" && g.spend(nodeCost):
		g.titles[e.get("id")] = e.get("title")
	case e.name == "attvalue" && g.owner.V != absent:
		g.timedValues = g.timedValues || e.get("start") != "" || e.get("timestamp") != ""
		id := cmp.Or(e.get("for"), e.get("id"))
		g.values.set(cmp.Or(g.titles[id], id), e.get("value"))
	case e.name == "node" && e.parent == "nodes":
		g.owner, g.first = Contact{U: g.declare(e.get("id"), e.get("label"), e.line), V: absent}, len(g.spells)
		g.readTimes(e, true)
	case e.name == "edge" && e.parent == "edges":
		g.owner, g.first, g.values = g.linkOf(e, e.get("type")), len(g.spells), element{}
		g.readTimes(e, true)
	case (e.name == "spell" || e.name == "slice") && len(g.Nodes) > 0:
		if g.outer { // spells are the finer statement, and replace their owner's own times
			g.spells = g.spells[:g.first]
		}
		g.readTimes(e, false)
	}
}

// setZone takes a name such as Europe/Paris, or an offset such as +01:00 or GMT+01:00.
func (g *gexf) setZone(name string) {
	if offset, err := time.Parse("Z07:00", strings.TrimLeft(name, "UTCGM")); err == nil {
		_, seconds := offset.Zone()
		g.zone = time.FixedZone(name, seconds)
	} else if g.zone, err = time.LoadLocation(name); err != nil || name == "Local" {
		g.zone = time.UTC
		g.doubt("the time zone %s is unknown, so UTC was used: name one such as Europe/Paris", Quote(name))
	}
}

// zoned gives the file's offset to a date with a time of day that has none.
func (g *gexf) zoned(text string) string {
	if at, err := time.ParseInLocation(time.DateTime, strings.Replace(text, "T", " ", 1), g.zone); err == nil {
		return at.Format(time.RFC3339Nano)
	}
	return text
}

func (g *gexf) readTimes(e element, outer bool) {
	g.outer = outer
	add := func(from, to string, closed bool) {
		if len(g.spells) == maxRecords {
			g.fail(tooMany(maxRecords, "contacts"))
		} else if g.spend(2 * contactCost) {
			g.spells = append(g.spells, g.during(g.owner, g.zoned(from), g.zoned(to), closed, e.line))
		}
	}
	from, to := cmp.Or(e.get("start"), e.get("startopen")), cmp.Or(e.get("end"), e.get("endopen"))
	if from != "" || to != "" {
		add(from, to, e.get("endopen") == "")
	}
	eachTime(cmp.Or(e.get("timestamp"), e.get("timestamps")), false, add)
	eachTime(e.get("intervals"), true, add)
}

func (g *gexf) close(e element) {
	switch {
	case e.name == "edge" && e.parent == "edges" && g.first == len(g.spells):
		// In a file that has times of its own, an attribute is only an attribute.
		if _, names := g.timesOf(g.values.attributes); names != "" && (len(g.spells) == 0 || g.options.Columns != "") {
			g.edge(g.owner, e.line, g.values.attributes)
		} else if g.spend(contactCost) {
			g.owner.Closed = true
			g.untimed = append(g.untimed, g.owner)
			g.edges.lasting++
		}
	case e.parent == "":
		g.addContacts()
	}
}

func (g *gexf) addContacts() {
	lives := map[int32][]Contact{} // the periods in which nodes exist; one that has none always does
	var unbounded []Contact
	for _, c := range g.spells {
		switch {
		case c.V == absent:
			lives[c.U] = append(lives[c.U], c)
		case c.Start == always || c.End == forever:
			unbounded = append(unbounded, c)
		default:
			g.add(c)
		}
	}
	if g.timedValues && len(g.Contacts)+g.loops+len(unbounded) == 0 {
		g.doubt("the edges' attributes have times but the edges have none, so they were read as lasting: give them spells if they come and go")
	}
	g.addWithin(append(unbounded, g.untimed...), lives)
}

// addWithin adds the parts of the contacts in which both ends exist.
func (g *gexf) addWithin(contacts []Contact, lives map[int32][]Contact) {
	work, dropped := 0, 0
	for _, c := range contacts {
		work += len(lives[c.U]) + len(lives[c.V])
	}
	if work > maxComparisons {
		g.fail(tooMany(maxComparisons, "node spells at the ends of edges without times"))
		return
	}
	for _, periods := range lives {
		slices.SortFunc(periods, func(x, y Contact) int { return cmp.Compare(x.Start, y.Start) })
	}
	for _, c := range contacts {
		parts := intersect(intersect([]Contact{c}, lives[c.U]), lives[c.V])
		for _, part := range parts {
			g.add(part)
		}
		dropped += count(len(parts) == 0)
	}
	if dropped > 0 {
		g.note("edges dropped because their nodes never exist together: %d", dropped)
	}
}

// intersect cuts the contacts to the periods, if any. Both are sorted by their starts,
// and so is the result.
func intersect(contacts, periods []Contact) (parts []Contact) {
	if periods == nil {
		return contacts
	}
	for len(contacts) > 0 && len(periods) > 0 {
		c, p := contacts[0], periods[0]
		c.Start = max(c.Start, p.Start)
		if p.End < c.End || p.End == c.End && !p.Closed {
			c.End, c.Closed, periods = p.End, p.Closed, periods[1:]
		} else {
			contacts = contacts[1:]
		}
		if c.Start < c.End || c.Start == c.End && c.Closed {
			parts = append(parts, c)
		}
	}
	return parts
}
