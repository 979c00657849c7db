package netfile

import (
	"cmp"
	"slices"
)

// A guess is a reading of the columns, with the evidence for it.
type guess struct {
	reading reading
	reason  string
	rivals  []reading // other plausible readings
}

// An inference works out a table's columns: first which two are a link's ends,
// then whether any of the rest is a time. The header decides where it can.
type inference struct {
	*table
	profiles []*profile
}

func newInference(t *table) *inference {
	return &inference{t, make([]*profile, t.width)}
}

func (in *inference) profile(at int) *profile {
	if in.profiles[at] == nil {
		in.profiles[at] = newProfile(in.sample, at)
	}
	return in.profiles[at]
}

func (in *inference) guess() guess {
	candidates := in.ends()
	g := in.withEnds(candidates[0])
	for _, other := range candidates[1:] {
		g.rivals = append(g.rivals, in.withEnds(other).reading)
	}
	return g
}

// ends returns the plausible pairs of columns for a link's ends, the best first.
func (in *inference) ends() [][2]int {
	header := in.header[:min(len(in.header), in.width)]
	if i, j, ok := namedEnds(header); ok {
		return [][2]int{{i, j}}
	}
	if in.width == 2 {
		return [][2]int{{0, 1}}
	}
	named := blankReading(in.width)
	nameRoles(named, header)
	pairs, _ := twins(header)
	score := map[[2]int]float64{}
	for _, pair := range pairs[:min(len(pairs), 8)] {
		score[pair] = 1
	}
	if verb := in.profile(1); !verb.numeric && 2*len(verb.distinct) < len(in.profile(2).distinct) {
		score[[2]int{0, 2}] += 0.4 // "ann knows bob"
	}
	for first := range min(in.width-1, 4) {
		score[[2]int{first, first + 1}] += in.habit(first)
	}
	pairs = pairs[:0]
	for pair := range score {
		score[pair] += in.profile(pair[0]).likeness(in.profile(pair[1]))
		score[pair] -= 2 * float64(count(named[pair[0]] != ignored)+count(named[pair[1]] != ignored))
		pairs = append(pairs, pair)
	}
	slices.SortFunc(pairs, func(a, b [2]int) int {
		return cmp.Or(cmp.Compare(score[b], score[a]), slices.Compare(a[:], b[:]))
	})
	const tooClose = 0.2
	return pairs[:1+count(score[pairs[0]]-score[pairs[1]] < tooClose)]
}

// habit scores how usual it is for a link to start in this column, given what
// stands around it: either the link comes first, or a time that is in order.
func (in *inference) habit(first int) float64 {
	lead := in.profile(0)
	switch {
	case first == 0:
		third := in.profile(2)
		if third.rising || in.profile(in.width-1).rising || third.repeats(lead, in.profile(1), true) == 0 {
			return 0.3
		}
		return 0.1
	case first == 1 && (lead.rising || lead.clock() || lead.numeric && lead.low > in.profile(1).top):
		return 0.2
	case first == 1:
		return -0.2
	default:
		return -0.2 * float64(first)
	}
}

// withEnds completes the reading in which the pair are a link's ends.
func (in *inference) withEnds(pair [2]int) guess {
	r := blankReading(in.width).with(pair[0], source).with(pair[1], target)
	nameRoles(r, in.header)
	if at := r.column(duration); at >= 0 && in.profile(at).low < 0 {
		r[at] = ignored // a missed call, say
	}
	if at := r.column(instant); at > 0 && r[at-1] == ignored && continuesDate(in.sample[0].cell(at-1), in.sample[0].cell(at)) {
		r = r.with(at-1, instant, ignored) // a date and its time of day
	}
	if r.has(instant, start) {
		return guess{reading: r, reason: "the header names them"}
	}
	var free []int // the columns that could be times
	for at, x := range r[:min(len(r), 16)] {
		if x == ignored && in.profile(at).numeric {
			free = append(free, at)
		}
	}
	if g, ok := in.byClock(r, free); ok {
		return g
	}
	if _, _, named := namedEnds(in.header); named {
		return in.unnamedTime(r, free)
	}
	return in.byPattern(r, free)
}

// byClock looks for dates and Unix times, which cannot be anything else.
func (in *inference) byClock(r reading, free []int) (guess, bool) {
	for _, at := range free {
		p := in.profile(at)
		switch {
		case !p.clock():
			continue
		case slices.Contains(free, at+1) && p.precedes(in.profile(at+1)) && !continuesDate(p.cells[0], in.profile(at + 1).cells[0]):
			return guess{reading: r.with(at, start, end), reason: "two columns hold dates or Unix times"}, true
		case at == 3 && slices.Contains(free, 2):
			r = r.with(2, weight)
		}
		return guess{reading: r.with(at, instant), reason: "one column holds dates or Unix times"}, true
	}
	return guess{}, false
}

// unnamedTime handles a header that names the ends but no time that we know.
func (in *inference) unnamedTime(r reading, free []int) guess {
	g := guess{reading: r, reason: "the header names the ends, and no time"}
	for _, at := range free {
		if p := in.profile(at); p.rising && in.repeats(r, p) > 0 && !(at == 0 && in.numbersItsRows()) {
			if in.repeats(r, p) >= oftenRepeated {
				return guess{r.with(at, instant), "links recur as one column rises", []reading{r}}
			}
			g.rivals = append(g.rivals, r.with(at, instant))
		} else if at > 0 && in.repeats(r, p) >= oftenRepeated && len(g.rivals) == 0 {
			g.rivals = append(g.rivals, r.with(at, instant))
		}
	}
	return g
}

// oftenRepeated is the share of recurring links above which parallel links in a
// static network are the less likely cause.
const oftenRepeated = 0.2

func (in *inference) repeats(r reading, p *profile) float64 {
	return p.repeats(in.profile(r.column(source)), in.profile(r.column(target)), !p.rising)
}

// byPattern tells times from weights where both are small numbers.
func (in *inference) byPattern(r reading, free []int) guess {
	if len(free) == 0 {
		return guess{reading: r, reason: "no other column could be a time"}
	}
	at := free[0]
	p := in.profile(at)
	if slices.Contains(free, at+1) {
		if g, ok := in.twoNumbers(r, at); ok {
			return g
		}
	}
	timed, static := r.with(at, instant), r.with(at, weight)
	repeats := in.repeats(r, p)
	switch {
	case at == 0 && (repeats > 0 || p.rising && !in.numbersItsRows()):
		return guess{reading: timed, reason: "a number stands before each link"}
	case at == 0:
		return guess{timed, "a number stands before each link", []reading{r}}
	case p.rising && repeats > 0:
		return guess{reading: timed, reason: "links recur as one column rises"}
	case repeats >= oftenRepeated && p.low >= 0:
		return guess{timed, "links recur with other values", []reading{static}}
	case p.rising || repeats > 0 && p.low >= 0:
		return guess{static, "links rarely recur, so the number is a weight", []reading{timed}}
	default:
		return guess{reading: static, reason: "links do not recur, so the number is a weight"}
	}
}

// twoNumbers tells "start end" from "w t". It declines if the second column
// looks no more like a time than the first.
func (in *inference) twoNumbers(r reading, at int) (guess, bool) {
	p, q := in.profile(at), in.profile(at+1)
	intervals, weighted := r.with(at, start, end), r.with(at, weight, instant)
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
		case reach >= 0.05 || p.low == 0:
			return guess{weighted, "a small number precedes a larger one, as a weight its time", []reading{intervals}}, true
		}
	}
	unit := p.low == 1 && p.top == 1
	repeats := in.repeats(r, q)
	switch {
	case at == 0 || q.low < 0 || q.low == q.top || p.rising && !q.rising:
		return guess{}, false
	case repeats > 0 && (q.rising || unit):
		return guess{reading: weighted, reason: "links recur with other values in the column after the weight"}, true
	case q.rising || unit || repeats >= oftenRepeated:
		return guess{weighted, "a weight and a time usually follow a link", []reading{r.with(at, weight)}}, true
	}
	return guess{}, false
}
