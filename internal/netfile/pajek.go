package netfile

import (
	"cmp"
	"regexp"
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
	pajekTimes  = regexp.MustCompile(`\s\[([\d\s,*-]+)\]$`)
)

func (b *builder) readPajek(text string) error {
	b.Format = "Pajek"
	p := &pajek{builder: b}
	for r := range records(text) {
		var err error
		if r.text = strings.TrimSpace(r.text); strings.HasPrefix(r.text, "*") {
			err = p.open(r)
		} else {
			err = p.readRow(r)
		}
		if err := cmp.Or(b.err, err); err != nil {
			return err
		}
	}
	if p.timed {
		b.doubt("the times of the vertices were ignored: give them to the links if those come and go")
	}
	b.labelByNames()
	return nil
}

func (p *pajek) open(r row) error {
	r.cells = blanks.split(nil, r.text)
	before := p.section
	p.section, p.entries = strings.ToLower(r.cell(0)), 0
	switch p.section {
	case "*network":
		if len(p.Nodes) > 0 {
			return secondGraph(r.line)
		}
	case "*vertices":
		n, err := strconv.Atoi(r.cell(1))
		switch {
		case before == "*vector":
			p.section = before
		case len(p.Nodes) > 0:
			return secondGraph(r.line)
		case err != nil || n < 0:
			return lineError(r.line, `%s does not say how many vertices there are: write as in "*Vertices 10"`, Quote(r.text))
		default:
			p.numberNodes(1, n)
			p.firstMode, _ = strconv.Atoi(r.cell(2)) // absent unless there are two modes
		}
	case "*partition", "*vector", "*permutation", "*cluster": // values for the vertices, in a project file
		p.section = "*vector"
	case "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix":
	default:
		return lineError(r.line, "the section %s cannot be read: give the links under *Edges or *Arcs", Quote(r.cell(0)))
	}
	return nil
}

func (p *pajek) readRow(r row) error {
	switch p.section {
	case "", "*network", "*vector":
		return nil
	case "*matrix":
		return p.readEntries(r)
	}
	var first int32
	words, direction := 0, arcIf(strings.HasPrefix(p.section, "*arcs"))
	for word := range strings.FieldsSeq(r.text) {
		id, err := strconv.Atoi(word)
		if err != nil || id < 1 || id > len(p.Nodes) {
			return lineError(r.line, "%s is not a vertex from 1 to %d: correct the line, or the number after *Vertices", Quote(word), len(p.Nodes))
		}
		switch words++; {
		case p.section == "*vertices":
			if m := pajekVertex.FindStringSubmatch(r.text); m != nil {
				p.name(int32(id-1), m[1]+m[2])
			}
			p.timed = p.timed || pajekTimes.MatchString(r.text)
			return nil
		case words == 1:
			first = int32(id - 1)
		case strings.HasSuffix(p.section, "list"):
			p.add(link(first, int32(id-1), direction))
		default:
			return p.addEdge(link(first, int32(id-1), direction), r)
		}
	}
	if !strings.HasSuffix(p.section, "list") {
		return lineError(r.line, "%s lacks a vertex: complete the line, or start it with %%", Quote(r.text))
	}
	return nil
}

// addEdge reads the times that may end the row, such as [1-3,5,8-*], or else
// the names and values that follow the weight.
func (p *pajek) addEdge(c Contact, r row) error {
	m := pajekTimes.FindStringSubmatch(r.text)
	if m == nil {
		var attributes []attribute
		for cells := blanks.split(nil, r.text); len(cells) > 4; cells = cells[2:] {
			attributes = append(attributes, attribute{cells[3], cells[4]})
		}
		p.edge(c, r.line, attributes)
		return nil
	}
	for part := range strings.SplitSeq(strings.ReplaceAll(m[1], " ", ""), ",") {
		from, to, ranged := strings.Cut(part, "-")
		if !ranged {
			to = from
		}
		if err := p.during(c, from, strings.TrimSuffix(to, "*"), true, r.line); err != nil {
			return err
		}
	}
	return nil
}

// readEntries goes by position, since a row of the matrix may take several lines.
func (p *pajek) readEntries(r row) error {
	width := len(p.Nodes) - p.firstMode
	for word := range strings.FieldsSeq(r.text) {
		x, ok := number(word)
		if !ok || p.firstMode < 0 || width <= 0 || p.entries/width >= cmp.Or(p.firstMode, width) {
			return lineError(r.line, "%s does not fit a matrix of %d vertices: correct the line, or the number after *Vertices", Quote(word), len(p.Nodes))
		}
		if x != 0 {
			p.add(link(int32(p.entries/width), int32(p.firstMode+p.entries%width), arcIf(p.firstMode == 0)))
		}
		p.entries++
	}
	return nil
}
