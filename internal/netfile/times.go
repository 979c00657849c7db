package netfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A stamp is a time as the file spells it. Whether 03/04/2024 is in March, or
// 1,250 is above 2, shows only in the company of the file's other stamps.
type stamp struct {
	text string
	line int
}

// never is the text of a stamp for an end that does not come. No file has a NUL.
const never = "\x00"

func isInfinite(text string) bool {
	text = strings.TrimLeft(text, "+-")
	return strings.EqualFold(text, "inf") || strings.EqualFold(text, "infinity")
}

// A notation is one way of writing times.
type notation struct {
	name  string
	dated bool
	parse func(string) (float64, bool)
}

var notations = []notation{
	{"with a decimal point", false, pointNumber},
	{"with a decimal comma", false, commaNumber},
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

// times reads all of a file's stamps in one notation. If two notations fit and
// disagree, it prefers one that puts the stamps in order, and says so.
func (b *builder) times(stamps []stamp) ([]float64, error) {
	var best []float64
	var chosen notation
	furthest := 0
	for _, n := range notations {
		times := n.parseAll(stamps)
		furthest = max(furthest, len(times))
		switch {
		case len(times) < len(stamps) || len(stamps) == 0:
		case best == nil:
			best, chosen = times, n
		case !n.dated && !slices.ContainsFunc(stamps, func(s stamp) bool { return !strings.Contains(s.text, ".") }):
			// Three decimals throughout: the other reading is only a change of unit.
		case !slices.Equal(best, times):
			at := 0
			for best[at] == times[at] {
				at++
			}
			if !slices.IsSorted(best) && slices.IsSorted(times) {
				best, chosen, n = times, n, chosen
			}
			b.doubt("times such as %s on line %d were read %s, but could be meant %s: if so, write them as 2024-12-31 or 1234.5",
				Quote(stamps[at].text), stamps[at].line, chosen.name, n.name)
		}
	}
	if furthest < len(stamps) {
		bad := stamps[furthest]
		return nil, lineError(bad.line, "%s is not a time like the others: write a number or a date such as 2024-12-31 23:59:00", Quote(bad.text))
	}
	b.Dated = chosen.dated
	return best, nil
}

// parseAll stops at the first stamp that is not in the notation.
func (n notation) parseAll(stamps []stamp) []float64 {
	var times []float64
	for i, s := range stamps {
		if i > 0 && s.text == stamps[i-1].text {
			times = append(times, times[i-1])
			continue
		}
		t, ok := n.parse(s.text)
		if s.text == never {
			t = forever
		} else if !ok {
			break
		}
		times = append(times, t)
	}
	return times
}

// The layouts of dates, once their punctuation has become single spaces.
var (
	unambiguous = []string{"2006 1 2", "2 Jan 2006", "Jan 2 2006", "2 January 2006", "January 2 2006", "Mon 2 Jan 2006", "2 Jan 06"}
	dayFirst    = slices.Concat(unambiguous, []string{"2 1 2006", "2 1 06"})
	monthFirst  = slices.Concat(unambiguous, []string{"1 2 2006", "1 2 06"})
)

// wholeLayouts are those of programs, which do not end in a plain time of day.
var wholeLayouts = []string{
	time.ANSIC, time.UnixDate, time.RubyDate, "20060102T150405", "20060102T150405Z0700", "2006-01-02Z07:00",
	"2006-01-02 15:04:05 MST", "2006-01-02 15:04:05 -0700 MST", "02/Jan/2006:15:04:05 -0700",
}

var (
	clockPattern = regexp.MustCompile(`(?i)(?:^|[T _])(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:Z|UTC|GMT)?(?:([+-]\d\d):?(\d\d)?)?$`)
	wholeDays    = regexp.MustCompile(`^(\d+) days?,?$`)
	yearMonth    = regexp.MustCompile(`^(19|20)\d\d-\d\d$`)
)

// date returns Unix seconds. A date without a numeric offset is taken as UTC.
func date(s string, layouts []string) (float64, bool) {
	if len(s) < len("1/2/06") || len(s) > 64 || !strings.ContainsAny(s, digits) {
		return 0, false
	}
	day, seconds := splitClock(s)
	if yearMonth.MatchString(day) {
		day += "-01"
	}
	if parts := strings.FieldsFunc(day, func(r rune) bool { return strings.ContainsRune("-/., ", r) }); len(parts) >= 3 {
		if t, ok := parseDate(strings.Join(parts, " "), layouts); ok {
			return t + seconds, true
		}
	}
	if len(s) < len("20060102T150405") {
		return 0, false
	}
	return parseDate(s, wholeLayouts)
}

func parseDate(s string, layouts []string) (float64, bool) {
	for _, layout := range layouts {
		if t, err := time.ParseInLocation(layout, s, time.UTC); err == nil {
			return float64(t.Unix()) + float64(t.Nanosecond())/1e9, true
		}
	}
	return 0, false
}

// timeOfDay also reads the time differences of pandas, such as "2 days 09:30:00".
func timeOfDay(s string) (float64, bool) {
	rest, seconds := splitClock(s)
	if m := wholeDays.FindStringSubmatch(rest); m != nil && rest != s {
		days, _ := pointNumber(m[1])
		return days*24*60*60 + seconds, true
	}
	return seconds, rest == "" && s != ""
}

// splitClock takes a time of day off the end of s, in seconds after midnight UTC.
func splitClock(s string) (rest string, seconds float64) {
	if len(s) > 64 || !strings.Contains(s, ":") {
		return s, 0
	}
	m := clockPattern.FindStringSubmatch(s)
	if m == nil {
		return s, 0
	}
	value := func(group int) float64 {
		x, _ := strconv.ParseFloat(strings.Replace(m[group], ",", ".", 1), 64) // an absent group is 0
		return x
	}
	hours, offset := value(1), value(6)*60
	if m[4] != "" && hours == 12 {
		hours = 0
	}
	if strings.EqualFold(m[4], "pm") {
		hours += 12
	}
	if strings.HasPrefix(m[5], "-") {
		offset = -offset
	}
	return strings.TrimSuffix(s, m[0]), (hours-value(5))*3600 + value(2)*60 + value(3) - offset
}

// continuesDate reports whether next is the rest of a date that a separator cut
// in two: its time of day, or the AM or offset after that.
func continuesDate(first, next string) bool {
	if len(next) < 2 || isDigits(first) || !strings.Contains(first, ":") && !strings.Contains(next, ":") {
		return false
	}
	if strings.Contains(first, ":") && !clockSuffix.MatchString(next) {
		return false
	}
	return isTime(first) && isTime(first+" "+next)
}

var clockSuffix = regexp.MustCompile(`(?i)^([ap]m|UTC|GMT|[+-]\d\d:?\d\d)$`)
