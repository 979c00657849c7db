package netfile

import (
	"slices"
	"strings"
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
	return loose.splitUpTo(s.split(nil, node), strings.Trim(rest, "[] "), most)
}

func (b *builder) readAdjacencyLists(text string) error {
	b.Format = "adjacency lists"
	t, err := b.newTable(text)
	if err != nil {
		return err
	}
	s := t.listSeparator()
	for r := range records(text) {
		cells := s.list(r.raw, maxNodes)
		if len(cells) > maxNodes {
			return tooMany(maxNodes, "neighbours in a row")
		} else if len(cells) > 1 && strings.HasSuffix(r.text, "}") && strings.Index(r.text, "{") > 0 {
			return lineError(r.line, "the file is a multiline adjacency list: give %s", anyFormat)
		}
		var u int32
		for at, cell := range cells {
			if v := b.node(plainLabel(cell)); at == 0 {
				u = v
			} else {
				b.add(link(u, v, Unstated))
			}
		}
		if b.err != nil {
			break
		}
	}
	return b.err
}
