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
			if a.value != "" && b.roleOf(a.name) == x && (best.name == "" || calendarUnit.MatchString(heading(best.name)) || !isTime(best.value) && !isTimeSet(best.value)) {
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
func (b *builder) addAttributed() {
	a := &b.edges
	if len(a.waiting) == 0 || b.err != nil {
		if strings.Trim(a.dictated, "ij, ") != "" {
			b.fail(settings.Errorf("{--columns} %s names no attribute of the edges: write as in t=year or start=since,end=until, or i,j for no times", Quote(a.dictated)))
		}
		return
	}
	if a.dictated != "" {
		b.Reason = dictated
	} else if b.Reason == "" { // an edge list has its own
		b.Reason = a.timeEvidence()
	}
	names := strings.Trim(Quote(a.names), `"`)
	if b.Reason == "" {
		b.doubt("the file was read as a static network, though its edges have values such as %s: if those are times, add {--columns} %s", Quote(a.waiting[0].from), names)
		for _, e := range a.waiting {
			b.add(e.link)
		}
		return
	}
	b.Columns = cmp.Or(b.Columns, names)
	if a.lasting > 0 {
		b.doubt("edges that have no time were read as lasting throughout: %d", a.lasting)
	}
	intervals := b.holdIntervals(a.waiting)
	for _, e := range a.waiting {
		b.addTimed(e, intervals)
	}
}

// addTimed adds the contacts of an edge.
func (b *builder) addTimed(e timedEdge, intervals bool) {
	switch {
	case b.err != nil:
	case e.to != "":
		b.add(b.during(e.link, e.from, e.to, false, e.line))
	case e.length == "" && isTimeSet(e.from):
		eachTime(e.from, intervals && e.from[0] == '<', func(from, to string, closed bool) {
			b.add(b.during(e.link, from, to, closed, e.line))
		})
	default:
		e.link.Start = b.time(e.from, e.line)
		length, ok := anyTime(cmp.Or(e.length, "0"))
		if !ok || length < 0 {
			b.refuse(e.line, "%s is not a duration: write a number from 0 up", Quote(e.length))
		}
		e.link.End = e.link.Start + length
		b.add(e.link)
	}
}

// Gephi writes a set of instants as <[1, 2, 3]>, and one of intervals as
// <[1, 2]; [4, 5]>. Python and JSON write a list of instants as [1, 2, 3].

func isTimeSet(text string) bool {
	if !strings.HasPrefix(text, "[") && !strings.HasPrefix(text, "<[") && !strings.HasPrefix(text, "<(") {
		return false
	}
	first, _, _ := strings.Cut(text, ",")
	first = bareTime(first)
	return isTime(first) || isInfinite(first)
}

func bareTime(text string) string { return strings.Trim(text, `<([])> "'`) }

// holdIntervals reports whether Gephi's sets among the edges' times are of intervals.
// A pair alone could be either, and the other sets decide.
func (b *builder) holdIntervals(edges []timedEdge) bool {
	pair := ""
	for _, e := range edges {
		switch text := e.from; {
		case !strings.HasPrefix(text, "<"):
		case strings.ContainsAny(text, ";()") || strings.Contains(text, "Infinity"):
			return true
		case strings.Count(text, ",") != 1:
			return false
		default:
			pair = text
		}
	}
	if pair != "" {
		b.doubt("sets such as %s were read as intervals, but could be two instants: if so, export the network as GEXF", Quote(pair))
	}
	return pair != ""
}

// eachTime visits the members of a set. An instant starts and ends at once.
func eachTime(set string, intervals bool, visit func(from, to string, closed bool)) {
	between := ","
	if intervals {
		between = ";"
	}
	for member := range strings.SplitSeq(set, between) {
		from, to, _ := strings.Cut(member, ",")
		if !intervals {
			to = from
		}
		if bareTime(from) != "" {
			visit(bareTime(from), bareTime(to), !strings.HasSuffix(strings.TrimRight(member, "> "), ")"))
		}
	}
}
