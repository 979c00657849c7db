package netfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/headcount-adn/headcount/internal/settings"
)

// hasListBanner looks for the comments that networkx puts above adjacency lists.
var hasListBanner = opens(`^#.*\n# GMT \w{3} \w{3} .*\n#`)

// listSeparator takes any separator between numbers, as in "1<tab>2,3,4".
func (t *table) listSeparator() separator {
	if t.given {
		return t.separator
	}
	rows := t.sample[:min(len(t.sample), layoutRows)]
	first, _ := loose.cut(rows[0].raw)
	for _, s := range separators {
		if !isNumber(first) && slices.ContainsFunc(rows, func(r row) bool { return s.cutsWhole(s.split(nil, r.raw)) }) {
			return s
		}
	}
	return loose
}

// list cuts a row into a node and its neighbours, also one such as "a: [b, c]".
func (s separator) list(text string, most int) []string {
	node, rest, _ := strings.Cut(text+" ", ": ")
	if rest == "" && !strings.HasSuffix(text, ":") || len(s.split(nil, node)) != 1 {
		return slices.DeleteFunc(s.splitUpTo(nil, text, most), func(cell string) bool { return cell == "" })
	}
	return s.splitUpTo(s.split(nil, node), strings.Trim(rest, "[] "), most)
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

// mentions counts the neighbours in the lists, those that have a list too, and
// those whose list names the node in turn.
func mentions(lists map[string][]string) (named, known, mutual int) {
	for node, list := range lists {
		for at, other := range list {
			back, ok := lists[other]
			named++
			known += count(ok && !slices.Contains(list[:at], other))
			mutual += count(other != node && slices.Contains(back, node))
		}
	}
	return named, known, mutual
}

// listsNeighbours looks for a colon after each node, or a row for each node that
// is named. Rows of one length could be links with a weight, unless each
// neighbour names the node in turn.
func (t *table) listsNeighbours() bool {
	lists := t.neighbours()
	lengths := map[int]bool{}
	for _, list := range lists {
		lengths[len(list)] = true
	}
	named, known, mutual := mentions(lists)
	colons := t.all(func(r row) bool { return strings.HasSuffix(r.cell(0), ":") || r.cell(1) == ":" })
	// Among rows of two cells, a row of one is a damaged link unless it comes last.
	uneven := len(lengths) > 2 || len(lengths) == 2 && (!lengths[1] || len(t.sample[len(t.sample)-1].cells) == 1)
	return known > 0 && (colons || known == named && (uneven || mutual == named && (len(lengths) > 1 || !lengths[1])))
}

var errUneven = settings.Errorf("the rows differ in length like lists of neighbours: add {--format} adjlist " +
	"if each is a node and its neighbours, or {--format} edges if each is one link")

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

func (b *builder) readAdjacencyLists(t *table) {
	b.Format = "adjacency lists"
	s, heads, words := t.listSeparator(), map[int32]bool{}, false
	for r := range b.records(t.text) {
		cells := s.list(r.raw, maxNodes)
		if len(cells) > maxNodes {
			b.fail(tooMany(maxNodes, "neighbours in a row"))
		}
		var u int32
		for at, cell := range cells {
			words = words || !isNumber(cell)
			if v := b.node(plainLabel(cell)); at == 0 {
				u, heads[v] = v, true
			} else {
				b.add(link(u, v, Unstated))
			}
		}
	}
	top, hasDegree := t.sample[0], func(r row) bool { return r.cell(1) == strconv.Itoa(len(r.cells)-2) }
	if len(heads) < t.rows || t.rows >= fewRows && hasDegree(top) && t.all(hasDegree) {
		b.doubt("rows start alike, or count their own cells: give each node one row, and in it only its neighbours")
	} else if top.text == strconv.Itoa(t.rows-1) && !t.turnsUp(top.text, top) {
		b.doubt("line %d was read as a node that has no links: if it counts the nodes, remove it", top.line)
	}
	if t.counts.row.line > 0 {
		b.object(t.counts.contradicted())
	}
	// The second word of a label would be a node that has no row of its own.
	if words && s.spaced() && !t.given && len(heads) < len(b.Nodes) {
		b.doubt("labels were cut at spaces, and %d of them have no row of their own: "+
			"if labels hold spaces, put commas between them", len(b.Nodes)-len(heads))
	}
}
