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

// guess works out the columns: first which two are a link's ends, then whether
// any of the rest is a time. The header decides where it can.
func (t *table) guess() guess {
	bare, skipped := t.bare()
	candidates := bare.ends()
	g := bare.withEnds(candidates[0])
	for _, other := range candidates[1:] {
		g.rivals = append(g.rivals, bare.withEnds(other).reading)
	}
	g = bare.withEvents(g)
	g.reading = slices.Concat(skipped, g.reading)
	for i, rival := range g.rivals {
		g.rivals[i] = slices.Concat(skipped, rival)
	}
	return g
}

// withEvents looks for a column of ups and downs. Those need a time, which
// settles that a number beside them is no weight.
func (t *table) withEvents(g guess) guess {
	timed := g.reading
	if at := timed.column(weight); at >= 0 && !timed.has(instant, start) && t.header == nil {
		timed = timed.with(at, instant)
	}
	if !timed.has(instant) || timed.has(end, duration) {
		return g
	}
	for at, x := range timed[:min(len(timed), leadingColumns)] {
		if x != ignored || t.profile(at).numeric {
			continue
		}
		var ups, downs int
		for cell, uses := range t.profile(at).distinct {
			up, ok := isUp(cell)
			ups, downs = ups+uses*count(ok && up), downs+uses*count(ok && !up)
		}
		events := guess{reading: timed.with(at, change), reason: "one column says when links come up and go down"}
		switch signs := t.profile(at).distinct["+"] > 0; {
		case 10*(ups+downs) < 9*len(t.sample) || ups == 0:
		case !signs:
			return events
		case t.repeats(timed, t.profile(at)) >= oftenRepeated: // or else they mark friends and foes
			events.rivals = []reading{timed}
			return events
		}
	}
	return g
}

// ends returns the plausible pairs of columns for a link's ends, the best first.
func (t *table) ends() [][2]int {
	header := t.header[:min(len(t.header), t.width)]
	if i, j, ok := namedEnds(header); ok && !t.headsPeriod(i, j) {
		return [][2]int{{i, j}}
	}
	if t.width == 2 {
		return [][2]int{{0, 1}}
	}
	named := blankReading(t.width)
	nameRoles(named, header)
	pairs, _ := twins(header)
	score := map[[2]int]float64{}
	for _, pair := range pairs[:min(len(pairs), 8)] {
		score[pair] = 1
	}
	if verb := t.profile(1); !verb.numeric && 2*len(verb.distinct) < len(t.profile(2).distinct) {
		score[[2]int{0, 2}] += 0.4 // "ann knows bob"
	}
	for first := range min(t.width-1, 4) {
		score[[2]int{first, first + 1}] += t.habit(first)
	}
	pairs = pairs[:0]
	for pair := range score {
		score[pair] += t.profile(pair[0]).likeness(t.profile(pair[1]))
		score[pair] -= 2 * float64(count(named[pair[0]] != ignored)+count(named[pair[1]] != ignored))
		pairs = append(pairs, pair)
	}
	slices.SortFunc(pairs, func(a, b [2]int) int {
		return cmp.Or(cmp.Compare(score[b], score[a]), slices.Compare(a[:], b[:]))
	})
	const tooClose = 0.2
	return pairs[:1+count(score[pairs[0]]-score[pairs[1]] < tooClose)]
}

// headsPeriod reports whether these columns, headed "from" and "to", hold times.
func (t *table) headsPeriod(i, j int) bool {
	_, otherEnds := twins(t.header)
	return t.width > 3 && t.heading(i) == "from" && t.profile(i).precedes(t.profile(j)) && (otherEnds || t.profile(i).clock())
}

// habit scores how usual it is for a link to start in this column, given what
// stands around it: either the link comes first, or a time that is in order.
func (t *table) habit(first int) float64 {
	lead := t.profile(0)
	switch {
	case first == 0:
		third := t.profile(2)
		if t.width > 3 && (third.rising && third.precedes(t.profile(3)) || third.low == 1 && third.top == 1) {
			return 0.6 // a start and its end, or a weight of 1, follow the link
		}
		if third.rising || t.profile(t.width-1).rising || third.repeats(lead, t.profile(1), true) == 0 {
			return 0.3
		}
		return 0.1
	case first == 1 && lead.rising && lead.low > max(t.profile(1).top, t.profile(2).top):
		return 0.35
	case first == 1 && (lead.rising || lead.clock() || lead.ticking || lead.numeric && lead.low > t.profile(1).top):
		return 0.2
	case first == 1 && len(lead.distinct) == 1: // the hub of a star
		return -0.5
	case first == 1:
		return -0.2
	case first == 2 && lead.ticking && t.profile(1).ticking && lead.precedes(t.profile(1)) && !t.profile(2).ticking &&
		len(lead.distinct) > len(t.profile(2).distinct): // a start and its end
		return 0.9
	default:
		return -0.2 * float64(first)
	}
}
