package netfile

import (
	"regexp"
	"slices"
	"strings"
)

// An edgeList reads a table with a link in each row.
type edgeList struct {
	*builder
	*table
	reading   reading
	bipartite bool // the two ends are numbered apart
	guessed   bool // neither a header nor the user named the columns
	numbered  bool // the labels are numbers, so that a word is damage
	promised  int  // the rows that the file says it has, or 0
	declared  int  // the nodes that the file says it has, or 0

	links  [][2]int32
	stamps []stamp // for each link none, one or two
	spans  []float64
	ups    []bool
}

func (b *builder) readEdgeList(text, columns string) error {
	t, err := newTable(text)
	if err != nil {
		return err
	}
	b.Format = "edge list"
	l := &edgeList{builder: b, table: t}
	if err := l.chooseReading(text, columns); err != nil {
		return err
	}
	if err := l.readRows(text); err != nil {
		return err
	}
	l.review()
	return l.addContacts()
}

func (l *edgeList) chooseReading(text, columns string) error {
	g, err := l.ownReading(text, columns != "")
	if err != nil {
		return err
	}
	if columns != "" {
		g = guess{reason: "given by --columns"}
		if g.reading, err = parseColumns(columns, l.header, max(l.width, len(l.header))); err != nil {
			return err
		}
	} else {
		l.guessed, l.numbered = l.header == nil, l.hasNumberedNodes(g.reading)
		l.findTimeAttribute(&g)
		l.reviewIgnored(g.reading)
	}
	l.reading, l.Columns, l.Reason = g.reading, g.reading.String(), g.reason
	for _, rival := range g.rivals {
		l.doubt("the columns were read as %s, but %s is plausible too: choose with --columns", g.reading, rival)
	}
	if len(l.titles) > 0 {
		l.note("rows skipped above the data: %v", tally{len(l.titles), l.titles[0]})
	}
	if l.bipartite {
		l.note("the network is bipartite, so its two sides are labelled i:LABEL and j:LABEL")
	}
	return nil
}

// ownReading finds where the data starts and, unless dictated, what it holds.
func (l *edgeList) ownReading(text string, dictated bool) (guess, error) {
	if l.isMatrixMarket() {
		return l.matrixMarket()
	}
	if err := l.skipTop(); err != nil {
		return guess{}, err
	}
	if g, ok := l.konect(); ok {
		return g, nil
	}
	l.skipCounts(text)
	_, _, l.bipartite = namedPair(l.header, sideNames)
	if dictated {
		return guess{}, nil
	}
	if err := l.refuseAdjacency(); err != nil {
		return guess{}, err
	}
	return l.guess(), nil
}

// hasNumberedNodes reports whether at most a stray row has a word for a label.
func (l *edgeList) hasNumberedNodes(r reading) bool {
	words := 0
	for _, row := range l.sample {
		words += count(!isNumber(row.cell(r.column(source))) || !isNumber(row.cell(r.column(target))))
	}
	return words <= 1+len(l.sample)/1000 && 2*words < len(l.sample)
}

var timeAttribute = regexp.MustCompile(`[{ ]['"](?:t|ts|time|timestamp|date)['"]: *['"]?([^,'"}]+)`)

// findTimeAttribute looks for a time among networkx's {'key': value} data.
func (l *edgeList) findTimeAttribute(g *guess) {
	at := slices.IndexFunc(l.sample[0].cells, timeAttribute.MatchString)
	if at >= 0 && at < len(g.reading) && g.reading[at] == ignored && !g.reading.has(instant, start) {
		*g = guess{reading: g.reading.with(at, instant), reason: "the links' attributes include a time"}
	}
}

func (l *edgeList) readRows(text string) error {
	var buffer []string
	var hashed, overfull tally
	belowHeader := false
	for r := range lines(text) {
		if r.line < l.sample[0].line && !isComment(r.text) {
			belowHeader = slices.Equal(l.split(nil, r.text), l.header)
			continue
		}
		r.cells = l.split(buffer, r.text)
		buffer = r.cells
		switch {
		case isComment(r.text):
			if len(r.cells) == l.width && r.text[0] == '#' && len(r.cells[0]) > 1 && !strings.HasPrefix(r.text, "# ") && (r.line > l.sample[0].line || belowHeader) {
				hashed.add(r)
			}
		case l.header != nil && slices.Equal(r.cells, l.header): // files joined end to end
		case l.isTotal(r, text):
			l.note("line %d was skipped as a row of totals", r.line)
		default:
			if err := l.readRow(r); err != nil {
				return err
			}
			if l.isOverfull(r) {
				overfull.add(r)
			}
		}
	}
	if hashed.rows > 0 {
		l.note("rows that start with # were skipped as comments: %v; put a label that starts with # in quotes", hashed)
	}
	if overfull.rows > 0 {
		l.doubt("rows have more cells than there are columns: %v; if a cell holds the separator, put it in quotes", overfull)
	}
	return nil
}

// isTotal recognises the sums that a spreadsheet puts in the last row.
func (l *edgeList) isTotal(r row, text string) bool {
	if !strings.EqualFold(r.cell(0), "total") || r.cell(1) != "" && !isNumber(r.cell(1)) {
		return false
	}
	return strings.HasSuffix(strings.TrimSpace(text), strings.TrimSpace(r.text))
}

var noValue = regexp.MustCompile(`(?i)^(nan?|n/a|null|none|-|-?inf(inity)?|\{.*)$`)

func (l *edgeList) readRow(r row) error {
	if len(r.cells) < l.reading.needs() {
		return lineError(r.line, "%s has too few columns for %s: complete the row, or start it with #", Quote(r.text), l.reading)
	}
	if l.width == 2 && l.header == nil && len(r.cells) > 2 && !isNumber(r.cells[2]) && !strings.HasPrefix(r.cells[2], "{") {
		return lineError(r.line, "%s has more than the two labels of the other rows: put a label with spaces in quotes, or start the row with #", Quote(r.text))
	}
	var link [2]int32
	for side, x := range [...]role{source, target} {
		label := plainLabel(r.cell(l.reading.column(x)))
		switch {
		case label == "" || label == "{}" || strings.HasPrefix(label, "{'") || label[0] == '#' && failedFormula.MatchString(label):
			return lineError(r.line, "%s lacks a node: complete the row, or start it with #", Quote(r.text))
		case label[0] == '"' && strings.Count(label, `"`) == 1:
			return lineError(r.line, "the quote in %s is never closed: close or remove it", Quote(label))
		case l.numbered && !isDigits(label) && !isNumber(label):
			return lineError(r.line, "%s is not a number like the other nodes: correct it, or accept it with --columns %s", Quote(label), l.reading)
		}
		link[side] = l.end(side, label)
	}
	// A weight is not needed, but a word in its place may be a damaged time.
	if cell := r.cell(l.reading.column(weight)); l.guessed && cell != "" && !isNumber(cell) && !noValue.MatchString(cell) {
		return lineError(r.line, "%s is not a number like the rest of its column: correct it, or ignore the column with --columns", Quote(cell))
	}
	l.links = append(l.links, link)
	l.stamp(r, l.reading.column(instant, start))
	l.stamp(r, l.reading.column(end))
	if at := l.reading.column(duration); at >= 0 {
		span, ok := anyTime(r.cells[at])
		if !ok || span < 0 {
			return lineError(r.line, "%s is not a duration: write a number from 0 up", Quote(r.cells[at]))
		}
		l.spans = append(l.spans, span)
	}
	if at := l.reading.column(change); at >= 0 {
		up, ok := isUp(r.cells[at])
		if !ok {
			return lineError(r.line, "%s is not an event: write up or down", Quote(r.cells[at]))
		}
		l.ups = append(l.ups, up)
	}
	return l.err
}

// end returns the node at one side of a link.
func (l *edgeList) end(side int, label string) int32 {
	if l.bipartite {
		label = []string{"i:", "j:"}[side] + label
	}
	return l.node(label)
}

// stamp keeps the time in a column, if the reading has that column.
func (l *edgeList) stamp(r row, at int) {
	if at < 0 {
		return
	}
	text := r.cells[at]
	switch {
	case strings.HasPrefix(text, "{"):
		if m := timeAttribute.FindStringSubmatch(text); m != nil {
			text = m[1]
		}
	case l.reading[at] == end && isInfinite(text):
		text = never
	case continuesDate(text, r.cell(at+1)):
		text += " " + r.cell(at+1)
	}
	l.stamps = append(l.stamps, stamp{text, r.line})
}

func (l *edgeList) addContacts() error {
	times, err := l.times(l.stamps)
	if err != nil {
		return err
	}
	if l.reading.has(change) {
		events := make([]event, len(l.links))
		for i, link := range l.links {
			events[i] = newEvent(link[0], link[1], l.ups[i])
		}
		l.addEvents(events, times)
		return nil
	}
	l.Contacts = make([]Contact, 0, len(l.links))
	for i, link := range l.links {
		c := Contact{U: link[0], V: link[1], Start: always, End: forever}
		switch {
		case l.reading.has(end):
			if c.Start, c.End = times[2*i], times[2*i+1]; c.End < c.Start {
				return backwards(l.stamps[2*i], l.stamps[2*i+1])
			}
		case l.reading.has(duration):
			c.Start, c.End = times[i], times[i]+l.spans[i]
		case l.reading.has(instant):
			c.Start, c.End = times[i], times[i]
		}
		l.add(c)
	}
	return nil
}

func backwards(from, to stamp) error {
	return lineError(to.line, "the contact ends at %s, before its start at %s: correct the times", Quote(to.text), Quote(from.text))
}
