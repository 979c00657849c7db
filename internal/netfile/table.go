package netfile

import (
	"fmt"
	"regexp"
	"strings"
)

const (
	sampleRows     = 1 << 16 // how many of the first rows decide the reading
	spreadRows     = 1 << 14 // and how many of the rest, since the first may all be of one time
	sampleCells    = 1 << 19 // how many cells either may have
	layoutRows     = 300     // how many rows decide the separator, and which columns hold numbers
	leadingColumns = 16      // how many columns are searched for the ends, a time or an event
	topLines       = 1000    // how many lines are searched for comments that describe the data
	titleRows      = 30      // how many rows may stand above the data

	// The weights of the rules.
	fewRows                    = 4             // fewer show a pattern by chance
	manyRows                   = 20            // among more, a trace would have some link twice
	strayRows                  = 100           // one row in so many may be out of order
	nearlyAll                  = 0.9           // the share of a column that makes it one of Unix times, or of events
	tick                       = 5             // a clock that samples counts in multiples of this
	nobody                     = -1            // the only negative number that is usual among labels
	clearly                    = 2             // the factor by which one pair of columns has to beat another
	strongOverlap              = 0.5           // the share of common labels that shows two columns to be ends
	manyLoops, classLoops      = 0.05, 1.0 / 3 // the ends of links agree less often, and their classes more often
	oftenRepeated              = 0.2           // the share of recurring links that parallel links hardly explain
	surelyStarts, likelyStarts = 0.5, 0.2      // starts reach over so much of a trace's period, whereas weights stay small
)

// A rule is a test with a name.
type rule[Test any] struct {
	name string
	test Test
}

// A table is a sample of a file's rows, sorted into its parts.
type table struct {
	splitter
	text     string
	unclear  error // why the separator is only a fallback
	rows     int   // in the file
	comments []row // those among the first lines
	titles   []row
	numeric  []bool   // for each column, whether most later rows have a number or a date in it
	header   []string // nil if there is none
	names    []string // the header's headings, or nil if they say nothing
	lead     int      // the first column that is not the rows' own names
	sample   []row
	lonely   string // the doubt about a first row that may or may not be a link
	counts   announced
	profiles map[int]*profile
}

// readTable reads a file that bears no mark, as an edge list unless it has another shape.
func (b *builder) readTable(text string) {
	t := b.newTable(text)
	if !b.admits(t, foreign) {
		return
	}
	format := b.options.Format
	bannered := t.isMatrixMarket() || t.findComment(konectKind) != nil
	free := format == "" && b.options.Columns == "" && !bannered
	switch {
	case format == "matrix", free && !hasListBanner(text) && t.matrix().evident && (t.width > 2 || !t.listsNeighbours()):
		b.readMatrix(t)
	case (free || format == "adjlist") && (hasListBanner(text) || t.listsNeighbours()):
		b.readAdjacencyLists(t)
	case !bannered && (!b.admits(t, shapes) || !b.object(t.takeCounts())):
	case format == "adjlist":
		b.readAdjacencyLists(t)
	case b.options.Columns == "" && !bannered && t.isUneven() && !b.object(errUneven):
	case free && t.unclear != nil && t.width > 1:
		b.fail(t.unclear)
	default:
		b.fail((&edgeList{builder: b, table: t}).read())
	}
}

func (b *builder) newTable(text string) *table {
	t := &table{text: text, profiles: map[int]*profile{}}
	top := take(records(text), layoutRows)
	if len(top) == 0 {
		b.fail(fmt.Errorf("the file has no rows of data: give %s", anyFormat))
	}
	t.splitter, t.unclear = newSplitter(top, b.options.Separator)
	t.comments = filter(take(lines(text, true), topLines), func(r row) bool { return isComment(r.text) })
	most := sampleCells / max(1, t.width)
	head := min(sampleRows, most)
	stride := 1 + (strings.Count(text, "\n")-head)/min(spreadRows, most)
	for r := range b.records(text) {
		if t.rows++; t.rows <= head || t.rows%max(1, stride) == 0 {
			r.cells = t.split(nil, r.text)
			t.sample = append(t.sample, r)
			b.spend(cellCost * (1 + len(r.cells)))
		}
	}
	return t
}

func (t *table) heading(at int) string { return row{cells: t.names}.cell(at) }

// findComment returns the submatches of the first comment that matches, or nil.
func (t *table) findComment(pattern *regexp.Regexp) []string {
	for _, r := range t.comments {
		if match := pattern.FindStringSubmatch(r.text); match != nil {
			return match
		}
	}
	return nil
}
