package netfile

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// pajek reads the sections of a .net file. Its vertices are numbered from 1.
type pajek struct {
	*builder
	section   string
	firstMode int // of a two-mode network, the vertices on the first side
	entries   int // of the matrix, so far
	timed     bool
}

var (
	pajekVertex = regexp.MustCompile(`^\S+\s+(?:"((?:[^"\\]|\\.)*)"|(\S+))`)
	pajekTimes  = regexp.MustCompile(`^(?:[^"]|"[^"]*")*?\s\[([\d\s,*-]+)\](\s|$)`) // outside quotes
)

func (b *builder) readPajek(text string) {
	b.Format = "Pajek"
	p := &pajek{builder: b}
	for r := range b.records(text) {
		r.text = strings.TrimSpace(r.text)
		switch {
		case r.text == "":
		case strings.HasPrefix(r.text, "*"):
			p.open(r)
		case p.section == "*matrix":
			p.readEntries(r)
		case p.section != "" && p.section != "*network" && p.section != "*vector":
			p.readRow(r)
		}
	}
	width := len(b.Nodes) - p.firstMode
	if p.section == "*matrix" && p.entries/max(1, width) < cmp.Or(p.firstMode, width) {
		b.doubt("the matrix has too few entries for %d vertices: check that the file is whole", len(b.Nodes))
	}
	if p.timed {
		b.doubt("the times of the vertices were ignored: give them to the links if those come and go")
	}
	b.labelByNames()
}

func (p *pajek) open(r row) {
	r.cells = blanks.split(nil, r.text)
	section := strings.ToLower(r.cell(0))
	switch {
	// Values for the vertices, in a project file, come under a *Vertices of their own.
	case slices.Contains([]string{"*partition", "*vector", "*permutation", "*cluster"}, section),
		section == "*vertices" && p.section == "*vector":
		section = "*vector"
	case len(p.Nodes) > 0 && (section == "*network" || section == "*vertices"):
		p.refuse(r.line, secondGraph)
	case section == "*vertices":
		n, err := strconv.Atoi(r.cell(1))
		if err != nil || n < 0 {
			p.refuse(r.line, `%s does not say how many vertices there are: write as in "*Vertices 10"`, Quote(r.text))
		}
		p.numberNodes("", 1, n)
		p.firstMode, _ = strconv.Atoi(r.cell(2)) // absent unless there are two modes
	case !slices.Contains([]string{"*network", "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"}, section):
		p.refuse(r.line, "the section %s cannot be read: give the links under *Edges or *Arcs", Quote(r.cell(0)))
	}
	p.section, p.entries = section, 0
}

// vertex returns the node of a number. In a list, a minus sign only gives the link the weight -1.
func (p *pajek) vertex(word string, line int) int32 {
	if strings.HasSuffix(p.section, "list") {
		word = strings.TrimPrefix(word, "-")
	}
	id, err := strconv.Atoi(word)
	if err != nil || id < 1 || id > len(p.Nodes) {
		p.refuse(line, "%s is not a vertex from 1 to %d: correct the line, or the number after *Vertices", Quote(word), len(p.Nodes))
	}
	return int32(id - 1)
}

func (p *pajek) readRow(r row) {
	words := take(strings.FieldsSeq(r.text), 2)
	u, direction := p.vertex(words[0], r.line), arcIf(strings.HasPrefix(p.section, "*arcs"))
	switch {
	case p.section == "*vertices":
		if m := pajekVertex.FindStringSubmatch(r.text); m != nil {
			p.name(u, m[1]+m[2])
		}
		p.timed = p.timed || pajekTimes.MatchString(r.text)
	case strings.HasSuffix(p.section, "list"):
		for word := range strings.FieldsSeq(r.text[len(words[0]):]) {
			p.add(link(u, p.vertex(word, r.line), direction))
		}
	case len(words) == 1:
		p.refuse(r.line, "%s lacks a vertex: complete the line", Quote(r.text))
	default:
		p.addEdge(link(u, p.vertex(words[1], r.line), direction), r)
	}
}

// addEdge reads the row's times, such as [1-3,5,8-*], or else the names and
// values that follow the weight.
func (p *pajek) addEdge(c Contact, r row) {
	var m []string
	if strings.Contains(r.text, "[") { // which saves most rows the search
		m = pajekTimes.FindStringSubmatch(r.text)
	}
	if m == nil {
		var e element
		for cells := blanks.split(nil, r.text); len(cells) > 4; cells = cells[2:] {
			e.set(cells[3], cells[4])
		}
		p.edge(c, r.line, e.attributes)
		return
	}
	for part := range strings.SplitSeq(strings.ReplaceAll(m[1], " ", ""), ",") {
		from, to, ranged := strings.Cut(part, "-")
		if !ranged {
			to = from
		}
		p.add(p.during(c, from, strings.TrimSuffix(to, "*"), true, r.line))
	}
}

// readEntries goes by position, since a row of the matrix may take several lines.
func (p *pajek) readEntries(r row) {
	width := len(p.Nodes) - p.firstMode
	for word := range strings.FieldsSeq(r.text) {
		x, ok := number(word)
		if !ok || p.firstMode < 0 || width <= 0 || p.entries/width >= cmp.Or(p.firstMode, width) {
			p.refuse(r.line, "%s does not fit a matrix of %d vertices: correct the line, or the number after *Vertices", Quote(word), len(p.Nodes))
		} else if x != 0 {
			p.add(link(int32(p.entries/width), int32(p.firstMode+p.entries%width), arcIf(p.firstMode == 0)))
		}
		p.entries++
	}
}
