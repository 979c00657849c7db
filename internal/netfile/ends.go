package netfile

import (
	"fmt"
	"slices"
	"strings"
)

// A pair is two columns that could be the ends of links.
type pair struct {
	*table
	i, j     int
	from, to *profile
	overlap  float64 // the share of their labels that both have
	loops    float64 // the share of the rows in which they agree
}

// An endRule keeps the pairs for which it holds, unless that is none of them.
type endRule struct {
	name  string
	holds func(p pair, all []pair) bool
	weak  bool // a pair that it drops narrowly is named in a warning
}

// endRules narrow the pairs down, in order, where no header names the ends.
var endRules = []endRule{
	{"their headings are twins", func(p pair, _ []pair) bool { return p.twinned() }, false},
	{"neither is a clock or a row number", func(p pair, _ []pair) bool { return !p.hasClock() && !p.isKey(p.i) && !p.isKey(p.j) }, false},
	{"the first is the hub of a star", func(p pair, all []pair) bool {
		return p.star() && !slices.ContainsFunc(all, func(q pair) bool {
			return q.evident() || q.star() && len(q.to.distinct) >= clearly*len(p.to.distinct)
		})
	}, false},
	{"they precede the columns that describe them", unbeaten(func(p, q pair) bool { return q.j < p.i && (q.overlap+p.loops > 0 || p.from.numeric && !q.from.numeric) }), false},
	{"they link few nodes to themselves", unbeaten(func(p, q pair) bool {
		return clearly*q.loops < p.loops && clearly*clearly*q.overlap > p.overlap
	}), true},
	{"they share the most labels", unbeaten(func(p, q pair) bool {
		return q.overlap > clearly*p.overlap && (p.overlap == 0 || q.overlap >= strongOverlap)
	}), true},
	{"they follow a rising time", pair.followsTime, true},
	{"they come first", func(p pair, all []pair) bool { return p == all[0] && (p.names == nil || p.overlap > 0) }, true},
}

// unbeaten returns the test that no pair q beats p.
func unbeaten(beaten func(p, q pair) bool) func(pair, []pair) bool {
	return func(p pair, all []pair) bool {
		return !slices.ContainsFunc(all, func(q pair) bool { return beaten(p, q) })
	}
}

// evident reports whether the values alone leave no doubt that these are links.
func (p pair) evident() bool { return p.overlap >= strongOverlap && p.loops == 0 }

// hub reports whether the first column is one node, and star whether the other
// has only its partners.
func (p pair) hub() bool  { return p.i == p.lead && len(p.from.distinct) == 1 }
func (p pair) star() bool { return p.hub() && p.loops == 0 }

func (p pair) twinned() bool {
	return slices.Contains(twins(p.names, endMarks, mayNameNodes), [2]int{p.i, p.j})
}

// isKey reports whether a column is headed as an id, and differs in every row.
func (t *table) isKey(at int) bool {
	return keyHeading.MatchString(t.heading(at)) && t.profile(at).unique()
}

// hasClock reports whether a column holds Unix times, or one ticks and the other
// does not, or both tick as a start and its end.
func (p pair) hasClock() bool {
	period := p.from.ticking && p.from.precedes(p.to) && len(p.from.distinct) > len(p.profile(p.j+1).distinct)
	return p.from.unix || p.to.unix || p.from.ticking != p.to.ticking || period
}

// followsTime reports whether a first column rises, either above the labels or
// while the links recur. The sources of a sorted edge list rise too.
func (p pair) followsTime(all []pair) bool {
	lead := p.profile(p.lead)
	recurs := p.overlap > all[0].overlap && lead.repeats(p.from, p.to, true) >= oftenRepeated
	return p.i == p.lead+1 && lead.rising && !p.to.rising && (recurs || lead.low > max(p.from.top, p.to.top))
}

// ends returns the columns of a link's ends, and then those of any close rival.
func (t *table) ends() ([]pair, error) {
	if named := namedEnds(t.names[:min(len(t.names), t.width)]); len(named) > 0 && !t.pair(named[0][0], named[0][1]).headsPeriod() {
		return []pair{t.pair(named[0][0], named[0][1])}, nil
	}
	pairs := t.pairs()
	var dropped []pair
	for _, rule := range endRules {
		if kept := filter(pairs, func(p pair) bool { return rule.holds(p, pairs) }); len(kept) > 0 {
			dropped = append(dropped, filter(pairs, func(p pair) bool { return rule.weak && !slices.Contains(kept, p) })...)
			pairs = kept
		}
	}
	if err := t.refuseNodes(pairs); err != nil {
		return nil, err
	}
	if len(pairs) != 1 {
		return nil, t.askForEnds(pairs)
	}
	best := pairs[0]
	return append(pairs, filter(dropped, func(q pair) bool {
		return q.i <= t.lead+1 && (q.loops <= best.loops && clearly*q.overlap >= best.overlap || q.loops == 0 && best.loops > manyLoops)
	})...), nil
}

func (t *table) askForEnds(candidates []pair) error {
	choices := []string{"i=1,j=2"}
	for at, p := range candidates[:min(len(candidates), 3)] {
		choices = append(choices[:at], fmt.Sprintf("i=%d,j=%d", p.i+1, p.j+1))
	}
	return lineError(t.sample[0].line, "neither headings nor shared labels show which columns of %s are the two ends of a link: choose with {--columns} %s",
		Quote(t.sample[0].text), strings.Join(choices, " or "))
}

// headsPeriod reports whether these columns, headed "from" and "to", hold times.
func (p pair) headsPeriod() bool {
	return p.width >= usualColumns && p.heading(p.i) == "from" && p.from.precedes(p.to) && (p.from.clock() || twins(p.names, endMarks, mayNameNodes) != nil)
}

func (t *table) pair(i, j int) pair {
	p := pair{table: t, i: i, j: j, from: t.profile(i), to: t.profile(j)}
	shared, loops := common(p.from.distinct, p.to.distinct), 0
	for at, cell := range p.from.cells {
		loops += count(cell == p.to.cells[at])
	}
	p.overlap, p.loops = share(shared, len(p.from.distinct)+len(p.to.distinct)-shared), share(loops, len(t.sample))
	return p
}

// pairs lists the columns that hold labels of one kind, and that stand side by
// side, are twins, or share labels across a word, as in "ann knows bob".
func (t *table) pairs() (pairs []pair) {
	var columns []int
	for at := t.lead; at < min(t.width, leadingColumns); at++ {
		if t.holdsLabels(at) || t.width == 2 && !t.holdsCoordinates() {
			columns = append(columns, at)
		}
	}
	for n, i := range columns {
		for between, j := range columns[n+1:] {
			p := t.pair(i, j)
			words := !p.from.numeric
			oneKind := p.from.numeric == p.to.numeric || p.overlap > 0 || len(columns) == 2 && j == t.lead+1
			verb := (p.overlap > 0 || p.star() && j == i+2) && (words && !p.to.numeric || i == t.lead && j == i+2 && !t.profile(i+1).numeric)
			related := j == i+1 || p.twinned() || verb || words && between == 0 || p.evident() && t.names != nil && len(t.sample) > manyRows
			if oneKind && related && (p.loops <= classLoops || len(columns) == 2 || !words && len(t.sample) <= manyRows) {
				pairs = append(pairs, p)
			}
		}
	}
	return pairs
}

// holdsLabels reports whether neither its values nor its heading show that a
// column is something else.
func (t *table) holdsLabels(at int) bool {
	p, name := t.profile(at), t.heading(at)
	switch {
	case p.dated, strings.HasPrefix(p.cells[0], "{"):
		return false
	case p.fraction || p.numeric && p.low < nobody: // measurements, unless the first two columns share them
		q := t.pair(t.lead, t.lead+1)
		return at <= q.j && q.loops == 0 && clearly*q.overlap >= strongOverlap && !q.from.precedes(q.to)
	case len(name) <= 1: // x and y are as often nodes
		return name != "t" && (!coordinateHeading.MatchString(name) || !slices.ContainsFunc(t.names, nodeHeading.MatchString))
	}
	return mayNameNodes(name) && (!p.numeric || !timeInHeading.MatchString(name))
}
