package netfile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A table may say what it holds: in a first row of counts, or in the comments of
// KONECT, Matrix Market and SNAP.

// announced holds the counts that a table gives, or zeros.
type announced struct {
	row          row
	nodes, links int
}

func (a announced) contradicted() error {
	return lineError(a.row.line, "%s reads as counts of nodes and links, and the rows below are not just those links, "+
		"as in Inet, METIS, ns-3's RDMA topologies or Matrix Market without its banner: "+
		"give a row for each link and nothing else, and link a node that has none to itself", Quote(a.row.text))
}

// wholeNumbers returns nil unless every cell is one.
func wholeNumbers(cells []string) (numbers []int) {
	for _, cell := range cells {
		n, err := strconv.Atoi(cell)
		if err != nil || n < 0 {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}

// takeCounts takes a first row of counts off the sample, if its last number is that
// of the links. The number of nodes can be checked only once all rows are read.
func (t *table) takeCounts() error {
	at := slices.IndexFunc(t.sample, func(r row) bool { return len(r.cells) == t.width || isDigits(r.text[:1]) })
	if at < 0 || at > titleRows || len(t.sample) < at+3 || namesEnds(t.sample[at+1].cells) {
		return nil
	}
	top, rest, rows := t.sample[at], t.sample[at+1:], t.rows-at-1
	if len(top.cells) != t.width {
		top.cells = loose.split(nil, top.text)
	}
	sizes := wholeNumbers(top.cells)
	if len(sizes) == 0 || len(sizes) > usualColumns {
		return nil
	}
	found := announced{top, sizes[0], sizes[len(sizes)-1]}
	doubt := func() {
		t.lonely = fmt.Sprintf("line %d, %s, could be a link or the counts of nodes and links: remove it if it "+
			"is the counts, or else put a header such as source,target above it", top.line, Quote(top.text))
	}
	switch {
	case rows == found.nodes && listsByLine(rest, append(sizes, 0, 0, 0)):
		return found.contradicted()
	case len(sizes) == 1 && found.links == rows:
		found.nodes = 0
		if linked := len(labelsIn(rest, 0, 1)); linked < rows && rows < 2*linked && !exceeds(rest, 0, rows) {
			t.lonely = fmt.Sprintf("line %d was read as the count of links: if it counts the nodes, "+
				"link those that have no links to themselves", top.line)
		}
	case len(sizes) == 1:
		found.links = 0
	case t.countsOtherRows(sizes, rest, rows):
		return found.contradicted()
	case found.links != rows || len(sizes) == usualColumns || len(sizes) == t.width && !within(rest, sizes):
		if n, m := min(sizes[0], sizes[1]), max(sizes[0], sizes[1]); m > n+fewRows && countsLinks(n, m, rest, rows) {
			return found.contradicted()
		} else if countsLinks(n, m, rest, rows) || countsLinks(m, n, rest, rows) {
			doubt()
		}
		return nil
	case len(sizes) == t.width && sizes[0] != sizes[1] && labelsIn(rest, 0, 1)[top.cell(1)] > 0:
		doubt()
		if slices.Contains(top.cells[:2], rest[0].cell(0)) { // the next row goes on from it
			return nil
		}
	}
	t.counts, t.titles, t.sample = found, t.sample[:at+1:at+1], rest
	return nil
}

// countsLinks reports whether the rows hold m links among just n nodes. They may
// have each link both ways, one row more, or first a row for each node.
func countsLinks(n, m int, sample []row, rows int) bool {
	if rows == n+m {
		sample, rows = sample[min(n, len(sample)):], m
	}
	return n > 2 && m >= n-1 && (rows == m || rows == m+1 || rows == 2*m) && !exceeds(sample, 0, n) &&
		(len(labelsIn(sample, 0, 1)) == n || len(sample) < rows)
}

// within reports whether the first two columns keep to the sizes of a network or of a matrix.
func within(rows []row, sizes []int) bool {
	columns := sizes[count(len(sizes) > 2)] // a matrix gives those second
	return !exceeds(rows, 0, sizes[0]) && !exceeds(rows, 1, columns)
}

func exceeds(rows []row, column, size int) bool {
	return slices.ContainsFunc(rows, func(r row) bool {
		x, _ := anyTime(r.cell(column))
		return x > float64(size)
	})
}

// countsOtherRows reports whether the sizes are no link, and count something else than a list of links.
func (t *table) countsOtherRows(sizes []int, rest []row, rows int) bool {
	n, second, m := sizes[0], sizes[1], sizes[len(sizes)-1]
	alone := !slices.ContainsFunc(rest, func(r row) bool { return len(r.cells) == len(sizes) })
	switch {
	case n <= 2 || second == 0 || 2*max(second, m) < n || exceeds(rest, 0, n): // too few of either, or more nodes
		return false
	case rows == m: // a matrix that is not square has two sets of nodes
		return len(sizes) == 3 && second != n && (alone || second > n) && within(rest, sizes)
	case rows == m+1 && len(sizes) == 3 && t.width > 3, // a row of switches comes first
		rows == n+m && len(sizes) == 2 && len(labelsIn(rest[:min(n, len(rest))], 0)) == n: // or one for each node
		return true
	}
	cutShort := n+1 < m && m <= n*n && (len(sizes) == 2 || second == n) && len(labelsIn(rest, 0, 1)) == n
	return alone || t.isUneven() || cutShort && within(rest, sizes)
}

// listsByLine reports whether row k lists the neighbours of node k, as in METIS. There the
// digits of a third size say if nodes have sizes, if they have weights, and if links do.
func listsByLine(rows []row, sizes []int) bool {
	first, step := sizes[2]/100+sizes[2]/10%10*min(max(1, sizes[3]), maxColumns), 1+sizes[2]%10
	lists := map[string][]string{}
	for k, r := range rows[:min(len(rows), layoutRows)] {
		node := strconv.Itoa(k + 1)
		for at := first; at < len(r.cells); at += step {
			lists[node] = append(lists[node], r.cells[at])
		}
	}
	named, known, mutual := mentions(lists)
	return known > 2 && mutual == known && (known == named || len(rows) > layoutRows)
}

var (
	konectKind   = regexp.MustCompile(`(?i)^"?%\s*(sym|asym|bip)\b[\s,;]*(\w*)`)
	konectCounts = regexp.MustCompile(`^"?%\s*(\d+)[\s,;]+\d+[\s,;]+\d+\W*$`)
)

// konect recognises the comments that open a KONECT file, which Network
// Repository often keeps. They fix the columns as i j [w [t]].
func (l *edgeList) konect() (guess, bool) {
	kind := l.findComment(konectKind)
	if kind == nil {
		return guess{}, false
	}
	l.Format, l.bipartite = "KONECT edge list", strings.EqualFold(kind[1], "bip")
	l.direction = arcIf(strings.EqualFold(kind[1], "asym"))
	if counts := l.findComment(konectCounts); counts != nil {
		l.counts.links, _ = strconv.Atoi(counts[1]) // a count that overflows will not match either
	}
	r := blankReading(l.width).with(0, source, target, weight, instant)
	switch {
	case l.width == 3 && (l.profile(2).clock() || l.profile(2).rising && l.profile(2).recurrence(l.profile(0), l.profile(1)) >= oftenRepeated):
		r[2] = instant
	case l.width > 3 && kind[2] == "dynamic":
		r[2] = change
	}
	return guess{reading: r, reason: "KONECT's order"}, true
}

// Network Repository writes the banner with one percent sign.
var matrixBanner = regexp.MustCompile(`(?i)^%+\s*MatrixMarket\s+matrix\s+(\w+)(.*(?:symmetric|hermitian))?`)

// A matrix that has lost its line of sizes is an ordinary edge list.
func (t *table) isMatrixMarket() bool {
	banner := t.findComment(matrixBanner)
	return banner != nil && (banner[1] != "coordinate" || len(t.sample[0].cells) != 2)
}

// matrixMarket takes the line of sizes off a sparse matrix. The sizes declare
// the nodes, linked or not, and a matrix that is not square is bipartite.
func (l *edgeList) matrixMarket() (guess, error) {
	l.Format = "Matrix Market edge list"
	top := l.sample[0]
	sizes := wholeNumbers(loose.split(nil, top.text))
	if len(sizes) != 3 || len(l.sample) == 1 {
		return guess{}, lineError(top.line, "%s is not \"rows columns entries\" followed by entries: save the matrix in coordinate format", Quote(top.text))
	}
	l.sample, l.bipartite, l.counts.links = l.sample[1:], sizes[0] != sizes[1], sizes[2]
	l.direction = arcIf(!l.bipartite && l.findComment(matrixBanner)[2] == "")
	l.width = max(2, len(l.sample[0].cells))
	for side, size := range sizes[:2] {
		l.numberNodes(sides[l.bipartite][side], 1, size)
	}
	return guess{reading: blankReading(l.width).with(0, source, target, weight), reason: "Matrix Market's order"}, nil
}
