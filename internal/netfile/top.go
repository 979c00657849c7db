package netfile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// headerRules are tried in order, once the titles are off the sample. Each gives
// nil if there is no such header.
var headerRules = []rule[func(*table) []string]{
	{"words stand above the numbers", (*table).lastTitle},
	{"a comment names the ends", (*table).commentedHeader},
	{"the first row stands apart", (*table).lonelyRow},
}

// skipTop moves the titles and the header out of the sample.
func (t *table) skipTop() error {
	if t.width > maxColumns {
		return lineError(t.sample[len(t.sample)/2].line, "more than the limit of %d columns: put each link on a line of its own", maxColumns)
	}
	rows, last := t.sample[:min(len(t.sample), layoutRows)], t.sample[len(t.sample)-1]
	for at := range t.width {
		t.numeric = append(t.numeric, newProfile(rows[len(rows)/2:], at).numeric)
	}
	if at := t.sureHeader(); at >= 0 {
		t.titles, t.header, t.sample = append(t.titles, t.sample[:at]...), t.sample[at].cells, t.sample[at+1:]
	}
	for len(t.sample) > 0 && len(t.titles) < titleRows && t.isTitle(t.sample[0]) {
		t.titles, t.sample = append(t.titles, t.sample[0]), t.sample[1:]
	}
	if len(t.sample) == 0 {
		return lineError(last.line, "no links follow %s: give a row for each link, such as \"ann bob\"", Quote(last.text))
	} else if t.width < 2 {
		return lineError(t.sample[0].line, "%s is not a link: name the mark between its ends with {--separator}, or give %s", Quote(t.sample[0].text), anyFormat)
	}
	t.comments = filter(t.comments, func(r row) bool { return r.line < t.sample[0].line })
	for _, rule := range headerRules {
		if t.header == nil {
			t.header = rule.test(t)
		}
	}
	t.findRowNames()
	return nil
}

// sureHeader returns the index of the row that names a link's ends or numbers the
// columns, or -1. It is never a title, whatever stands below it.
func (t *table) sureHeader() int {
	if t.hasMadeUpHeader() {
		return 0
	}
	for at, r := range t.sample[:min(len(t.sample), titleRows)] {
		if isTime(r.cell(0)) && len(r.cells) == t.width {
			break
		}
		ends := namedEnds(r.cells)
		if len(ends) == 0 || slices.ContainsFunc(r.cells, isTime) {
			continue
		}
		// Words above numbers are a header. Among words, "u v" may be a link,
		// and is one if it follows a link or its labels turn up again.
		i, j := r.cells[ends[0][0]], r.cells[ends[0][1]]
		linked := at > 0 && len(i) == 1 && !t.isTitle(t.sample[at-1]) || t.turnsUp(i, r) || t.turnsUp(j, r)
		if !linked || slices.Contains(t.numeric[:min(t.width, len(r.cells))], true) {
			return at
		}
	}
	return -1
}

// turnsUp reports whether a row that is unlike r has the label.
func (t *table) turnsUp(label string, r row) bool {
	return slices.ContainsFunc(t.sample, func(other row) bool { return other.text != r.text && slices.Contains(other.cells, label) })
}

// isTitle reports whether a row above the data is not data. A row that could be
// a damaged link is left to be reported.
func (t *table) isTitle(r row) bool {
	fits, misfits := 0, 0
	for at, cell := range r.cells[:min(len(r.cells), t.width)] {
		fits, misfits = fits+count(t.numeric[at] && isTime(cell)), misfits+count(t.numeric[at] && !isTime(cell))
	}
	switch {
	case misfits > max(1, fits):
		return true
	case isTime(r.cell(0)):
		return false
	case len(r.cells) == t.width:
		// Known labels under a header, or a missing value, show a link with a damaged weight.
		link := t.header != nil && r.cells[0] != "" && (t.turnsUp(r.cell(0), r) || t.turnsUp(r.cell(1), r))
		return misfits > 0 && fits == 0 && !link && (t.numeric[0] || !noValue.MatchString(r.cell(2)))
	}
	// A pair of names may lack its weight, or be the only one to have it.
	known := t.turnsUp(r.cell(0), r) || len(r.cells) == 2 && !isTime(r.cell(1)) && t.turnsUp(r.cell(1), r)
	return len(r.cells) < 2 || misfits > 0 || fits == 0 && !known
}

func (t *table) lastTitle() (header []string) {
	if last := len(t.titles) - 1; last >= 0 && !slices.ContainsFunc(t.titles[last].cells, isTime) {
		// The rows end early if their last cells are empty.
		if cells := t.titles[last].cells; len(cells) == t.width || len(cells) > t.width && !t.separator.spaced() {
			t.titles, header = t.titles[:last], cells
		}
	}
	return header
}

// commentedHeader finds a header such as SNAP's "# FromNodeId ToNodeId".
func (t *table) commentedHeader() []string {
	for _, r := range slices.Backward(t.comments) {
		comment := strings.TrimLeft(r.text[strings.IndexByte(r.text, ':')+1:], "#%/ \t")
		for _, s := range separators {
			if cells := s.split(nil, comment); len(cells) == t.width && namesEnds(cells) {
				return cells
			}
		}
	}
	return nil
}

// lonelyRow finds a header of unknown words above names. Read as a link it would
// stand apart from all others, in a network where no other link does.
func (t *table) lonelyRow() []string {
	const asLink = "line %d, %s, was read as a link, though it is unlike the others: if it is a header, start it with #"
	top, rest := t.sample[0], t.sample[1:]
	if t.numeric[0] && !isTime(top.cell(0)) && !t.turnsUp(top.cell(0), top) { // as in "nodes 12"
		t.lonely = fmt.Sprintf(asLink, top.line, Quote(top.text))
	}
	if slices.Contains(t.numeric, true) || len(rest) == 0 {
		return nil
	}
	seen := labelsIn(t.sample, 0, 1)
	apart := func(r row) bool { return seen[r.cell(0)] == 1 && seen[r.cell(1)] == 1 }
	if !apart(top) || slices.ContainsFunc(rest, apart) {
		return nil
	}
	// In a network of n1, n2, n3 and so on, "n1,n2" is a link like any other.
	a, b := top.cell(0), rest[0].cell(0)
	alike := strings.TrimRight(a, digits) == strings.TrimRight(b, digits) || len(a) == 1 && len(b) == 1
	if alike || len(rest) <= manyRows && twins(top.cells, endMarks, mayNameNodes) == nil {
		t.lonely = fmt.Sprintf(asLink, top.line, Quote(top.text))
		return nil
	}
	t.lonely = fmt.Sprintf("line %d, %s, was read as a header: if it is a link, put a header such as source,target above it", top.line, Quote(top.text))
	t.sample = rest
	return top.cells
}

// pandas and R add two things to a table that they write: made-up headings such
// as 0,1,2 and V1,V2,V3, and a first column of row names.

var madeUpHeading = regexp.MustCompile(`(?i)^(V|X|Var|Column_? ?)?(\d+)$`)

// madeUp reports whether the cells number the columns, and do nothing else.
func madeUp(cells []string) bool {
	for at, cell := range cells {
		if m := madeUpHeading.FindStringSubmatch(cell); m == nil || m[2] != strconv.Itoa(at+count(m[1] != "")) {
			return false
		}
	}
	return len(cells) > 1
}

// hasMadeUpHeader asks that 0,1,2 or V1,V2 be out of place, since they could be links.
func (t *table) hasMadeUpHeader() bool {
	top, rest := t.sample[0], t.sample[1:]
	indexed := top.cell(0) == "" && len(top.cells) > 0
	if len(rest) == 0 || !madeUp(top.cells[count(indexed):]) {
		return false
	}
	stem := strings.TrimRight(top.cells[0], digits)
	strangers, misfit := 0, false
	for at, cell := range top.cells[:min(len(top.cells), leadingColumns)] {
		p := newProfile(rest, at)
		strangers += count(!t.turnsUp(cell, top))
		misfit = misfit || p.clock() || at > 1 && p.ticking && len(p.distinct) > manyRows || at < 2 && !p.numeric && (!t.turnsUp(cell, top) || t.width > 2 && t.numeric[0])
	}
	// A network that is numbered in this way would go on to the next label.
	if stem != "" || indexed {
		return indexed || strangers > 1 && !t.turnsUp(stem+"3", top)
	}
	return len(top.cells) == t.width && (misfit || len(rest) > manyRows && strangers > 1 && !t.turnsUp(strconv.Itoa(t.width), top))
}

// findRowNames sets the headings, and the lead past any row names. Those are
// distinct whole numbers, under a blank heading or none. R quotes them.
func (t *table) findRowNames() {
	p, text := t.profile(0), t.sample[0].text
	distinct := t.width > 2 && p.numeric && !p.clock() && !p.fraction && p.unique()
	quoted := distinct && text[0] == '"' && (t.header != nil || t.profile(1).numeric && strings.Count(text, `"`) == 2)
	if len(t.header) == t.width-1 && (p.serial || quoted) {
		t.header = slices.Insert(t.header, 0, "")
	}
	t.lead = count(quoted && t.header == nil || distinct && len(t.header) > 0 && t.header[0] == "")
	if t.header != nil && !madeUp(t.header[t.lead:]) {
		t.names = headings(t.header)
	}
}
