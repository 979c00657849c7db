package cli

import (
	"slices"
	"strings"

	"github.com/rivo/uniseg"
	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount/internal/netfile/textfile"
)

const columnGap = 2

// A table is text in aligned columns, which is fitted to a width as it is printed.
type table struct{ blocks []block }

// A block is a run of rows that share their columns.
type block struct {
	rows [][]string
	// keys is 0 if the last cell of a row is prose, which may wrap. Otherwise the
	// cells are figures, and the first so many columns tell the rows apart.
	keys int
}

// row adds a line. One of a single cell is a paragraph, and one of none is blank.
// Both end the columns above them.
func (t *table) row(cells ...string) {
	if last := len(t.blocks) - 1; last < 0 || len(cells) < 2 || len(t.blocks[last].rows[0]) < 2 {
		t.blocks = append(t.blocks, block{})
	}
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = textfile.Printable(cell)
	}
	b := &t.blocks[len(t.blocks)-1]
	b.rows = append(b.rows, row)
}

// figures adds the headings of rows whose cells must not wrap. Columns that do
// not fit go on below, where the first keys columns are repeated.
func (t *table) figures(keys int, headings ...string) {
	t.row(headings...)
	t.blocks[len(t.blocks)-1].keys = keys
}

// print writes the table to stdout.
func (t *table) print(cmd *cobra.Command) error {
	return printText(cmd, t.fit(widthOf(cmd.OutOrStdout())))
}

func (t *table) fit(width int) string {
	var out strings.Builder
	for _, b := range t.blocks {
		for i, part := range b.split(width) {
			if i > 0 {
				out.WriteString("\n")
			}
			out.WriteString(part.fit(width))
		}
	}
	return out.String()
}

// widths returns the width of each column, with the gap after it. Prose at the
// end of a row widens no column.
func (b block) widths() (widths []int) {
	for _, row := range b.rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			if i < len(row)-1 || b.keys > 0 {
				widths[i] = max(widths[i], uniseg.StringWidth(cell)+columnGap)
			}
		}
	}
	return widths
}

// split divides the columns of figures among blocks that fit.
func (b block) split(width int) (parts []block) {
	widths := b.widths()
	if b.keys == 0 || len(widths) <= b.keys {
		return []block{b}
	}
	room := width + columnGap
	for _, key := range widths[:b.keys] {
		room -= key
	}
	for from := b.keys; from < len(widths); {
		to, used := from+1, widths[from]
		for ; to < len(widths) && used+widths[to] <= room; to++ {
			used += widths[to]
		}
		part := block{keys: b.keys}
		for _, row := range b.rows {
			row = append(slices.Clone(row), make([]string, len(widths)-len(row))...)
			part.rows = append(part.rows, slices.Concat(row[:b.keys], row[from:to]))
		}
		parts, from = append(parts, part), to
	}
	return parts
}

func (b block) fit(width int) string {
	var out strings.Builder
	widths := b.widths()
	for _, row := range b.rows {
		lead, last := "", ""
		for i, cell := range row {
			last = cell
			if i < len(row)-1 {
				lead += cell + strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell))
			}
		}
		switch indent := uniseg.StringWidth(lead); {
		case b.keys > 0:
			out.WriteString(strings.TrimRight(lead+last, " ") + "\n")
		case indent+leastWidth > width && indent+uniseg.StringWidth(last) > width:
			out.WriteString(strings.TrimRight(lead, " ") + "\n" + hang("  ", last, 2, width))
		default:
			out.WriteString(hang(lead, last, indent, width))
		}
	}
	return out.String()
}
