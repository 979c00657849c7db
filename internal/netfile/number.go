package netfile

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/headcount-adn/headcount/internal/netfile/textfile"
)

const digits = "0123456789"

func isDigits(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}

// number reads a cell under whichever decimal mark fits it.
func number(s string) (float64, bool) {
	if x, ok := textfile.Point.Float(s); ok {
		return x, true
	}
	return textfile.Comma.Float(s)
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
