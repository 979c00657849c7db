package textfile

import (
	"regexp"
	"strconv"
	"strings"
)

// A Mark is a decimal mark. It decides what 1,234 and 1.234 mean.
type Mark byte

// The decimal marks.
const (
	Point Mark = '.' // 1234.5 and 1,234.5
	Comma Mark = ',' // 1234,5 and 1.234,5
)

var grouped = map[Mark]*regexp.Regexp{
	Point: regexp.MustCompile(`^-?[1-9]\d{0,2}([,'’\pZ]\d{3})+(\.\d*)?$`),
	Comma: regexp.MustCompile(`^-?[1-9]\d{0,2}([.'’\pZ]\d{3})+(,\d*)?$`),
}

// Plain rewrites a number for package strconv: with a point, and without the
// marks between thousands. It lets through none of "inf", "0x1p3" and "1_000",
// which strconv would take, but leaves the rest of the syntax to strconv.
func (m Mark) Plain(s string) (string, bool) {
	s = strings.Replace(s, "\u2212", "-", 1)
	foreign := func(r rune) bool {
		return (r < '0' || r > '9') && r != rune(m) && r != '+' && r != '-' && r != 'e' && r != 'E'
	}
	if s == "" || foreign(rune(s[0])) {
		return "", false
	}
	if strings.ContainsFunc(s, foreign) {
		if !grouped[m].MatchString(s) {
			return "", false
		}
		s = strings.Join(strings.FieldsFunc(s, foreign), "")
	}
	return strings.Replace(s, ",", ".", 1), true
}

// Float reads a finite number.
func (m Mark) Float(s string) (float64, bool) {
	s, ok := m.Plain(s)
	if !ok {
		return 0, false
	}
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil
}
