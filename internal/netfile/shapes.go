package netfile

import (
	"slices"
	"strings"

	"github.com/headcount-adn/headcount/internal/settings"
)

// What to give in place of a file that is refused.
const (
	anyFormat = "an edge list, or a format such as GraphML, GEXF or DOT"
	contacts  = "the contacts between the nodes, as rows of time, node and node"
)

// A shape is a kind of table that would otherwise pass for a garbled edge list.
type shape struct {
	name, remedy string
	holds        func(t *table) bool
}

// foreign lists the files that bear the mark of something which is not read.
var foreign = []shape{
	{"an ns-2 movement trace, which has positions and no links", contacts, bears(`\$node_\(\d+\) +set`)},
	{"a GPS log, which has positions and no links", contacts, bears(`(?m)^\$G[PN][A-Z]{3},|^Geolife trajectory|\A.*[;,\t]"?POINT ?\(`)},
	{"a list of ONE message events, which has no links", "the connection events, such as \"10.5 CONN 1 2 up\"",
		bears(`(?m)^[\d.]+[\t ,;]+C[\t ,;]+\pL+\d+([\t ,;]+\w+){3}.*\n[\d.]+[\t ,;]+(C|S|DE|A|DR|R)\b`)},
	{"a ONE report of messages, which has no links", "the connectivity report, with rows such as \"10.5 CONN 1 2 up\"", bears(`(?m)^# time +ID +size .*fromHost`)},
	{"an ns-2 log of packets, which has no links", contacts, bears(`(?m)^[srfD] +[\d.]+ +_\d+_ +(AGT|RTR|MAC) `)},
	{"a program's log, which has no links", anyFormat, bears(`^(\S*\d[-:/]\d\S* +)+\[?(DEBUG|INFO|WARN|WARNING|ERROR)\b`)},
	{"GDF", anyFormat, bears(`(?im)^(node|edge)def>`)},
	{"TGF", anyFormat, bears(`^(\d+( +\D.*)?\n){2,}#\n\d+ \d+`)},
	{"LGL", anyFormat + ", or {--format} edges if its # lines are comments", (*table).isLGL},
	{"LEDA", anyFormat, bears(`(?m)^LEDA\.GRAPH$`)},
	{"UCINET DL", anyFormat, bears(`(?i)^dl[\s,]+(\w+\s*=|n\s+\d+\s+[a-z])`)},
	{"a multiline adjacency list", anyFormat, bears(`^(#.*\n)*(\S.* 0\n)*\S+ \d+\n[^\s#]+ \{|\n# GMT .*\n(.*\n)+\S.* \{.*\}`)},
	{"a Rocketfuel map", anyFormat, bears(`(?m)^\d+ @\S.* -> +[<{]`)},
	{"sparse6 or digraph6", "graph6", bears(`^(>>(sparse|digraph)6<<|[:&][?-~]+(\n|$))`)},
	{"DIMACS", anyFormat, bears(`(?m)^p +(edge|col|sp) +\d+ +\d+\s*$`)},
	{"a gSpan graph", anyFormat, bears(`^t [#\d].*\nv [01] `)},
	{"an ION contact plan", anyFormat, bears(`(?m)^a +contact +\+\d+ +\+\d+ `)},
	{"a web server's error message", anyFormat, bears(`^4\d\d: [A-Za-z ]+$`)},
	{"a Git LFS pointer", "the file that it points to", bears(`^version https://git-lfs`)},
}

// shapes are looked for in a table that is neither a matrix nor adjacency lists.
var shapes = []shape{
	{"a BonnMotion movement trace, which has positions and no links", contacts, // rows of "time x y time x y"
		bears(`^0\.0\s+-?\d+\.\d*[1-9]\d*( -?\d+\.\d+\S*){4}.*\n0\.0\s`)},
	{"in several sections of different shapes, as BRITE's and ndnSIM's are",
		"one table with a row for each link, and link a node that has none to itself", (*table).hasSections},
	{"a few long rows, as if each link were a column", "a row for each link", (*table).liesAcross},
	{"a matrix of zeros and ones, but not one of a network's nodes against themselves",
		"a row for each link, or {--format} edges if it has that", (*table).holdsBits},
}

func bears(pattern string) func(*table) bool {
	marked := opens(pattern)
	return func(t *table) bool { return marked(t.text) }
}

// admits objects to a table that has one of the shapes, and reports whether to go on.
func (b *builder) admits(t *table, shapes []shape) bool {
	for _, s := range shapes {
		if b.err == nil && s.holds(t) {
			return b.object(settings.Errorf("the file is %s: give %v", s.name, settings.Marked(s.remedy)))
		}
	}
	return b.err == nil
}

// object refuses the file for the reason, if there is one, and reports whether to go
// on. An option overrules it, but a doubt remains, so that no advice to give that
// option can lead to a silent misreading.
func (b *builder) object(reason error) bool {
	if b.options.Format == "" && b.options.Columns == "" {
		b.fail(reason)
	} else if reason != nil {
		b.doubt("the file was read as told, but may be misread: %v", reason)
	}
	return b.err == nil
}

// hasSections looks for a list of nodes above the links, or below them.
func (t *table) hasSections() bool {
	backward := slices.Clone(t.sample[count(!isTime(t.sample[0].cell(0))):]) // without any header
	slices.Reverse(backward)
	return declaresNodes(t.sample) || declaresNodes(backward)
}

// declaresNodes cuts the rows where a first cell comes again, as it does in the first link after a list
// of nodes. The rows before are no links, and those after join their first cells, perhaps after an id.
func declaresNodes(rows []row) bool {
	ids := map[string]int{}
	for _, r := range rows {
		if ids[plainLabel(r.cell(0))] > 0 {
			break
		}
		ids[plainLabel(r.cell(0))]++
	}
	nodes, links := rows[:len(ids)], rows[len(ids):]
	ends := labelsIn(links, 0, 1)
	declared := func() bool { return len(ends) > 2 && common(ends, ids) == len(ends) }
	if !declared() {
		ends = labelsIn(links, 1, 2)
	}
	if !declared() {
		return false
	}
	shape := func(r row) int { return 2*len(r.cells) + count(isNumber(r.cell(1))) }
	shapes := map[int]bool{}
	for _, r := range links {
		shapes[shape(r)] = true
	}
	last, second := nodes[len(nodes)-1], labelsIn(nodes, 1)
	headed := !isTime(last.cell(0)) && ends[last.cell(0)] == 0 && !shapes[shape(last)]
	alike := slices.ContainsFunc(nodes, func(r row) bool { return ends[r.cell(0)] > 0 && shapes[shape(r)] })
	// Rows of "id x y" have the shape of weighted links, but their values seldom repeat.
	placed := len(nodes) > fewRows && isNumber(last.cell(1)) &&
		share(len(labelsIn(nodes, 1, 2)), 2*len(nodes)) >= nearlyAll
	return headed || clearly*common(ids, second) < len(second) && (!alike || placed)
}

// isLGL looks for lines such as "# ann", each followed by that node's neighbours.
// Unlike comments, they name nodes, and a neighbour has at most a weight beside it.
func (t *table) isLGL() bool {
	heads, neighbours, block := map[string]bool{}, map[string]bool{}, map[string]bool{}
	numbered, named := true, true
	for _, line := range take(strings.Lines(t.text), sampleRows) {
		switch words := strings.Fields(line[:min(len(line), 1<<10)]); {
		case len(words) == 0:
		case len(words) == 2 && words[0] == "#":
			heads[words[1]], block, numbered = true, map[string]bool{}, numbered && isDigits(words[1])
		case len(heads) == 0 || len(words) > 2 || block[words[0]] || len(words) == 2 && !isNumber(words[1]):
			return false
		default:
			neighbours[words[0]], block[words[0]] = true, true
			named = named && len(words) == 2 && !isNumber(words[0])
		}
	}
	return len(neighbours) > 0 && (len(heads) > 1 && (named || common(heads, neighbours) > 0) || numbered && heads["0"])
}

// liesAcross looks for two rows of link ends, with perhaps one of weights or of headings.
func (t *table) liesAcross() bool {
	last := t.sample[len(t.sample)-1].cells
	if len(last) <= usualColumns || t.rows > 2+count(len(last) > 2*usualColumns) || namesEnds(t.sample[0].cells) {
		return false
	}
	return wholeNumbers(last[1:]) != nil || !slices.ContainsFunc(last, isTime)
}

// all reports whether the test holds for the first rows, past any header.
func (t *table) all(test func(row) bool) bool {
	rows := t.sample[1:min(len(t.sample), layoutRows)]
	return len(rows) > 0 && len(filter(rows, test)) == len(rows)
}

// holdsBits allows for labels before the bits, and in a larger table with
// headings for totals in the last row and column.
func (t *table) holdsBits() bool {
	top, last := t.sample[0], t.sample[len(t.sample)-1].line
	totals := count(t.width > usualColumns && len(t.sample) > fewRows && !isNumber(top.cell(0)) && !namesEnds(top.cells))
	return t.width >= usualColumns && len(t.sample) > 2 && t.all(func(r row) bool {
		return totals > 0 && r.line == last ||
			len(r.cells) >= usualColumns && !slices.ContainsFunc(r.cells[1:len(r.cells)-totals], func(c string) bool { return plainLabel(c) != "0" && plainLabel(c) != "1" })
	})
}

// refuseNodes names the tables whose rows describe nodes, given the pairs of
// columns that are left as the ends of links.
func (t *table) refuseNodes(pairs []pair) error {
	// A star of names shares no label, but has neither a time nor a node for each row.
	star := len(pairs) == 1 && t.names == nil && pairs[0].hub() && !pairs[0].from.numeric && !pairs[0].to.numeric
	if star || slices.ContainsFunc(pairs, pair.evident) {
		return nil
	}
	shared := slices.ContainsFunc(pairs, func(p pair) bool { return p.overlap > 0 })
	first, second := t.profile(t.lead), t.profile(t.lead+1)
	// A trace of positions has a row for most nodes at most times.
	grid := len(first.distinct) * len(second.distinct) * count(min(len(first.distinct), len(second.distinct)) > 1)
	measured := t.holdsCoordinates() && (!shared || pairs[0].loops > 0 && 0 < grid && grid <= clearly*len(t.sample))
	counted := t.width-t.lead >= usualColumns && grid == len(t.sample) && t.profile(t.lead+2).numeric && t.profile(t.lead+3).numeric && t.profile(t.lead+2).repeats(first, second, true) == 0
	switch {
	case measured || counted:
		return settings.Errorf("the file has positions and no links: give %s, or {--columns} if it has links after all", contacts)
	case len(pairs) == 0 && (slices.Contains(t.names, "message") || slices.Contains(t.names, "text")):
		return settings.Errorf("the file is a log of messages, which has no links: give a sender and a receiver in each row, or {--columns} if it has them")
	case !shared && t.listsNodes(pairs):
		return settings.Errorf("the file is a table of nodes, with a row for each and no links: give the table of edges, or {--columns} if it has links after all")
	}
	return nil
}

// listsNodes looks for a first column that differs in every row. It has to be
// headed as the nodes, or to have numbers beside names or beside categories.
func (t *table) listsNodes(pairs []pair) bool {
	key, p := t.profile(t.lead), append(slices.Clip(pairs), t.pair(t.lead, t.lead+1))[0]
	kinds := min(len(p.from.distinct), len(p.to.distinct))
	named := p.from.unique() && (kinds > 1 || len(pairs) == 0) && (nodeHeading.MatchString(t.heading(t.lead)) || p.from.numeric != p.to.numeric)
	classed := p.i > t.lead && !p.to.numeric && !key.ticking && kinds > 1 && kinds < fewRows && len(t.sample) > fewRows
	return key.unique() && !key.clock() && !key.fraction && !p.twinned() && (named || classed)
}

// holdsCoordinates looks for two columns that are headed so, or else that hold
// fractions and are not the start and the end of a contact.
func (t *table) holdsCoordinates() bool {
	for at := range min(t.width-1, leadingColumns) {
		x, y := t.profile(at), t.profile(at+1)
		if x.numeric && y.numeric && coordinateHeading.MatchString(t.heading(at)) && coordinateHeading.MatchString(t.heading(at+1)) ||
			t.names == nil && x.fraction && y.fraction && !x.clock() && !y.clock() && (!x.precedes(y) || x.top < y.low) {
			return true
		}
	}
	return false
}
