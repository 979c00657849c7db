package netfile

import (
	"cmp"
	"strings"

	"github.com/headcount-adn/headcount/internal/settings"
)

// Several formats give an edge any attributes, and one of those may be its time.
// Its name alone does not show that, since "time" is as often a travel time.

// attributed holds the edges that have attributes named like times, until all
// are seen.
type attributed struct {
	dictated string          // the roles of the attributes, in the syntax of Options.Columns
	roles    map[string]role // of the attributes' names
	waiting  []timedEdge
	names    string // of the first edge's times, as Options.Columns would give them
	lasting  int    // the edges that have none
}

// A timedEdge has a start, and may have an end or a duration.
type timedEdge struct {
	link             Contact
	line             int
	from, to, length string
}

// isTime reports whether an attribute could be the time of its edge.
func (a attribute) isTime() bool {
	if a.name == "weight" { // the usual one, which saves the search
		return false
	}
	x := roleNamed(a.name)
	return (x == instant || x == start) && (isTime(a.value) || isTimeSet(a.value) || timeInHeading.MatchString(a.name))
}

// roleOf returns the role of an attribute. If any are dictated, no other has one.
func (b *builder) roleOf(name string) role {
	x, known := b.edges.roles[name]
	if known {
		return x
	}
	x = roleNamed(name)
	if b.edges.dictated != "" {
		x = ignored
		for item := range strings.SplitSeq(b.edges.dictated, ",") {
			if given, place, _ := strings.Cut(item, "="); strings.EqualFold(strings.TrimSpace(place), name) {
				x = roleNamed(given)
			}
		}
	}
	if b.edges.roles == nil {
		b.edges.roles = map[string]role{}
	}
	if len(b.edges.roles) < maxColumns {
		b.edges.roles[name] = x
	}
	return x
}

// timesOf picks an edge's times out of its attributes, and names those.
func (b *builder) timesOf(attributes []attribute) (e timedEdge, names string) {
	find := func(x role) attribute {
		var best attribute
		for _, a := range attributes {
			if a.value != "" && b.roleOf(a.name) == x && (best.name == "" || calendarUnit.MatchString(heading(best.name)) || !isTime(best.value)) {
				best = a
			}
		}
		return best
	}
	at, from := find(instant), find(start)
	if from.name == "" {
		from = at
	}
	switch to, length := find(end), find(duration); {
	case from.name == "":
		return e, ""
	case to.name != "":
		return timedEdge{from: from.value, to: to.value}, "start=" + from.name + ",end=" + to.name
	case length.name != "":
		return timedEdge{from: from.value, length: length.value}, "start=" + from.name + ",duration=" + length.name
	}
	at = cmp.Or(at, from)
	return timedEdge{from: at.value}, "t=" + at.name
}

// edge adds a link whose attributes may say when it is up.
func (b *builder) edge(c Contact, line int, attributes []attribute) {
	e, names := b.timesOf(attributes)
	e.link, e.line = c, line
	b.edges.names = cmp.Or(b.edges.names, names)
	b.wait(e)
}

// wait keeps an edge until the end of the file, if it has a time.
func (b *builder) wait(e timedEdge) {
	const waitingCost = 200
	if e.from == "" {
		b.edges.lasting++
		b.add(e.link)
	} else if b.spend(waitingCost + len(e.from) + len(e.to)) {
		b.edges.waiting = append(b.edges.waiting, e)
	}
}

// timeEvidence says why the attributes are times, or returns "".
func (a *attributed) timeEvidence() string {
	clocks, recur := 0, false
	first := map[[2]int32]string{}
	for _, e := range a.waiting {
		x, ok := anyTime(e.from)
		if !ok && !isTimeSet(e.from) {
			return ""
		}
		clocks += count(!isNumber(e.from) || unixSecond(x) > 0)
		arc := [2]int32{e.link.U, e.link.V} // its way back may take another time to travel
		first[arc] = cmp.Or(first[arc], e.from)
		recur = recur || first[arc] != e.from
	}
	switch {
	case a.waiting[0].to != "":
		return "the edges' attributes include a start and an end"
	case clocks == len(a.waiting):
		return "an edge attribute holds dates, Unix times or sets of times"
	case recur:
		return "links recur with other values of an edge attribute"
	}
	return ""
}

// addAttributed adds the edges that wait, at their times if those are dictated
// or evident.
func (b *builder) addAttributed() error {
	a, given := &b.edges, b.edges.dictated
	if len(a.waiting) == 0 {
		if strings.Trim(given, "ij, ") != "" {
			return settings.Errorf("{--columns} %s names no attribute of the edges: write as in t=year or start=since,end=until, or i,j for no times", Quote(given))
		}
		return nil
	}
	if given != "" {
		b.Reason = dictated
	}
	names := strings.Trim(Quote(a.names), `"`)
	if b.Reason == "" { // an edge list has its own
		b.Reason = a.timeEvidence()
	}
	if b.Reason == "" {
		b.doubt("the file was read as a static network, though its edges have values such as %s: if those are times, add {--columns} %s", Quote(a.waiting[0].from), names)
		for _, e := range a.waiting {
			b.add(e.link)
		}
		return nil
	}
	b.Columns = cmp.Or(b.Columns, names)
	if a.lasting > 0 {
		b.doubt("edges that have no time were read as lasting throughout: %d", a.lasting)
	}
	intervals := b.holdIntervals(a.waiting)
	for _, e := range a.waiting {
		if err := b.addTimed(e, intervals); err != nil {
			return err
		}
	}
	return nil
}

// addTimed adds the contacts of an edge.
func (b *builder) addTimed(e timedEdge, intervals bool) error {
	switch {
	case isTimeSet(e.from):
		return eachTime(e.from, intervals && e.from[0] == '<', func(from, to string, closed bool) error {
			return b.during(e.link, from, to, closed, e.line)
		})
	case e.to != "":
		return b.during(e.link, e.from, e.to, false, e.line)
	}
	at, err := b.clock.read(e.from, e.line)
	length, ok := 0.0, true
	if e.length != "" {
		length, ok = anyTime(e.length)
	}
	if !ok || length < 0 {
		return lineError(e.line, "%s is not a duration: write a number from 0 up", Quote(e.length))
	}
	e.link.Start, e.link.End = at, at+length
	b.add(e.link)
	return err
}

// during adds a contact from one time to another.
func (b *builder) during(c Contact, from, to string, closed bool, line int) (err error) {
	c.Start, c.End, err = b.clock.period(from, to, line)
	c.Closed = closed
	b.add(c)
	return cmp.Or(err, b.err)
}
