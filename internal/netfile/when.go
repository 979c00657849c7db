package netfile

import (
	"slices"
	"strings"
)

// A guess is a reading of the columns, with the evidence for it.
type guess struct {
	reading reading
	reason  string
	rivals  []reading // other plausible readings
}

// A suspect is a column of numbers, dates or edge data that could be the time of the links.
type suspect struct {
	*profile
	at     int
	recurs float64  // the share of the links that came before with another value
	next   *suspect // the next column, if that is a suspect too
	first  bool     // no suspect comes before it
	leads  bool     // it is the first column, too
	headed bool     // a header names the ends
	timely bool     // its heading speaks of a time
	opens  bool     // it and the next are headed like start_ms and end_ms
}

// A timeRule gives roles to a suspect and the column after it. It warns of the
// rival roles, if it has any, unless it is sure.
type timeRule struct {
	reason       string
	roles, rival []role
	holds, sure  func(s *suspect) bool
}

var (
	asTime, asWeight, asNothing = []role{instant}, []role{weight}, []role{ignored}
	asPeriod, asWeightAndTime   = []role{start, end}, []role{weight, instant}
)

// timeRules are tried in order, each on the suspects from left to right, where
// no heading names a time. The later ones tell times from weights where both
// are small numbers.
var timeRules = []timeRule{
	{"the links' attributes include a time", asTime, nil, func(s *suspect) bool { return !s.numeric }, nil},
	{"two columns hold dates or Unix times, or are headed as a period", asPeriod, nil, func(s *suspect) bool {
		return (s.clock() || s.opens) && s.starts() && !continuesDate(s.cells[0], s.next.cells[0])
	}, nil},
	{"one column holds dates or Unix times", asTime, asWeight, (*suspect).clock, func(s *suspect) bool { return !s.headed || s.vouched() }},
	{"links recur with other values in one column", asTime, asNothing, func(s *suspect) bool {
		return s.headed && s.recurs >= oftenRepeated && (s.rising || s.timely)
	}, nil},
	{"the header names the ends, and no time", asNothing, asTime, func(s *suspect) bool {
		return s.headed && (s.recurs >= oftenRepeated || s.rising && s.recurs > 0)
	}, nil},
	{"one number never exceeds the next, as a start its end", asPeriod, asWeightAndTime, func(s *suspect) bool {
		return s.reach() >= likelyStarts || s.reach() == 0 && s.low == 0
	}, func(s *suspect) bool { return s.reach() >= surelyStarts }},
	{"a weight and a time usually follow a link", asWeightAndTime, asWeight, (*suspect).weighsNext, func(s *suspect) bool {
		return s.next.recurs > 0 && (s.next.rising || s.unit())
	}},
	{"the first column counts the rows, and links do not recur", asNothing, asTime, func(s *suspect) bool {
		return s.leads && s.serial && !s.mayRecur()
	}, nil},
	{"a number stands before each link", asTime, asNothing, func(s *suspect) bool { return s.leads }, func(s *suspect) bool {
		return !s.serial && (s.recurs > 0 || s.rising)
	}},
	// Weights are seldom sorted, and less often still in runs of equal values. Measurements
	// with fractions differ whenever a link is listed again, so they have to recur more.
	{"links recur with other values, or one column rises in steps", asTime, asWeight, func(s *suspect) bool {
		steps := !s.fraction && len(s.distinct) > 2 && clearly*len(s.distinct) <= len(s.cells)
		return s.first && (s.rising && (s.recurs > 0 || steps) || s.low >= 0 && s.recurs >= oftenRepeated*float64(1+count(s.fraction)))
	}, func(s *suspect) bool { return s.rising && s.recurs > 0 }},
	{"links seldom recur, so the number is a weight", asWeight, asTime, func(s *suspect) bool { return s.first }, func(s *suspect) bool {
		return !s.rising && !s.timely && (s.low < 0 || s.recurs == 0)
	}},
}

func (s *suspect) unit() bool     { return s.low == 1 && s.top == 1 }
func (s *suspect) starts() bool   { return s.next != nil && s.precedes(s.next.profile) }
func (s *suspect) mayRecur() bool { return s.recurs > 0 || len(s.cells) <= manyRows }

// reach returns the share of the period over which the values range, if they
// could be the starts to the next column's ends, and otherwise -1.
func (s *suspect) reach() float64 {
	if q := s.next; s.first && s.starts() && s.low < q.top && (q.fraction || !s.fraction) {
		return (s.top - s.low) / (q.top - s.low)
	}
	return -1
}

// weighsNext reports whether the next column looks more like a time than this one.
func (s *suspect) weighsNext() bool {
	q := s.next
	if !s.first || s.leads || q == nil || q.low < 0 || q.low == q.top {
		return false
	}
	return q.rising || !s.rising && (q.recurs >= oftenRepeated || (s.unit() || s.reach() >= 0) && q.mayRecur())
}

// vouched reports whether a time cannot be taken for a weight: for a travel
// time, say, or an amount as large as a Unix time.
func (s *suspect) vouched() bool { return s.dated || s.unix && s.timely || s.rising || s.mayRecur() }

// withTime completes the reading in which the pair are a link's ends.
func (p pair) withTime() guess {
	r := blankReading(p.width).with(p.i, source).with(p.j, target)
	nameRoles(r, p.names)
	if at := r.column(duration); at >= 0 && p.profile(at).low < 0 {
		r[at] = ignored // a missed call, say
	}
	if at := r.column(instant); at > 0 && r[at-1] == ignored && continuesDate(p.sample[0].cell(at-1), p.sample[0].cell(at)) {
		r = r.with(at-1, instant, ignored) // a date and its time of day
	}
	if at := r.column(instant, start); at >= 0 {
		g := guess{reading: r, reason: "the header names them"}
		if s := p.suspect(at); !r.has(end, duration) && s.numeric && !s.vouched() {
			g.rivals = []reading{r.with(at, weight)}
		}
		return g
	}
	suspects := p.suspects(r)
	for _, rule := range timeRules {
		if at := slices.IndexFunc(suspects, rule.holds); at >= 0 {
			return rule.apply(r, suspects[at], suspects[0])
		}
	}
	return guess{reading: r, reason: "no other column could be a time"}
}

func (rule timeRule) apply(r reading, s, first *suspect) guess {
	g := guess{reading: r.with(s.at, rule.roles...), reason: rule.reason}
	if s.at == 3 && first.at == 2 && s.clock() {
		g.reading[2] = weight // as in i,j,w,t
	}
	if rule.rival != nil && (rule.sure == nil || !rule.sure(s)) {
		g.rivals = []reading{r.with(s.at, rule.rival...)}
	}
	return g
}

func (p pair) suspect(at int) *suspect {
	column, name := p.profile(at), p.heading(at)
	return &suspect{profile: column, at: at, recurs: column.recurrence(p.from, p.to), timely: roleNamed(name) != ignored || timeInHeading.MatchString(name)}
}

// suspects lists the columns that could be times, have no role, and are
// not row numbers, ids, categories or coordinates. Under a header that names the
// ends none counts as first, since a time would have been named too.
func (p pair) suspects(r reading) (all []*suspect) {
	headed, last := namesEnds(p.names), len(r)-1
	bounds := twins(p.names, boundMarks, func(string) bool { return true })
	for at := p.lead; at < min(len(r), leadingColumns); at++ {
		s, name := p.suspect(at), p.heading(at)
		rowNumber := at == 0 && s.serial && (headed || r[last] == ignored && p.profile(last).rising && len(s.cells) > manyRows)
		described := !s.dated && !s.timely && (idHeading.MatchString(name) || traitHeading.MatchString(name))
		if r[at] != ignored || rowNumber || described || !s.numeric && !p.holdsTimeData(at) {
			continue
		}
		s.first, s.leads, s.headed, s.opens = !headed && all == nil, !headed && at == p.lead, headed, slices.Contains(bounds, [2]int{at, at + 1})
		if all != nil && all[len(all)-1].at == at-1 {
			all[len(all)-1].next = s
		}
		all = append(all, s)
	}
	return all
}

// holdsTimeData reports whether a column has Gephi's sets of times, or
// networkx's edge data with a time in it.
func (t *table) holdsTimeData(at int) bool {
	return slices.ContainsFunc(t.sample, func(r row) bool {
		cell := r.cell(at)
		return strings.HasPrefix(cell, "<") && isTimeSet(cell) || slices.ContainsFunc(pythonDict(cell), attribute.isTime)
	})
}

// withEvents looks for a column of ups and downs. Those need a time, which
// settles that a number beside them is no weight.
func (p pair) withEvents(g guess) guess {
	timed := g.reading
	if at := timed.column(weight); at >= 0 && !timed.has(instant, start) && p.names == nil {
		timed = timed.with(at, instant)
	}
	for at, x := range timed[:min(len(timed), leadingColumns)] {
		column := p.profile(at)
		signs := column.distinct["+"] > 0 // which may mark friends and foes, so they need links that recur and leave a rival
		if x == ignored && column.switches && timed.has(instant) && !timed.has(end, duration) && (!signs || column.recurrence(p.from, p.to) >= oftenRepeated) {
			return guess{timed.with(at, change), "one column says when links come up and go down", slices.Repeat([]reading{timed}, count(signs))}
		}
	}
	return g
}
