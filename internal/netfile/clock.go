package netfile

import (
	"slices"
	"strings"

	"github.com/headcount-adn/headcount/internal/netfile/textfile"
)

// A notation is one way of writing times.
type notation struct {
	name  string
	dated bool
	parse func(string) (float64, bool)
}

var notations = [...]notation{
	{"with a decimal point", false, textfile.Point.Float},
	{"with a decimal comma", false, textfile.Comma.Float},
	{"with the day first", true, func(s string) (float64, bool) { return date(s, dayFirst) }},
	{"with the month first", true, func(s string) (float64, bool) { return date(s, monthFirst) }},
	{"as times of day", false, timeOfDay},
}

// isTime reports whether s is a time in any notation, a plain number included.
func isTime(s string) bool {
	_, ok := anyTime(s)
	return ok
}

func anyTime(s string) (float64, bool) {
	for _, n := range notations {
		if t, ok := n.parse(s); ok {
			return t, true
		}
	}
	return 0, false
}

func isInfinite(text string) bool {
	text = strings.TrimLeft(text, "+-")
	return strings.EqualFold(text, "inf") || strings.EqualFold(text, "infinity")
}

// A clock reads all of a file's times in one notation. Whether 03/04/2024 is in
// March, or 1,250 is above 2, shows only in the company of the other times. So
// the clock answers in the first notation that has fitted so far, and follows
// the others too. If another wins, the file is read again, and no time needs
// to be kept as text.
type clock struct {
	hands   [len(notations)]hand
	last    string // the latest time, which the next row often repeats
	pointed bool   // the format has the decimal point, so 1.125 is not in doubt
	whole   bool   // some time has no point in it
}

// A hand follows the times in one notation.
type hand struct {
	out      bool // some time does not fit
	value    float64
	unsorted bool
	// dispute is the first time that this notation reads otherwise than the
	// clock answered, and line is where it stands.
	dispute string
	line    int
}

// first returns the first notation that is still in, or absent.
func (c *clock) first() int {
	return slices.IndexFunc(c.hands[:], func(h hand) bool { return !h.out })
}

// time reads a time of the file.
func (b *builder) time(text string, line int) float64 {
	c := &b.clock
	if text != c.last || text == "" {
		c.last, c.whole = text, c.whole || !strings.Contains(text, ".")
		for n := range c.hands {
			if h := &c.hands[n]; !h.out {
				t, ok := notations[n].parse(text)
				h.out, h.unsorted, h.value = !ok, h.unsorted || t < h.value, t
				if ok && h.dispute == "" && t != c.hands[c.first()].value {
					h.dispute, h.line = text, line
				}
			}
		}
	}
	if c.first() == absent {
		b.refuse(line, "%s is not a time like the others: write a number or a date such as 2024-12-31 23:59:00", Quote(text))
		return 0
	}
	return c.hands[c.first()].value
}

// during gives a contact a start and an end, either of which may be empty or
// infinite. A notation in which it ends before it starts is out.
func (b *builder) during(c Contact, from, to string, closed bool, line int) Contact {
	c.Start, c.End, c.Closed = always, forever, closed
	if from != "" && !isInfinite(from) {
		c.Start = b.time(from, line)
	}
	starts, ends := b.clock.hands, &b.clock.hands
	if to != "" && !isInfinite(to) {
		c.End = b.time(to, line)
	}
	if c.Start == always || c.End == forever {
		return c
	}
	for n := range ends {
		ends[n].out = ends[n].out || ends[n].value < starts[n].value
	}
	if n := b.clock.first(); n != absent {
		c.Start, c.End = starts[n].value, ends[n].value
	} else {
		b.refuse(line, "the contact ends at %s, before its start at %s: correct the times", Quote(to), Quote(from))
	}
	return c
}

// settle chooses the notation, once all times are read. If two fit and disagree,
// it prefers one that puts the times in order, and says so. It reports whether
// the clock has answered in that notation throughout.
func (b *builder) settle() (chosen int, answered bool) {
	c := &b.clock
	chosen = c.first()
	for n := chosen + 1; n < len(notations); n++ {
		h, other := c.hands[n], n
		// With three decimals throughout, the other reading is only a change of unit.
		if h.out || h.dispute == "" || !notations[n].dated && (!c.whole || c.pointed) {
			continue
		}
		if c.hands[chosen].unsorted && !h.unsorted {
			chosen, other = n, chosen
		}
		b.doubt("times such as %s on line %d were read %s, but could be meant %s: if so, write them as 2024-12-31 or 1234.5",
			Quote(h.dispute), h.line, notations[chosen].name, notations[other].name)
	}
	b.Dated = notations[chosen].dated
	return chosen, c.hands[chosen].dispute == ""
}

// unixSecond returns the length of a second in the usual unit that makes x a
// time between 1979 and 2049, or 0 if there is none.
func unixSecond(x float64) float64 {
	for _, second := range [...]float64{1, 1e3, 1e6, 1e9} {
		if 3e8*second <= x && x <= 2.5e9*second {
			return second
		}
	}
	return 0
}

// Second returns the length of a second in the file's unit of time. That is 1
// unless the times are Unix times in a finer unit.
func (f *File) Second() float64 {
	for _, c := range f.Contacts {
		if c.Start != always && !f.Dated {
			return max(1, unixSecond(c.Start))
		}
	}
	return 1
}

// Span returns the lowest and the highest time at which a contact starts.
func (f *File) Span() (low, top float64) {
	low, top = forever, always
	for _, c := range f.Contacts {
		if c.Start != always {
			low, top = min(low, c.Start), max(top, c.Start)
		}
	}
	return low, top
}
