package netfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount/internal/settings"
)

// A shape is a table that is no edge list, though its first two columns would make a valid one.
type shape struct {
	name  string
	holds func(t *table) bool
	read  func(b *builder, text string) error
}

// shapes are tried in order.
var shapes = []shape{
	{"adjacency matrix", func(t *table) bool { return t.matrix().evident }, (*builder).readMatrix},
	{"adjacency lists", (*table).listsNeighbours, (*builder).readAdjacencyLists},
	{"BonnMotion", (*table).listsWaypoints, refusal("the file is a BonnMotion movement trace, which has positions and no links: give " + contacts)},
	{"matrix of zeros and ones", (*table).holdsBits,
		refusal("the file is a matrix of zeros and ones, but not one of a network's nodes against themselves: give a row for each link, or {--format} edges if it has that")},
	{"uneven rows", (*table).isUneven,
		refusal("the rows differ in length like lists of neighbours: add {--format} adjlist if each is a node and its neighbours, or {--format} edges if each is one link")},
}

func refusal(message string) func(*builder, string) error {
	return func(*builder, string) error { return settings.Errorf("%v", settings.Marked(message)) }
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

// neighbours returns what follows each row's first cell, or nil if two rows start alike.
func (t *table) neighbours() map[string][]string {
	lists := map[string][]string{}
	s := t.listSeparator()
	for _, r := range t.sample {
		cells := s.list(r.raw, maxColumns)
		if _, again := lists[row{cells: cells}.cell(0)]; again || len(cells) == 0 {
			return nil
		}
		lists[cells[0]] = cells[1:]
	}
	return lists
}

// listsNeighbours looks for a colon after each node, or a row for each node that
// is named. Rows of one length could be links with a weight, unless each
// neighbour names the node in turn.
func (t *table) listsNeighbours() bool {
	lists := t.neighbours()
	lengths := map[int]bool{}
	var named, known, mutual int
	for node, list := range lists {
		lengths[len(list)] = true
		for at, other := range list {
			back, ok := lists[other]
			named, known, mutual = named+1, known+count(ok && !slices.Contains(list[:at], other)), mutual+count(other != node && slices.Contains(back, node))
		}
	}
	colons := t.all(func(r row) bool { return strings.HasSuffix(r.cell(0), ":") || r.cell(1) == ":" })
	// Among rows of two cells, a row of one is a damaged link unless it comes last.
	uneven := len(lengths) > 2 || len(lengths) == 2 && (!lengths[1] || len(t.sample[len(t.sample)-1].cells) == 1)
	return known > 0 && (colons || known == named && (uneven || mutual == named && (len(lengths) > 1 || !lengths[1])))
}

// isUneven looks for rows of several lengths, whose further cells are labels too.
func (t *table) isUneven() bool {
	lengths, labels, further := map[int]bool{}, map[string]bool{}, map[string]bool{}
	for _, r := range t.sample[count(!isDigits(t.sample[0].cell(0))):] { // past any title
		lengths[len(r.cells)], labels[r.cell(0)], labels[r.cell(1)] = true, true, true
		for _, cell := range r.cells[min(2, len(r.cells)):] {
			further[cell] = true
		}
	}
	whole := t.all(func(r row) bool { return isDigits(strings.Join(r.cells, "")) })
	return whole && len(lengths) > 2+count(2 <= t.width && t.width <= usualColumns) ||
		len(lengths) > 1 && clearly*common(labels, further) > len(further) && len(further) > 1 && t.neighbours() != nil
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
