package netfile

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// GraphStream's DGS is a stream of events, divided into steps by "st TIME".

var isDGS = regexp.MustCompile(`^(\s*("?[#%]|//|\x60{3}).*\n)*[\s"]*DGS00[1-4]\b`).MatchString

// A dgs holds the edges so far. Until the end of the file, their times are step
// numbers, with 0 for what precedes the first step.
type dgs struct {
	*builder
	steps    []string // their times
	added    []*Contact
	cleared  int // how many of those were added before the last "cl"
	byID     map[string]*Contact
	incident map[int32][]*Contact
}

func (b *builder) readDGS(text string) {
	b.Format = "DGS"
	d := &dgs{builder: b, byID: map[string]*Contact{}, incident: map[int32][]*Contact{}}
	seen, inString := 0, false
	for r := range b.records(text) {
		var arrow string
		r.cells, arrow = dgsWords(r.text)
		// The mark is followed by the graph's name, which some writers omit.
		if seen++; seen == 1 || seen == 2 && (len(r.cells) == 3 && isDigits(r.cells[2]) || dgsArguments[r.cell(0)] == 0) {
			continue
		}
		// An attribute, such as a style sheet, may run over several lines.
		continued := inString && dgsArguments[r.cell(0)] == 0
		inString = continued != ((strings.Count(r.text, `"`)-strings.Count(r.text, `\"`))%2 == 1)
		if !continued {
			d.apply(r, arrow)
		}
	}
	d.addEdges()
	if err := b.undeclared(); err != nil { // GraphStream can be told to add such nodes itself
		b.doubt("a node was added: %v", err)
		clear(b.strays)
	}
}

// dgsWords returns the words that can matter in an event, without their quotes,
// and the arrow that stands before the last if an edge is directed.
func dgsWords(text string) (words []string, arrow string) {
	for len(words) < 4 {
		arrow = strings.TrimSpace(text[:len(text)-len(strings.TrimLeft(text, " \t<>"))])
		text = strings.TrimLeft(text, " \t<>")
		if text == "" || text[0] == '#' {
			break
		}
		end := strings.IndexAny(text+" ", " \t<>")
		word := text[:end]
		if text[0] == '"' || text[0] == '\'' {
			if closing := unescapedQuote(text); closing > 0 {
				word, end = text[1:closing], closing+1
			}
		}
		words, text = append(words, word), text[end:]
	}
	return words, arrow
}

// unescapedQuote returns the index of the quote that closes the one at text[0], or -1.
func unescapedQuote(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i
		}
	}
	return -1
}

// dgsArguments gives the words that each event needs, its own name included.
// "nodes" and "edges" declare attributes in versions 1 and 2.
var dgsArguments = map[string]int{"an": 2, "cn": 2, "dn": 2, "ae": 4, "ce": 2, "de": 2, "cg": 1, "st": 1, "cl": 1, "nodes": 1, "edges": 1}

func (d *dgs) apply(r row, arrow string) {
	kind := strings.ToLower(r.cell(0))
	if need := dgsArguments[kind]; need == 0 || len(r.cells) < need {
		d.refuse(r.line, "%s is not a DGS event such as \"ae ID NODE NODE\": correct the line", Quote(r.text))
		return
	}
	if kind == "st" || kind == "ae" {
		d.spend(2 * contactCost) // what is kept here until the end
	}
	switch id := r.cell(1); kind {
	case "st":
		if id != "" && !isNumber(id) {
			d.refuse(r.line, "%s is not the time of a step: write a number", Quote(id))
		}
		d.steps = append(d.steps, id)
	case "an":
		delete(d.strays, d.node(id))
	case "ae":
		u, v := d.mention(r.cells[2], r.line), d.mention(r.cells[3], r.line)
		if arrow == "<" {
			u, v = v, u
		}
		d.remove(d.byID[id])
		c := &Contact{U: u, V: v, Start: float64(len(d.steps)), End: forever, Direction: arcIf(len(arrow) == 1)}
		d.added, d.byID[id] = append(d.added, c), c
		d.incident[u], d.incident[v] = append(d.incident[u], c), append(d.incident[v], c)
	case "de":
		d.removals += count(d.byID[id] == nil || d.byID[id].End != forever)
		d.remove(d.byID[id])
	case "dn":
		if u, known := d.index[norm.NFC.String(id)]; known {
			d.remove(d.incident[u]...)
			delete(d.incident, u)
		}
	case "cl":
		d.remove(d.added[d.cleared:]...)
		d.cleared = len(d.added)
	}
}

// remove ends those of the edges that are still there.
func (d *dgs) remove(edges ...*Contact) {
	for _, c := range edges {
		if c != nil {
			c.End = min(c.End, float64(len(d.steps)))
		}
	}
}

// addEdges adds the edges at the steps' times, provided that those rise.
func (d *dgs) addEdges() {
	times := make([]float64, 1+len(d.steps))
	rising := true
	for i, s := range d.steps {
		t, ok := number(s)
		rising = rising && ok && (i == 0 || t > times[i])
		times[1+i] = t
	}
	switch {
	case len(d.steps) == 0:
		times[0] = always
		d.added = slices.DeleteFunc(d.added, func(c *Contact) bool { return c.End != forever })
	case rising:
		times[0] = times[1] - 1
	default:
		d.note("the steps' times do not rise, so the steps were numbered from 1")
		for i := range times {
			times[i] = float64(i)
		}
	}
	d.Ticks = times[1:]
	for _, c := range d.added {
		c.Start = times[int(c.Start)]
		if c.End != forever {
			c.End = times[int(c.End)]
		}
		d.add(*c)
	}
}
