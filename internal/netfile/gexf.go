package netfile

import (
	"cmp"
	"strings"
)

// gexf reads GEXF 1.1 to 1.3. Its intervals include their end, unless that is
// given as endopen. An edge without a start or an end takes that from its nodes:
// it lasts while both exist.
type gexf struct {
	*document
	owner       spell // the node or edge whose element is open
	first       int   // the index of the owner's first spell
	spells      []spell
	stamps      []stamp
	untimed     []Contact
	timedValues bool // an edge has attributes that change
}

// A spell is a period of an edge, or of a node if v is absent. Its bounds are
// indexes into the stamps.
type spell struct {
	u, v       int32
	start, end int
	closed     bool
	outer      bool // stated by the node or edge element itself
}

const absent = -1

func (g *gexf) open(e element) (err error) {
	switch {
	case e.name == "graph":
		return g.openGraph(e)
	case e.name == "attvalue" && g.owner.v != absent:
		g.timedValues = g.timedValues || e.get("start") != "" || e.get("timestamp") != ""
	case e.name == "node" && e.parent == "nodes":
		g.owner, g.first = spell{v: absent}, len(g.spells)
		if g.owner.u, err = g.declare(e); err != nil {
			return err
		}
		g.Nodes[g.owner.u].Name = e.get("label")
		g.readTimes(e)
	case e.name == "edge" && e.parent == "edges":
		g.first = len(g.spells)
		g.owner.u, g.owner.v, err = g.ends(e)
		g.readTimes(e)
	case (e.name == "spell" || e.name == "slice") && len(g.Nodes) > 0:
		// Spells are the finer statement, and replace their owner's own times.
		if g.first < len(g.spells) && g.spells[g.first].outer {
			g.spells = g.spells[:g.first]
		}
		g.readTimes(e)
	}
	return err
}

func (g *gexf) readTimes(e element) {
	add := func(from, to string, closed bool) {
		if len(g.spells) == maxRecords {
			g.err = tooMany(maxRecords, "contacts")
			return
		}
		s := g.owner
		s.start, s.end, s.closed = g.stamp(from, e.line), g.stamp(to, e.line), closed
		s.outer = e.name == "node" || e.name == "edge"
		g.spells = append(g.spells, s)
	}
	from, to := cmp.Or(e.get("start"), e.get("startopen")), cmp.Or(e.get("end"), e.get("endopen"))
	if from != "" || to != "" {
		add(from, to, e.get("endopen") == "")
	}
	// Version 1.3 has lists: timestamps="<[1, 2]>" and intervals="<[1, 2]; [4, 5]>".
	for at := range strings.SplitSeq(cmp.Or(e.get("timestamp"), e.get("timestamps")), ",") {
		if at = strings.Trim(at, "<[]> "); at != "" {
			add(at, at, true)
		}
	}
	for interval := range strings.SplitSeq(e.get("intervals"), ";") {
		if from, to, _ := strings.Cut(strings.Trim(interval, "<[]> "), ","); from != "" {
			add(strings.TrimSpace(from), strings.TrimSpace(to), true)
		}
	}
}

func (g *gexf) stamp(text string, line int) int {
	if text == "" || isInfinite(text) {
		return absent
	}
	g.stamps = append(g.stamps, stamp{text, line})
	return len(g.stamps) - 1
}

func (g *gexf) close(e element) error {
	switch {
	case e.name == "edge" && e.parent == "edges" && g.first == len(g.spells):
		g.untimed = append(g.untimed, Contact{U: g.owner.u, V: g.owner.v, Start: always, End: forever, Closed: true})
	case e.parent == "":
		return g.addContacts()
	}
	return nil
}

func (g *gexf) addContacts() error {
	times, err := g.times(g.stamps)
	if err != nil {
		return err
	}
	lives := lives{}
	var unbounded []Contact
	for _, s := range g.spells {
		c := Contact{U: s.u, V: s.v, Start: always, End: forever, Closed: s.closed}
		if s.start != absent {
			c.Start = times[s.start]
		}
		if s.end != absent {
			c.End = times[s.end]
		}
		if c.End < c.Start {
			return backwards(g.stamps[s.start], g.stamps[s.end])
		}
		switch {
		case s.v == absent:
			lives[s.u] = append(lives[s.u], c)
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
	return nil
}
