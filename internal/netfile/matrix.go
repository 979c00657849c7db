package netfile

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
)

// A matrix is where an adjacency matrix stands in a table.
type matrix struct {
	size     int
	above    int      // the rows of titles and headings
	labelled int      // 1 if each row starts with its label
	header   []string // the columns' labels, or nil
	directed bool     // not symmetric
	evident  bool     // the table could hardly be anything else
}

var noEntry = regexp.MustCompile(`(?i)^(nan?|null|none|inf|false|[-.]?)$`)

// entry reports whether a cell of a matrix stands for a link.
func entry(cell string) (linked, ok bool) {
	if x, ok := number(cell); ok {
		return x != 0, true
	}
	linked = cell == "True" || cell == "TRUE" || cell == "true"
	return linked, linked || noEntry.MatchString(cell)
}

// matrix finds the square in a table, without labels on its rows or else with
// them. If there is none, its size is 0.
func (t *table) matrix() (best matrix) {
	width := 0
	for i, r := range t.sample[:min(len(t.sample), layoutRows)] {
		if i < titleRows && len(r.cells) > maxColumns {
			r.cells = t.separator.splitUpTo(nil, r.text, maxNodes)
		}
		width = max(width, len(r.cells))
	}
	for labelled := range 2 {
		m := matrix{size: width - labelled, above: t.rows - width + labelled, labelled: labelled}
		if m.size > 0 && m.above >= 0 && m.above < titleRows && t.fits(&m) && (best.size == 0 || m.evident && !best.evident) {
			best = m
		}
	}
	return best
}

// fits looks at the matrix's top left corner, and sets its header and evidence:
// the same labels on both sides, a diagonal of zeros, only zeros and ones, or
// symmetry in more columns than an edge list usually has.
func (t *table) fits(m *matrix) bool {
	corner := t.sample[m.above:min(len(t.sample), m.above+maxColumns-1)]
	if m.above > 0 && !t.headsMatrix(m) {
		return false
	}
	hollow, bits, same := true, true, m.header != nil
	labels := map[string]bool{}
	for i, r := range corner {
		if t.separator.spaced() && i == 0 && len(r.cells) < min(maxColumns, m.size+m.labelled) {
			return false
		}
		labels[r.cell(0)], same = true, same && slices.Contains(m.header, r.cell(0))
		for j := range corner {
			cell := r.cell(j + m.labelled)
			linked, ok := entry(cell)
			if !ok || r.cell(0) == "" {
				return false
			}
			hollow, bits = hollow && (i != j || !linked), bits && (!linked || plainLabel(cell) == "1" || !isNumber(cell))
			m.directed = m.directed || cell != corner[j].cell(i+m.labelled)
		}
	}
	square := m.size > 2 && (hollow || bits) || m.size > usualColumns && !m.directed
	if m.evident = square; m.labelled == 1 && m.header != nil {
		m.evident = m.size > 1 && same && !isNumber(t.sample[m.above-1].cell(0)) || square && (same || !m.directed || m.size > usualColumns && madeUp(m.header))
	}
	return (m.labelled == 0 || len(labels) == len(corner)) && len(slices.Compact(slices.Sorted(slices.Values(m.header)))) == len(m.header)
}

// headsMatrix sets the header, and reports whether the rows above could be a matrix's.
func (t *table) headsMatrix(m *matrix) bool {
	cells := t.separator.splitUpTo(nil, t.sample[m.above-1].text, maxNodes)
	if len(cells) >= m.size {
		m.header = cells[len(cells)-m.size:]
	}
	return (m.size > usualColumns || !namesEnds(cells)) && (m.above == 1 || !isNumber(t.sample[0].cell(0)))
}

// usualColumns are those of i, j, w and t.
const usualColumns = 4

func (b *builder) readMatrix(t *table) {
	b.Format = "adjacency matrix"
	m := t.matrix()
	if m.size == 0 {
		b.fail(errors.New("the rows do not make a square of numbers: give a row and a column for each node, with or without their labels"))
		return
	}
	if titles := m.above - count(m.header != nil); titles > 0 {
		b.note("rows skipped above the data: %v", tally{titles, t.sample[0]})
	}
	rows := slices.Collect(records(t.text))[m.above:]
	labels := make([]string, m.size)
	for i, r := range rows {
		if labels[i] = strconv.Itoa(i); m.labelled == 1 {
			labels[i], _ = t.separator.cut(r.text)
		}
	}
	// Headings label the rows too, unless those have the same labels in their own order.
	columns := labels
	if m.header != nil && (m.labelled == 0 || !madeUp(m.header)) {
		if columns = m.header; !slices.Equal(slices.Sorted(slices.Values(columns)), slices.Sorted(slices.Values(labels))) {
			labels = columns
		}
	}
	for i, r := range rows {
		cells := t.separator.splitUpTo(nil, r.text, m.size+1)[m.labelled:]
		if len(cells) > m.size || len(cells) < m.size && t.separator.spaced() {
			b.refuse(r.line, "%s does not have %d entries like the other rows: correct it", Quote(r.text), m.size)
			return
		}
		u := b.node(plainLabel(labels[i]))
		for j, cell := range cells {
			if linked, ok := entry(cell); !ok {
				b.refuse(r.line, "%s is not an entry of a matrix: write a number, which is 0 for no link", Quote(cell))
			} else if linked {
				b.add(link(u, b.node(plainLabel(columns[j])), OneWay))
			}
		}
	}
	if len(b.Nodes) < m.size {
		b.fail(errors.New("two rows of the matrix have the same label: tell them apart"))
	}
	b.Directed = m.directed
}
