package netfile

import (
	"slices"
)

// withEnds completes the reading in which the pair are a link's ends.
func (t *table) withEnds(pair [2]int) guess {
	r := blankReading(t.width).with(pair[0], source).with(pair[1], target)
	nameRoles(r, t.header)
	if at := r.column(duration); at >= 0 && t.profile(at).low < 0 {
		r[at] = ignored // a missed call, say
	}
	if at := r.column(instant); at > 0 && r[at-1] == ignored && continuesDate(t.sample[0].cell(at-1), t.sample[0].cell(at)) {
		r = r.with(at-1, instant, ignored) // a date and its time of day
	}
	var free []int // the columns that could be times
	for at, x := range r[:min(len(r), leadingColumns)] {
		if x == ignored && t.profile(at).numeric && !serialHeading.MatchString(t.heading(at)) {
			free = append(free, at)
		}
	}
	for _, at := range free {
		if !r.has(instant, start) && slices.Contains(free, at+1) && boundHeadings(t.heading(at), t.heading(at+1)) && t.profile(at).precedes(t.profile(at+1)) {
			r = r.with(at, start, end)
		}
	}
	if r.has(instant, start) {
		return t.orWeight(guess{reading: r, reason: "the header names them"})
	}
	if g, ok := t.byClock(r, free); ok {
		return t.orWeight(g)
	}
	if _, _, named := namedEnds(t.header); named {
		return t.unnamedTime(r, free)
	}
	return t.byPattern(r, free)
}

// orWeight doubts a time that behaves like a weight: a travel time, say, or an
// amount as large as a Unix time. Its heading and values together can vouch for it.
func (t *table) orWeight(g guess) guess {
	at := g.reading.column(instant)
	if at < 0 || t.header == nil || g.reading.has(end, duration) {
		return g
	}
	p := t.profile(at)
	vouched := p.dated || p.unix && (roleNamed(t.heading(at)) != ignored || timeInHeading.MatchString(t.heading(at)))
	if !vouched && !p.rising && len(p.cells) > manyRows && t.repeats(g.reading, p) == 0 {
		g.rivals = []reading{g.reading.with(at, weight)}
	}
	return g
}

// byClock looks for dates and Unix times, which are seldom anything else.
func (t *table) byClock(r reading, free []int) (guess, bool) {
	for _, at := range free {
		p := t.profile(at)
		switch {
		case !p.clock():
			continue
		case slices.Contains(free, at+1) && p.precedes(t.profile(at+1)) && !continuesDate(p.cells[0], t.profile(at + 1).cells[0]):
			return guess{reading: r.with(at, start, end), reason: "two columns hold dates or Unix times"}, true
		case at == 3 && slices.Contains(free, 2):
			r = r.with(2, weight)
		}
		return guess{reading: r.with(at, instant), reason: "one column holds dates or Unix times"}, true
	}
	return guess{}, false
}

// unnamedTime handles a header that names the ends but no time that we know.
func (t *table) unnamedTime(r reading, free []int) guess {
	g := guess{reading: r, reason: "the header names the ends, and no time"}
	for _, at := range free {
		p := t.profile(at)
		switch repeats := t.repeats(r, p); {
		case at == 0 && t.numbersItsRows():
		case repeats >= oftenRepeated && (p.rising || timeInHeading.MatchString(t.heading(at))):
			return guess{r.with(at, instant), "links recur with other values in one column", []reading{r}}
		case len(g.rivals) == 0 && (repeats >= oftenRepeated || p.rising && repeats > 0):
			g.rivals = []reading{r.with(at, instant)}
		}
	}
	return g
}

// oftenRepeated is the share of recurring links above which parallel links in a
// static network are the less likely cause.
const oftenRepeated = 0.2

// manyRows are so many that, in a trace, some link would come twice.
const manyRows = 20

// repeats takes the two directions of a link for two links, each with its own
// weight, unless p has the look of a time.
func (t *table) repeats(r reading, p *profile) float64 {
	from, to := t.profile(r.column(source)), t.profile(r.column(target))
	share := p.repeats(from, to, true)
	if p.rising || p.ticking && share > 0 {
		return p.repeats(from, to, false)
	}
	return share
}

// byPattern tells times from weights where both are small numbers.
func (t *table) byPattern(r reading, free []int) guess {
	if len(free) == 0 {
		return guess{reading: r, reason: "no other column could be a time"}
	}
	at := free[0]
	p := t.profile(at)
	if slices.Contains(free, at+1) {
		if g, ok := t.twoNumbers(r, at); ok {
			return g
		}
	}
	timed, static := r.with(at, instant), r.with(at, weight)
	repeats := t.repeats(r, p)
	// Weights are seldom sorted, and less often still in runs of equal values.
	inSteps := p.rising && !p.fraction && len(p.distinct) > 2 && 2*len(p.distinct) <= len(p.cells)
	switch {
	case at == 0 && (repeats > 0 || p.rising && !t.numbersItsRows()):
		return guess{reading: timed, reason: "a number stands before each link"}
	case at == 0 && t.numbersItsRows() && len(p.cells) > manyRows:
		return guess{r, "the first column counts the rows, and links do not recur", []reading{timed}}
	case at == 0:
		return guess{timed, "a number stands before each link", []reading{r}}
	case p.rising && repeats > 0:
		return guess{reading: timed, reason: "links recur as one column rises"}
	case inSteps:
		return guess{timed, "one column rises in steps", []reading{static}}
	case p.low >= 0 && repeats >= oftenRepeated*float64(1+count(p.fraction)):
		return guess{timed, "links recur with other values", []reading{static}}
	case p.rising || repeats > 0 && p.low >= 0:
		return guess{static, "links rarely recur, so the number is a weight", []reading{timed}}
	default:
		return guess{reading: static, reason: "links do not recur, so the number is a weight"}
	}
}

// twoNumbers tells "start end" from "w t". It declines if the second column
// looks no more like a time than the first.
func (t *table) twoNumbers(r reading, at int) (guess, bool) {
	p, q := t.profile(at), t.profile(at+1)
	intervals, weighted := r.with(at, start, end), r.with(at, weight, instant)
	repeats := t.repeats(r, q)
	static := repeats == 0 && !q.rising && len(q.cells) > manyRows
	if p.precedes(q) && p.low < q.top && (q.fraction || !p.fraction) {
		// Starts range over most of the period; weights stay small.
		reach := (p.top - p.low) / (q.top - p.low)
		g := guess{reading: intervals, reason: "one number never exceeds the next, as a start its end"}
		switch {
		case reach >= 0.5:
			return g, true
		case reach >= 0.2 || p.low == 0 && reach == 0:
			g.rivals = []reading{weighted}
			return g, true
		case (reach >= 0.05 || p.low == 0) && !static:
			return guess{weighted, "a small number precedes a larger one, as a weight its time", []reading{intervals}}, true
		}
	}
	unit := p.low == 1 && p.top == 1
	switch {
	case at == 0 || q.low < 0 || q.low == q.top || p.rising && !q.rising:
		return guess{}, false
	case repeats > 0 && (q.rising || unit):
		return guess{reading: weighted, reason: "links recur with other values in the column after the weight"}, true
	case unit && static:
		return guess{r.with(at, weight), "links do not recur, so the numbers are weights", []reading{weighted}}, true
	case q.rising || unit || repeats >= oftenRepeated:
		return guess{weighted, "a weight and a time usually follow a link", []reading{r.with(at, weight)}}, true
	}
	return guess{}, false
}
