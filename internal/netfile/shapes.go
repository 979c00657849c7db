package netfile

import (
	"regexp"
	"slices"
	"strconv"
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
	{"a list of ONE message events, which has no links", "the connection events, such as \"10.5 CONN 1 2 up\"", (*table).isMessageLog},
	{"a ONE report of messages, which has no links", "the connectivity report, with rows such as \"10.5 CONN 1 2 up\"", bears(`(?m)^# time +ID +size .*fromHost`)},
	{"an ns-2 log of packets, which has no links", contacts, bears(`(?m)^[srfD] +[\d.]+ +_\d+_ +(AGT|RTR|MAC) `)},
	{"a program's log, which has no links", anyFormat, bears(`^(\S*\d[-:/]\d\S* +)+\[?(DEBUG|INFO|WARN|WARNING|ERROR)\b`)},
	{"GDF", anyFormat, bears(`(?im)^(node|edge)def>`)},
	{"TGF", anyFormat, (*table).isTGF},
	{"LGL", anyFormat + ", or {--format} edges if its # lines are comments", (*table).isLGL},
	{"LEDA", anyFormat, bears(`(?m)^LEDA\.GRAPH$`)},
	{"UCINET DL", anyFormat, bears(`(?i)^dl[\s,]+(\w+\s*=|n\s+\d+\s+[a-z])`)},
	{"a multiline adjacency list", anyFormat, bears(`^(#.*\n)*(\S.* 0\n)*\S+ \d+\n[^\s#]+ \{|\n# GMT .*\n(.*\n)+\S.* \{.*\}`)},
	{"a Rocketfuel map", anyFormat, bears(`(?m)^\d+ @\S.* -> +[<{]`)},
	{"sparse6 or digraph6", "graph6", bears(`^(>>(sparse|digraph)6<<|[:&][?-~]+(\n|$))`)},
	{"DIMACS", anyFormat, bears(`(?m)^p +(edge|col|sp) +\d+ +\d+\s*$`)},
	{"an ION contact plan", anyFormat, bears(`(?m)^a +contact +\+\d+ +\+\d+ `)},
	{"a web server's error message", anyFormat, bears(`^4\d\d: [A-Za-z ]+$`)},
	{"a Git LFS pointer", "the file that it points to", bears(`^version https://git-lfs`)},
}

// shapes are looked for in a table that is neither a matrix nor adjacency lists.
var shapes = []shape{
	{"a BonnMotion movement trace, which has positions and no links", contacts, (*table).listsWaypoints},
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

// hasSections looks among the runs of like rows for one that lists the nodes which
// the next one links, or for two that have headings.
func (t *table) hasSections() bool {
	all := take(runs(t.sample, func(x, y row) bool {
		return len(x.cells) == len(y.cells) && isNumber(x.cell(0)) == isNumber(y.cell(0)) && isNumber(x.cell(1)) == isNumber(y.cell(1))
	}), titleRows)
	var last []row
	headings := 0
	for at, run := range all {
		if len(run) == 1 || len(all) == titleRows { // a stray row, or rows that vary all through the file
			continue
		}
		if at > 0 && t.heads(all[at-1][len(all[at-1])-1], run[0]) {
			headings++
		}
		if describesNodes(last, run) || describesNodes(run, last) {
			return true
		}
		last = run
	}
	// Rows of "id x y" have the shape of weighted links, but their ids count up and their values seldom repeat.
	ids := take(runs(t.sample, func(x, y row) bool {
		n, _ := strconv.Atoi(x.cell(0))
		return y.cell(0) == strconv.Itoa(n+1)
	}), 1)[0]
	placed := len(ids) > fewRows && share(len(labelsIn(ids, 1, 2)), 2*len(ids)) >= nearlyAll
	return headings > 1 || placed && describesNodes(ids, t.sample[len(ids):])
}

// heads reports whether h is unlike the data below it, and shares no label with any row.
func (t *table) heads(h, below row) bool {
	return len(h.cells) != len(below.cells) && !isTime(h.cell(0)) && t.turnsUp(below.cell(0), below) &&
		!t.turnsUp(h.cell(0), h) && !t.turnsUp(h.cell(1), h)
}

// describesNodes reports whether the rows declare the nodes of the links, and are no links themselves.
func describesNodes(rows, links []row) bool {
	if len(rows) <= 2 || !declares(rows, links, 0) && !declares(rows, links, 1) {
		return false
	}
	second := labelsIn(rows, 1)
	return clearly*common(labelsIn(rows, 0), second) < len(second)
}

// declares reports whether each row starts with an id, and the links have only those in a column and the next.
func declares(rows, links []row, column int) bool {
	ids, ends := labelsIn(rows, 0), labelsIn(links, column, column+1)
	return len(ids) == len(rows) && len(ends) > 0 && common(ends, ids) == len(ends)
}

// isTGF looks for a lone # between the nodes and the links among them.
func (t *table) isTGF() bool {
	above, below, _ := strings.Cut(t.text, "\n#\n")
	words := func(text string) []row {
		rows := take(records(text), sampleRows)
		for i, r := range rows {
			rows[i].cells = blanks.split(nil, r.text)
		}
		return rows
	}
	return below != "" && declares(words(above), words(below), 0)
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

// isMessageLog reports whether the rows create messages, as in "100.0 C M1 5 1 1000".
func (t *table) isMessageLog() bool {
	return slices.ContainsFunc(t.sample, func(r row) bool { return r.cell(1) == "C" && len(r.cells) > 5 }) &&
		t.all(func(r row) bool { return isMessageEvent(r.cells) && isNumber(r.cells[0]) && !isNumber(r.cells[2]) })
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

// waypoints matches a row of "time x y time x y", from time 0.
var waypoints = regexp.MustCompile(`^0\.0(\s+-?\d+\.\d+(E-?\d+)?){5,}$`)

func (t *table) listsWaypoints() bool {
	return t.all(func(r row) bool { return waypoints.MatchString(r.text) }) && newProfile(t.sample, 1).fraction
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
