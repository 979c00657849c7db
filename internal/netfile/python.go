package netfile

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// networkx writes an edge's data as Python prints a dict, with values such as
// datetime.date(2024, 1, 1) and Timestamp('2024-01-01 09:00:00').

// pythonDict returns the entries of a dict, or nil if text is none.
func pythonDict(text string) (entries []attribute) {
	if !strings.HasPrefix(text, "{") {
		return nil
	}
	for _, item := range take(cursor{rest: text}.items(), maxColumns) {
		if key, value, ok := strings.Cut(item.rest, ":"); ok {
			entries = append(entries, attribute{strings.Trim(key, `'" `), pythonValue(strings.TrimSpace(value))})
		}
	}
	return entries
}

var (
	pythonCall  = regexp.MustCompile(`^(?:\w+\.)?(\w+)(\(.*\))$`)
	pythonUnit  = regexp.MustCompile(`\b(days|seconds|microseconds)=(-?\d+)`)
	pythonUnits = map[string]float64{"days": 24 * 60 * 60, "seconds": 1, "microseconds": 1e-6}
	fixedZone   = regexp.MustCompile(`^tzinfo=(datetime\.timezone|tzutc\(\)|<UTC>)`)
)

// pythonValue respells a time as files otherwise have it. What it does not
// know, such as a zone by name, stays as it is, and is then no time.
func pythonValue(text string) string {
	if text == "None" || text == "nan" || text == "NaT" {
		return ""
	}
	m := pythonCall.FindStringSubmatch(text)
	if m == nil {
		return strings.Trim(text, `'"`)
	}
	var seconds float64 // of a timedelta, which may be a zone's
	for _, unit := range pythonUnit.FindAllStringSubmatch(m[2], -1) {
		x, _ := number(unit[2])
		seconds += float64(x * pythonUnits[unit[1]])
	}
	var n [7]int
	arguments := take(cursor{rest: m[2]}.items(), len(n))
	for i, argument := range arguments {
		n[i], _ = strconv.Atoi(argument.rest) // the keywords come last, and count as 0
	}
	switch m[1] {
	case "timedelta":
		return strconv.FormatFloat(seconds, 'f', -1, 64)
	case "time":
		return fmt.Sprintf("%d:%02d:%02d.%06d", n[0], n[1], n[2], n[3])
	case "date", "datetime":
		if zone := strings.Index(m[2], "tzinfo="); zone >= 0 && !fixedZone.MatchString(m[2][zone:]) {
			return text
		}
		at := time.Date(n[0], time.Month(n[1]), n[2], n[3], n[4], n[5], 1000*n[6], time.UTC)
		return at.Add(-time.Duration(seconds) * time.Second).Format(time.RFC3339Nano)
	}
	return strings.Trim(append(arguments, cursor{})[0].rest, `'"`) // Timestamp, Period, datetime64, int64 and their like
}
