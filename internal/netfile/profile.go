package netfile

import (
	"math"
	"slices"
)

// A profile sums up one column of the sample. Its properties allow for a few
// damaged cells, so that those are reported and do not change the reading.
type profile struct {
	cells    []string
	values   []float64      // NaN where a cell is neither number nor date
	distinct map[string]int // how often each cell occurs
	low, top float64

	numeric  bool // numbers or dates
	dated    bool
	unix     bool // seconds, or a finer unit, since 1970
	fraction bool
	rising   bool // in order, and not constant
	ticking  bool // multiples of five, as a clock that samples gives them
}

// profile must not be called until the sample holds data alone.
func (t *table) profile(at int) *profile {
	if t.profiles[at] == nil {
		t.profiles[at] = newProfile(t.sample, at)
	}
	return t.profiles[at]
}

func newProfile(sample []row, at int) *profile {
	p := &profile{distinct: map[string]int{}, low: forever, top: always}
	var numeric, dated, unix, round, fractions, falls, ticks int
	previous := always
	for _, r := range sample {
		cell := plainLabel(r.cell(at))
		x, ok := number(cell)
		if !ok {
			if x, ok = anyTime(cell); ok {
				dated++
			}
		}
		p.distinct[cell]++
		p.cells = append(p.cells, cell)
		if !ok {
			p.values = append(p.values, math.NaN())
			continue
		}
		p.values = append(p.values, x)
		p.low, p.top = min(p.low, x), max(p.top, x)
		numeric++
		unix += count(unixSecond(x) > 0)
		round += count(math.Mod(x, 1e6) == 0 && x < 1e11 || math.Mod(x, 1e9) == 0 && x < 1e14)
		fractions += count(x != math.Trunc(x))
		ticks += count(math.Mod(x, 5) == 0)
		falls += count(x < previous)
		previous = x
	}
	p.numeric = 2*numeric > len(sample) || len(sample) == 2 && numeric == 1
	p.dated = p.numeric && 2*dated > numeric
	// Bandwidths are as large as Unix times, but round.
	p.unix = p.numeric && 10*unix >= 9*numeric && 2*round <= numeric
	p.fraction = p.numeric && fractions > 0
	p.rising = p.numeric && p.low < p.top && falls <= numeric/100
	p.ticking = p.numeric && ticks == numeric && len(p.distinct) > 1 && numeric > 3
	return p
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// unixSecond returns the length of a second in the usual unit that makes x a
// time between 1979 and 2049, or 0 if there is none.
func unixSecond(x float64) float64 {
	for _, second := range []float64{1, 1e3, 1e6, 1e9} {
		if 3e8*second <= x && x <= 2.5e9*second {
			return second
		}
	}
	return 0
}

// clock reports whether the values alone show that the column holds times.
func (p *profile) clock() bool { return p.dated || p.unix }

// wraps reports whether the values could be times within a day, over several.
func (p *profile) wraps() bool { return p.top <= 24*60*60 && !slices.IsSorted(p.values) }

// divides reports whether rows that agree in q can differ in p.
func (p *profile) divides(q *profile) bool { return p.repeats(q, q, true) > 0 }

// likeness scores from about -1 to 1 how much p and q look like the two ends of
// links: they draw on the same labels, yet hardly ever agree within a row.
func (p *profile) likeness(q *profile) float64 {
	rows := float64(len(p.cells))
	var shared, loops, ascending int
	var chance float64 // the loops that unrelated columns would have
	for label, uses := range p.distinct {
		shared += count(q.distinct[label] > 0)
		chance += float64(uses) * float64(q.distinct[label]) / rows
	}
	for i := range p.cells {
		loops += count(p.cells[i] == q.cells[i])
		ascending += count(p.values[i] < q.values[i])
	}
	score := float64(shared) / float64(len(p.distinct)+len(q.distinct)-shared) / 2
	switch {
	case p.numeric && q.numeric:
		score += max(0, min(p.top, q.top)-max(p.low, q.low)+1) / (max(p.top, q.top) - min(p.low, q.low) + 1) / 2
	case !p.numeric && !q.numeric && shared == 0:
		score += 0.4
	case !p.numeric && !q.numeric:
		score += 0.6
	default:
		score -= 0.2
	}
	score -= min(0.5, 2*float64(loops)/rows)
	if loops == 0 {
		// Many files put the lower label first, which is no accident either.
		score += min(0.25, chance/8) * float64(1+count(ascending == len(p.cells)))
	}
	if p.ticking != q.ticking {
		score -= 0.3
	}
	return score - float64(count(p.measures() || q.measures()))
}

// measures reports whether the values are of a kind that labels seldom are.
func (p *profile) measures() bool { return p.clock() || p.fraction || p.numeric && p.low < 0 }

// precedes reports whether p and q could be the starts and ends of intervals.
func (p *profile) precedes(q *profile) bool {
	backwards := 0
	for i := range p.values {
		backwards += count(p.values[i] > q.values[i])
	}
	// Dates that are read one by one may take the day for the month.
	allowed := len(p.values)/100 + count(p.unix && len(p.values) > 1)
	return p.numeric && q.numeric && p.clock() == q.clock() && p.low >= 0 && backwards <= allowed || p.dated && q.dated
}

// repeats returns the share of rows whose link came before with another value
// in p. A static network lists a link once, or once in each direction.
func (p *profile) repeats(from, to *profile, directed bool) float64 {
	seen := make(map[[2]string]string, len(p.cells))
	again := 0
	for i, value := range p.cells {
		pair := [2]string{from.cells[i], to.cells[i]}
		if !directed && pair[0] > pair[1] {
			pair[0], pair[1] = pair[1], pair[0]
		}
		before, ok := seen[pair]
		again += count(ok && before != value)
		seen[pair] = value
	}
	return float64(again) / float64(len(p.cells))
}
