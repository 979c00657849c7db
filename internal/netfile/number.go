package netfile

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

const digits = "0123456789"

func isDigits(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}

var (
	groupedForPoint = regexp.MustCompile(`^-?[1-9]\d{0,2}([,' \x{202f}]\d{3})+(\.\d*)?$`)
	groupedForComma = regexp.MustCompile(`^-?[1-9]\d{0,2}([.' \x{202f}]\d{3})+(,\d*)?$`)
)

// pointNumber reads 1234.5 and 1,234.5.
func pointNumber(s string) (float64, bool) {
	return decimal(s, ".", groupedForPoint)
}

// commaNumber reads 1234,5 and 1.234,5.
func commaNumber(s string) (float64, bool) {
	return decimal(s, ",", groupedForComma)
}

func decimal(s, mark string, grouped *regexp.Regexp) (float64, bool) {
	s = strings.Replace(s, "\u2212", "-", 1)
	if s == "" || !strings.Contains(digits+"+-"+mark, s[:1]) {
		return 0, false
	}
	// ParseFloat alone would also take "inf", "0x1p3" and "1_000".
	inNumber := func(r rune) bool {
		return '0' <= r && r <= '9' || r == rune(mark[0]) || strings.ContainsRune("+-eE", r)
	}
	if strings.TrimFunc(s, inNumber) != "" {
		if !grouped.MatchString(s) {
			return 0, false
		}
		s = strings.Join(strings.FieldsFunc(s, func(r rune) bool { return !inNumber(r) }), "")
	}
	x, err := strconv.ParseFloat(strings.Replace(s, mark, ".", 1), 64)
	return x, err == nil
}

// number reads a cell under whichever decimal mark fits it.
func number(s string) (float64, bool) {
	if x, ok := pointNumber(s); ok {
		return x, true
	}
	return commaNumber(s)
}

func isNumber(s string) bool {
	_, ok := number(s)
	return ok
}

var wholeFloat = regexp.MustCompile(`^\d+([.,]00?|\.0{4,}|([.,]\d+)?[eE]\+\d+)$`)

// plainLabel undoes what numeric tools do to a column of ids: 7.0 and
// 7.000e+00 are node 7. Other labels, such as 07 and 7.10, stay as they are.
func plainLabel(s string) string {
	if !strings.ContainsAny(s, ".,+") || !wholeFloat.MatchString(s) {
		return s
	}
	if x, ok := number(s); ok && x == math.Trunc(x) && x < 1<<53 {
		return strconv.FormatInt(int64(x), 10)
	}
	return s
}
