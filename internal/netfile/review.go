package netfile

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/headcount-adn/headcount/internal/settings"
)

// nodeCount matches a comment or a title such as "# Nodes: 9 Edges: 8" or "p tw 9 8".
var nodeCount = regexp.MustCompile(`(?i)^\W*(?:(?:number of )?(?:nodes|vertices)[\s:=]+|p \w+ )(\d+)(?:[\s,]+\pL| \d+$|$)`)

// review doubts a result that the file's author is unlikely to have meant.
func (l *edgeList) review() {
	if l.counts.nodes > 0 && l.counts.nodes != len(l.Nodes) {
		l.object(l.counts.contradicted())
	} else if l.counts.links > 0 && l.counts.links != l.links {
		l.doubt("the file announces %d rows but has %d: check that it is whole", l.counts.links, l.links)
	}
	l.comments = append(l.comments, l.titles...)
	if m := l.findComment(nodeCount); m != nil {
		l.promised = m[1]
	}
	for _, placeholder := range []string{"-1", "NA", "N/A", "NaN", "nan", "NULL", "null", "None"} {
		if _, found := l.index[placeholder]; found {
			l.doubt("%s was read as a node: if it stands for nobody, remove its rows", placeholder)
		}
	}
	if l.lonely != "" {
		l.doubt("%s", l.lonely)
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

// reviewEnds doubts ends that share no label, or that look like a table of nodes
// with an id and a number or like links in columns, unless headings vouch for them.
func (l *edgeList) reviewEnds(p pair, r reading) {
	apart := p.overlap == 0 && min(len(p.from.distinct), len(p.to.distinct)) > 1 && len(l.sample) > fewRows+1 // a star shares none either
	nodes := p.isKey(p.i) && p.to.numeric && !idHeading.MatchString(l.heading(p.j)) && roleNamed(l.heading(p.j)) == ignored
	if (apart || nodes) && !namesEnds(l.names) && !p.twinned() {
		l.doubt("columns %d and %d were read as the ends of links, though they share no label or the first is an id of the rows: if they are the ends, confirm with {--columns} %s", p.i+1, p.j+1, r)
	}
	unlike := func(cell string) bool { // the labels of so few links
		x, ok := anyTime(cell)
		return ok != p.from.numeric || x != math.Trunc(x) || x > float64(2*l.width) || strings.HasPrefix(cell, "{")
	}
	if l.names == nil && len(l.sample) > 1 && l.rows-count(l.header != nil) < l.width &&
		!slices.ContainsFunc(slices.Concat(l.sample[0].cells, l.sample[1].cells), unlike) {
		l.doubt("there are fewer rows than columns: if each column is a link, give a row for each link")
	}
}

// unexplained objects to a reading that gives most cells no role, unless headings
// or shared labels vouch for its ends.
func (l *edgeList) unexplained(r reading) error {
	cells, roles := 0, len(filter(r, func(x role) bool { return x != ignored }))
	for _, row := range l.sample {
		cells += len(row.cells)
	}
	p := l.pair(r.column(source), r.column(target))
	if cells <= 2*roles*len(l.sample) || l.names != nil || l.bipartite || p.overlap > 0 || p.star() && len(l.sample) > 1 {
		return nil
	}
	return settings.Errorf("as %s, most cells have no role and the two ends share no label: "+
		"give a row for each link, with only its ends and its time", r)
}

// reviewIgnored doubts a reading that leaves out a column which seems to matter.
func (l *edgeList) reviewIgnored(r reading) {
	when, from, to := r.column(instant), l.profile(r.column(source)), l.profile(r.column(target))
	for at, x := range r[:min(len(r), leadingColumns)] {
		switch p := l.profile(at); {
		case x != ignored:
		case when >= 0 && roleNamed(l.heading(at)) == instant && p.rising && l.profile(when).top <= 24*60*60 && !slices.IsSorted(l.profile(when).values):
			l.doubt("the time starts again as %s rises, which was ignored: join the two into one column", Quote(l.header[at]))
		case when >= 0 && calendarUnit.MatchString(l.heading(at)) && p.repeats(l.profile(when), l.profile(when), true) > 0:
			l.doubt("rows of one time differ in %s, which was ignored: if it is part of the time, join the columns into one", Quote(l.header[at]))
		case p.numeric:
		case l.header == nil && at < when && isTime("1 "+p.cells[0]+" 2000"):
			l.doubt("%s in column %d was ignored, and looks like part of a date: if it is, put the dates in quotes", Quote(p.cells[0]), at+1)
		case l.header == nil && !r.has(instant, start) && !strings.HasPrefix(p.cells[0], "{") && p.recurrence(from, to) >= oftenRepeated:
			l.doubt("links recur with other text in column %d, such as %s, which was ignored: if it is a time, name it with {--columns}; if it is part of a label, use quotes",
				at+1, Quote(p.cells[0]))
			return
		}
	}
}

// isOverfull reports whether a row's cells may have shifted: by a separator in
// a label or a number, or because two rows ran together. Free text at the end
// of a row shifts nothing, and a pair may be the only one to have a weight.
func (l *edgeList) isOverfull(r row) bool {
	columns := cmp.Or(len(l.header), max(l.width, usualColumns-1))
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
