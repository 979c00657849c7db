package netfile

import (
	"errors"
	"strings"
)

// graph6 packs the upper triangle of the adjacency matrix into one line, six
// bits to a character. Gonum's reader checks the whole line at every look-up,
// which takes O(n⁴) time in all.

const graph6Mark = ">>graph6<<"

func isGraph6(text string) bool {
	line, rest, _ := strings.Cut(strings.TrimSpace(text), "\n")
	next, _, _ := strings.Cut(rest, "\n")
	_, _, ok := splitGraph6(strings.TrimSpace(line))
	_, _, again := splitGraph6(strings.TrimSpace(next)) // or else the line is a title, such as "Edge"
	return ok && len(line) > 1 && (rest == "" || again) || strings.HasPrefix(line, graph6Mark)
}

// splitGraph6 returns the number of nodes, and the characters of the links.
func splitGraph6(line string) (n int, links string, ok bool) {
	size := 1
	if strings.HasPrefix(line, "~") { // the longest form, with ~~, is for more nodes than fit in a file
		line, size = line[1:], 3
	}
	if len(line) < size || strings.ContainsFunc(line, func(r rune) bool { return r < '?' || r > '~' }) {
		return 0, "", false
	}
	for _, c := range line[:size] {
		n = n<<6 | int(c-'?')
	}
	return n, line[size:], int64(len(line)-size) == (int64(n)*int64(n-1)/2+5)/6
}

func (b *builder) readGraph6(text string) {
	b.Format = "graph6"
	line, rest, _ := strings.Cut(strings.TrimSpace(text), "\n")
	n, links, ok := splitGraph6(strings.TrimPrefix(strings.TrimSpace(line), graph6Mark))
	if !ok {
		b.fail(errors.New("the graph6 line is damaged or cut short: copy or export it again"))
	} else if rest != "" {
		b.refuse(2, secondGraph)
	}
	b.numberNodes("", 0, n)
	bit := 0
	for v := int32(1); int(v) < n && b.err == nil; v++ {
		for u := range v {
			if (links[bit/6]-'?')&(0b100000>>(bit%6)) != 0 {
				b.add(link(u, v, TwoWay))
			}
			bit++
		}
	}
}
