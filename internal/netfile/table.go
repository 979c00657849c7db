package netfile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	sampleRows     = 1 << 16 // how many rows decide the reading
	layoutRows     = 300     // how many rows decide the separator, and which columns hold numbers
	leadingColumns = 16      // how many columns are searched for a time or an event
	topLines       = 1000    // how many lines are searched for comments that describe the data
	titleRows      = 30      // how many rows may stand above the data
)

// A table is the top of an edge list, sorted into its parts.
type table struct {
	splitter
	comments []row // those among the first lines
	titles   []row
	header   []string // nil if there is none
	sample   []row    // the first rows of data
	lonely   *row     // a first row that could be either the header or a link
	profiles map[int]*profile
}

func newTable(text string) (*table, error) {
	t := &table{sample: take(records(text), sampleRows), profiles: map[int]*profile{}}
	if len(t.sample) == 0 {
		return nil, fmt.Errorf("the file has no rows of data: give %s", formats)
	}
	t.splitter = newSplitter(t.sample)
	for i := range t.sample {
		t.sample[i].cells = t.split(nil, t.sample[i].text)
	}
	t.comments = slices.DeleteFunc(take(lines(text), topLines), func(r row) bool { return !isComment(r.text) })
	if t.width > maxColumns {
		return nil, lineError(t.sample[len(t.sample)/2].line, "more than the limit of %d columns: put each link on a line of its own", maxColumns)
	}
	return t, nil
}

// skipTop moves the titles and the header out of the sample.
func (t *table) skipTop() error {
	t.skipMadeUpHeader()
	numeric := t.numericColumns()
	top := t.sample[:min(len(t.sample), titleRows)]
	first := 0
	if at := t.namedHeader(top, numeric); at >= 0 && t.header == nil {
		t.titles, t.header, first = top[:at:at], top[at].cells, at+1
	}
	for ; first < len(top) && t.isTitle(top[first].cells, numeric); first++ {
		t.titles = append(t.titles, top[first])
	}
	if first == len(t.sample) {
		return lineError(top[first-1].line, "no links follow %s: give a row for each link, such as \"ann bob\"", Quote(top[first-1].text))
	}
	t.sample = t.sample[first:]
	t.comments = slices.DeleteFunc(t.comments, func(r row) bool { return r.line > t.sample[0].line })
	if last := len(t.titles) - 1; t.header == nil && last >= 0 && len(t.titles[last].cells) == t.width && !slices.ContainsFunc(t.titles[last].cells, isTime) {
		t.titles, t.header = t.titles[:last], t.titles[last].cells
	}
	if t.header == nil {
		t.header = t.commentedHeader()
	}
	if t.header == nil && !slices.Contains(numeric, true) {
		t.takeLonelyRow()
	}
	t.headRowNames()
	if t.width < 2 {
		return lineError(t.sample[0].line, "%s is not a link: give %s", Quote(t.sample[0].text), formats)
	}
	return nil
}

// namedHeader returns the index of the row that names a link's ends, or -1.
func (t *table) namedHeader(top []row, numeric []bool) int {
	for at, r := range top {
		if isTime(r.cell(0)) && len(r.cells) == t.width {
			break
		}
		i, j, ok := namedEnds(r.cells)
		if !ok || slices.ContainsFunc(r.cells, isTime) {
			continue
		}
		// Words above numbers are a header. Among words, "u v" may be a link,
		// and is one if it follows a link or its labels turn up again.
		above := slices.Contains(numeric[:min(len(numeric), len(r.cells))], true)
		follows := at > 0 && len(r.cells[i]) == 1 && !t.isTitle(top[at-1].cells, numeric)
		if above || !follows && !t.recurs(r.cells, i, j) {
			return at
		}
	}
	return -1
}

func (t *table) recurs(cells []string, i, j int) bool {
	return slices.ContainsFunc(t.sample, func(r row) bool {
		return !slices.Equal(r.cells, cells) && (slices.Contains(r.cells, cells[i]) || slices.Contains(r.cells, cells[j]))
	})
}

// takeLonelyRow finds a header of unknown words above names. Read as a link it
// would stand apart from all others, in a network where no other link does.
func (t *table) takeLonelyRow() {
	uses := map[string]int{}
	for _, r := range t.sample {
		uses[r.cell(0)]++
		uses[r.cell(1)]++
	}
	apart := func(r row) bool { return uses[r.cell(0)] == 1 && uses[r.cell(1)] == 1 }
	top, rest := t.sample[0], t.sample[1:]
	if len(rest) == 0 || !apart(top) || slices.ContainsFunc(rest, apart) {
		return
	}
	t.lonely = &top
	// In a network of n1, n2, n3 and so on, "n1,n2" is a link like any other.
	stem := func(r row) string { return strings.TrimRight(r.cell(0), digits) }
	pairs, _ := twins(top.cells)
	alike := stem(top) == stem(rest[0]) || len(top.cell(0)) == 1 && len(rest[0].cell(0)) == 1
	if !alike && (len(pairs) > 0 || len(rest) > manyRows) {
		t.header, t.sample = top.cells, rest
	}
}

// numericColumns tells which columns hold numbers or dates in most later rows.
func (t *table) numericColumns() []bool {
	rows := t.sample[:min(len(t.sample), layoutRows)]
	rows = rows[len(rows)/2:]
	numeric := make([]bool, t.width)
	for at := range numeric {
		times := 0
		for _, r := range rows {
			times += count(isTime(r.cell(at)))
		}
		numeric[at] = 2*times > len(rows)
	}
	return numeric
}

// isTitle reports whether cells, found above the data, are not data. A row that
// could be a damaged link is left to be reported.
func (t *table) isTitle(cells []string, numeric []bool) bool {
	if len(cells) == 0 {
		return true
	}
	fits, misfits := 0, 0
	for at, cell := range cells[:min(len(cells), len(numeric))] {
		switch {
		case !numeric[at]:
		case isTime(cell):
			fits++
		default:
			misfits++
		}
	}
	switch {
	case misfits > max(1, fits):
		return true
	case isTime(cells[0]):
		return false
	case len(cells) == t.width:
		return misfits > 0 && fits == 0
	case len(cells) == 1 || misfits > 0:
		return true
	default: // a pair of names may lack its weight, or be the only one to have it
		return fits == 0 && !t.namesNode(cells[0])
	}
}

func (t *table) namesNode(label string) bool {
	return slices.ContainsFunc(t.sample, func(r row) bool { return len(r.cells) == t.width && slices.Contains(r.cells, label) })
}

// findComment returns the submatches of the first comment that matches, or nil.
func (t *table) findComment(pattern *regexp.Regexp) []string {
	for _, r := range t.comments {
		if match := pattern.FindStringSubmatch(r.text); match != nil {
			return match
		}
	}
	return nil
}

// commentedHeader finds a header such as SNAP's "# FromNodeId ToNodeId".
func (t *table) commentedHeader() []string {
	for _, r := range slices.Backward(t.comments) {
		comment := strings.TrimLeft(r.text, "#%/ \t")
		if _, after, labelled := strings.Cut(comment, ":"); labelled {
			comment = after
		}
		for _, s := range separators {
			cells := s.split(nil, comment)
			if _, _, ok := namedEnds(cells); ok && len(cells) == t.width {
				return cells
			}
		}
	}
	return nil
}

// skipCounts drops a first row that gives the numbers of nodes and links.
func (t *table) skipCounts(text string) {
	top := t.sample[0]
	if len(t.sample) < 3 || t.header != nil || len(top.cells) > 3 || slices.ContainsFunc(top.cells, func(c string) bool { return !isDigits(c) }) {
		return
	}
	labels := map[string]bool{}
	for _, r := range t.sample[1:] {
		labels[r.cell(0)], labels[r.cell(1)] = true, true
	}
	last := top.cell(len(top.cells) - 1)
	if len(top.cells) == t.width && (labels[last] || t.width == 3 && top.cells[0] != top.cells[1]) {
		return
	}
	links := 0
	for r := range records(text) {
		if r.line > top.line {
			links++
		}
	}
	nodes := strconv.Itoa(len(labels))
	if last == strconv.Itoa(links) && (len(top.cells) != t.width || top.cells[0] == nodes) || len(top.cells) == 1 && last == nodes {
		t.titles, t.sample = append(t.titles, top), t.sample[1:]
	}
}

// refuseAdjacency recognises the matrices and neighbour lists whose first two
// columns would make a valid, and wrong, edge list.
func (t *table) refuseAdjacency() error {
	widths := map[int]bool{}
	bits, whole, diagonal := true, true, true
	offset := t.width - len(t.sample) // 1 if the rows are labelled
	for i, r := range t.sample {
		widths[len(r.cells)] = true
		diagonal = diagonal && plainLabel(r.cell(i+offset)) == "0"
		for at, cell := range r.cells {
			whole = whole && isDigits(cell)
			bits = bits && (at < offset || plainLabel(cell) == "0" || plainLabel(cell) == "1")
		}
	}
	switch {
	case (offset == 0 || offset == 1) && len(t.sample) > 2 && (bits || diagonal):
		return fmt.Errorf("the file looks like an adjacency matrix: give a row for each link, or --columns if it has that already")
	case whole && len(widths) > 2 && !slices.Contains([]int{2, 3, 4}, t.width) || whole && len(widths) > 3:
		return fmt.Errorf("the rows differ in length like lists of neighbours: give a row for each link, or --columns if the file has that already")
	}
	return nil
}
