package netfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file undoes what pandas and R add to a table that they write: a first
// column of row names, and made-up headings such as 0,1,2 and V1,V2,V3.

var madeUpHeading = regexp.MustCompile(`(?i)^(V|X|Var|Column_? ?)?(\d+)$`)

// madeUp reports whether the cells number the columns, and do nothing else.
func madeUp(cells []string) bool {
	for at, cell := range cells {
		m := madeUpHeading.FindStringSubmatch(cell)
		if m == nil || m[2] != strconv.Itoa(at+count(m[1] != "")) {
			return false
		}
	}
	return len(cells) > 1
}

// skipMadeUpHeader takes a row of made-up headings off the sample. Since 0,1,2
// and V1,V2 could be links, they have to be out of place among the other rows.
func (t *table) skipMadeUpHeader() {
	top, rest := t.sample[0], t.sample[1:]
	indexed := top.cell(0) == "" && len(top.cells) > 0
	if len(rest) == 0 || !madeUp(top.cells[count(indexed):]) {
		return
	}
	leading := top.cells[:min(len(top.cells), leadingColumns)]
	switch stem := strings.TrimRight(top.cells[0], digits); {
	case indexed || stem != "" && standApart(leading, stem+"3", rest):
		t.header, t.sample = top.cells, rest
	case stem != "" || len(top.cells) != t.width:
	case len(rest) > manyRows && standApart(leading, strconv.Itoa(t.width), rest) || holdTimes(rest, len(leading)):
		t.titles, t.sample = append(t.titles, top), rest
	}
}

// standApart reports whether the rows lack two of the cells, and also next, the
// label that a network numbered in that way would go on with.
func standApart(cells []string, next string, rows []row) bool {
	absent := func(cell string) bool {
		return !slices.ContainsFunc(rows, func(r row) bool { return slices.Contains(r.cells, cell) })
	}
	strangers := 0
	for _, cell := range cells {
		strangers += count(absent(cell))
	}
	return strangers > 1 && absent(next)
}

// holdTimes reports whether one of the first columns has times that its own
// number could not be among.
func holdTimes(rows []row, columns int) bool {
	for at := range columns {
		if p := newProfile(rows, at); p.clock() || at > 1 && p.ticking && len(p.distinct) > manyRows {
			return true
		}
	}
	return false
}

// numbersItsRows reports whether the first column counts the rows from 0 or 1.
func (t *table) numbersItsRows() bool {
	base, err := strconv.Atoi(t.sample[0].cell(0))
	for i, r := range t.sample {
		if r.cell(0) != strconv.Itoa(base+i) {
			return false
		}
	}
	return err == nil && base <= 1 && len(t.sample) > 1
}

// namesItsRows reports whether the first column could be what is left of row
// numbers after rows were dropped or sorted.
func (t *table) namesItsRows() bool {
	p := t.profile(0)
	return p.numeric && !p.measures() && len(p.distinct) == len(t.sample)
}

// headRowNames mends R's header, which has no cell above the row names. R
// quotes those even though they are numbers.
func (t *table) headRowNames() {
	if len(t.header) == t.width-1 && (t.numbersItsRows() || t.sample[0].text[0] == '"' && t.namesItsRows()) {
		t.header = slices.Insert(t.header, 0, "")
	}
}

// bare returns the table without row names and made-up headings, which could
// only mislead a guess, and a reading of the columns that it has left out.
func (t *table) bare() (*table, reading) {
	skip := count(t.width > 2 && len(t.header) > 0 && t.header[0] == "" && t.namesItsRows())
	bare := *t
	if bare.header = t.header[skip:]; madeUp(bare.header) {
		bare.header = nil
	}
	if skip > 0 {
		bare.width, bare.sample, bare.profiles = t.width-1, slices.Clone(t.sample), map[int]*profile{}
		for i, r := range t.sample {
			bare.sample[i].cells = r.cells[min(1, len(r.cells)):]
		}
	}
	return &bare, blankReading(skip)
}
