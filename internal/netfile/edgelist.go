package netfile

import (
	"cmp"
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
	timeData  bool // the time is a set or among edge data, which a row may lack
	links     int  // so far
}

// sides holds what the labels of a link's two ends start with, by whether the network is bipartite.
var sides = map[bool][2]string{true: {"i:", "j:"}}

// dictated is the reason for a reading that the user gave.
const dictated = "given by --columns"

func (l *edgeList) read() error {
	l.Format = "edge list"
	columns := l.options.Columns
	g, err := l.ownReading(columns != "")
	if err == nil && columns != "" {
		g = guess{reason: dictated}
		g.reading, err = parseColumns(columns, l.header, max(l.width, len(l.header)))
	}
	if err != nil || !l.object(l.unexplained(g.reading)) {
		return err
	}
	if columns == "" {
		l.guessed, l.numbered = l.header == nil, l.hasNumberedNodes(g.reading)
		l.reviewIgnored(g.reading)
	}
	l.reading, l.Columns, l.Reason = g.reading, g.reading.String(), g.reason
	if at := l.reading.column(instant); at >= 0 {
		l.timeData = l.holdsTimeData(at)
	}
	for _, rival := range g.rivals {
		l.doubt("the columns were read as %s, but %s is plausible too: choose with {--columns}", g.reading, rival)
	}
	if len(l.titles) > 0 {
		l.note("rows skipped above the data: %v", tally{len(l.titles), l.titles[0]})
	}
	if l.bipartite {
		l.note("the network is bipartite, so its two sides are labelled i:LABEL and j:LABEL")
	}
	l.reserve(l.rows - len(l.titles) - count(l.header != nil))
	l.readRows()
	l.review()
	return nil
}

// ownReading finds where the data starts and, unless that is given, what it holds.
func (l *edgeList) ownReading(given bool) (guess, error) {
	if l.isMatrixMarket() {
		return l.matrixMarket()
	}
	if err := l.skipTop(); err != nil {
		return guess{}, err
	}
	if g, ok := l.konect(); ok {
		return g, nil
	}
	l.bipartite = namedPairs(l.header, sideNames) != nil
	if given {
		return guess{}, nil
	}
	// First come the two columns that are a link's ends, and then whether any of the rest is a time.
	pairs, err := l.ends()
	if err != nil {
		return guess{}, err
	}
	g := pairs[0].withEvents(pairs[0].withTime())
	l.reviewEnds(pairs[0], g.reading)
	if len(pairs) > 1 {
		g.rivals = append(g.rivals, pairs[1].withTime().reading)
	}
	return g, nil
}

// hasNumberedNodes reports whether at most a stray row has a word for a label.
func (l *edgeList) hasNumberedNodes(r reading) bool {
	words := 0
	for _, row := range l.sample {
		words += count(!isNumber(row.cell(r.column(source))) || !isNumber(row.cell(r.column(target))))
	}
	return words <= 1+len(l.sample)/1000 && 2*words < len(l.sample)
}

func (l *edgeList) readRows() {
	var buffer []string
	var hashed, overfull tally
	belowHeader := false
	for r := range lines(l.text, true) {
		if r.line < l.sample[0].line && !isComment(r.text) {
			belowHeader = slices.Equal(l.split(nil, r.text), l.header)
			continue
		}
		r.cells = l.split(buffer, r.text)
		buffer = r.cells
		switch {
		case l.err != nil:
			return
		case isComment(r.text):
			if len(r.cells) == l.width && r.text[0] == '#' && len(r.cells[0]) > 1 && !strings.HasPrefix(r.text, "# ") && (r.line > l.sample[0].line || belowHeader) {
				hashed.add(r)
			}
		case l.header != nil && slices.Equal(r.cells, l.header): // files joined end to end
		case l.isTotal(r):
			l.note("line %d was skipped as a row of totals", r.line)
		default:
			l.fail(l.readRow(r))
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
}

// isTotal recognises the sums that a spreadsheet puts in the last row.
func (l *edgeList) isTotal(r row) bool {
	if !strings.EqualFold(r.cell(0), "total") || r.cell(1) != "" && !isNumber(r.cell(1)) {
		return false
	}
	return strings.HasSuffix(strings.TrimSpace(l.text), strings.TrimSpace(r.text))
}

// gephiTypes are the values of the column Type in Gephi's tables.
var gephiTypes = map[string]Direction{"Directed": OneWay, "directed": OneWay, "Undirected": TwoWay, "undirected": TwoWay}

var noValue = regexp.MustCompile(`(?i)^(nan?|n/a|null|none|-|-?inf(inity)?|\{.*)$`)

func (l *edgeList) readRow(r row) error {
	when := l.reading.column(instant, start)
	if len(r.cells) < l.reading.needs()-count(l.timeData && when == l.reading.needs()-1) {
		return lineError(r.line, "%s has too few columns for %s: complete the row, and link a node that has no links to itself", Quote(r.text), l.reading)
	}
	if l.width == 2 && l.header == nil && len(r.cells) > 2 && !isNumber(r.cells[2]) && !strings.HasPrefix(r.cells[2], "{") {
		return lineError(r.line, "%s has more than the two labels of the other rows: put a label with spaces in quotes", Quote(r.text))
	}
	var ends [2]int32
	for side, x := range [...]role{source, target} {
		label := plainLabel(r.cell(l.reading.column(x)))
		switch {
		case label == "" || label == "{}" || strings.HasPrefix(label, "{'") || label[0] == '#' && failedFormula.MatchString(label):
			return lineError(r.line, "%s lacks a node: complete the row, and link a node that has no links to itself", Quote(r.text))
		case label[0] == '"' && strings.Count(label, `"`) == 1:
			return lineError(r.line, "the quote in %s is never closed: close or remove it", Quote(label))
		case l.numbered && !isDigits(label) && !isNumber(label):
			return lineError(r.line, "%s is not a number like the other nodes: correct it, or accept it with {--columns} %s", Quote(label), l.reading)
		}
		ends[side] = l.mention(sides[l.bipartite][side]+label, r.line)
	}
	// A weight is not needed, but a word in its place may be a damaged time.
	if cell := r.cell(l.reading.column(weight)); l.guessed && cell != "" && !isNumber(cell) && !noValue.MatchString(cell) {
		return lineError(r.line, "%s is not a number like the rest of its column: correct it, or ignore the column with {--columns}", Quote(cell))
	}
	l.links++
	direction := cmp.Or(l.direction, gephiTypes[r.cell(slices.Index(l.names, "type"))])
	l.addRow(link(ends[0], ends[1], direction), when, r)
	return nil
}

// addRow adds a link at the times in its row, of which the first is in column when.
func (l *edgeList) addRow(c Contact, when int, r row) {
	e := timedEdge{link: c, line: r.line, from: r.time(when), to: r.time(l.reading.column(end)), length: r.cell(l.reading.column(duration))}
	switch {
	case when < 0:
		l.add(c)
	case l.timeData && strings.HasPrefix(e.from, "{"):
		l.edge(c, r.line, pythonDict(e.from))
	case l.timeData:
		e.from = strings.TrimPrefix(e.from, "<empty>")
		l.wait(e)
	case e.from == "" || e.to == "" && l.reading.has(end) || e.length == "" && l.reading.has(duration):
		l.refuse(r.line, "%s lacks a time: complete the row", Quote(r.text))
	case l.reading.has(change):
		cell := r.cell(l.reading.column(change))
		up, ok := isUp(cell)
		if !ok {
			l.refuse(r.line, "%s is not an event: write up or down", Quote(cell))
		}
		l.event(c, up, e.from, r.line)
	default:
		l.addTimed(e, false)
	}
}

// time returns a cell, with the next if a separator has cut a date in two.
func (r row) time(at int) string {
	if at >= 0 && continuesDate(r.cell(at), r.cell(at+1)) {
		return r.cell(at) + " " + r.cell(at+1)
	}
	return r.cell(at)
}
