package netfile

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// review doubts a result that the file's author is unlikely to have meant.
func (l *edgeList) review() {
	if l.promised > 0 && l.promised != len(l.links) {
		l.doubt("the file announces %d rows but has %d: check that it is whole", l.promised, len(l.links))
	}
	if l.declared > 0 && l.declared != len(l.Nodes) {
		l.doubt("the file announces %d nodes, numbered from 1, but names others too", l.declared)
	}
	for _, placeholder := range []string{"-1", "NA", "N/A", "NaN", "nan", "NULL", "null", "None"} {
		if _, found := l.index[placeholder]; found {
			l.doubt("%s was read as a node: if it stands for nobody, remove its rows", placeholder)
		}
	}
	switch r := l.lonely; {
	case r == nil:
	case l.header == nil:
		l.doubt("line %d, %s, was read as a link, though its labels occur nowhere else: if it is a header, start it with #", r.line, Quote(r.text))
	default:
		l.doubt("line %d, %s, was read as a header: if it is a link, put a header such as source,target above it", r.line, Quote(r.text))
	}
	l.reviewSpellings()
}

func (l *edgeList) reviewSpellings() {
	spellings := map[string]string{}
	for _, n := range l.Nodes {
		if len(n.Label) < 3 || isDigits(n.Label) {
			continue
		}
		key := strings.ToLower(norm.NFKC.String(strings.TrimSuffix(n.Label, ".")))
		if other, ok := spellings[key]; ok {
			l.doubt("%s and %s were read as two nodes: if they are one, spell them alike", Quote(other), Quote(n.Label))
			return
		}
		spellings[key] = n.Label
	}
}

// reviewIgnored doubts a reading that leaves out a column which seems to matter.
func (l *edgeList) reviewIgnored(r reading) {
	when := r.column(instant)
	for at, x := range r[:min(len(r), leadingColumns)] {
		if x != ignored {
			continue
		}
		switch p := l.profile(at); {
		case when >= 0 && roleNamed(l.heading(at)) == instant && p.rising && l.profile(when).wraps():
			l.doubt("the time starts again as %s rises, which was ignored: join the two into one column", Quote(l.header[at]))
			return
		case when >= 0 && calendarUnit.MatchString(l.heading(at)) && p.divides(l.profile(when)):
			l.doubt("rows of one time differ in %s, which was ignored: if it is part of the time, join the columns into one", Quote(l.header[at]))
			return
		case p.numeric:
		case slices.ContainsFunc(p.cells, func(cell string) bool { return strings.HasPrefix(cell, "<[") }):
			l.doubt("column %d holds Gephi's sets of times, which were ignored: export the network as GEXF to keep them", at+1)
			return
		case l.header == nil && !r.has(instant, start) && !strings.HasPrefix(p.cells[0], "{") && l.repeats(r, p) >= oftenRepeated:
			l.doubt("links recur with other text in column %d, such as %s, which was ignored: if it is a time, name it with --columns; if it is part of a label, use quotes",
				at+1, Quote(p.cells[0]))
			return
		}
	}
}

// isOverfull reports whether a row's cells may have shifted: by a separator in
// a label or a number, or because two rows ran together. Free text at the end
// of a row shifts nothing, and a pair may be the only one to have a weight.
func (l *edgeList) isOverfull(r row) bool {
	columns := max(l.width, 3)
	if l.header != nil {
		columns = len(l.header)
	}
	return len(r.cells) > columns && (columns > len(l.reading) || l.reading[columns-1] != ignored)
}

// A tally counts the rows that share a fault, and keeps the first.
type tally struct {
	rows  int
	first row
}

func (t *tally) add(r row) {
	if t.rows++; t.rows == 1 {
		t.first = r
	}
}

func (t tally) String() string {
	return fmt.Sprintf("%d, from line %d, %s", t.rows, t.first.line, Quote(t.first.text))
}
