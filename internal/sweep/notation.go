package sweep

import (
	"regexp"
	"strconv"
	"strings"
)

// A notation is how a file writes numbers: it decides what 1,234 and 1.234 mean.
type notation uint8

const (
	unknownMark notation = iota
	decimalPoint
	decimalComma
)

var (
	// A fraction cannot be a group of thousands.
	fraction = regexp.MustCompile(`^(?:0[.,]\d+|\d+[.,](?:\d{1,2}|\d{4,}))$`)
	// inGroups has the numbers with thousands set apart, in each notation.
	inGroups = [...]*regexp.Regexp{
		unknownMark:  regexp.MustCompile(`^[1-9]\d{0,2}(?:[\pZ'’]\d{3})+(?:[.,]\d+)?$`),
		decimalPoint: regexp.MustCompile(`^[1-9]\d{0,2}(?:[\pZ'’,]\d{3})+(?:\.\d+)?$`),
		decimalComma: regexp.MustCompile(`^[1-9]\d{0,2}(?:[\pZ'’.]\d{3})+(?:,\d+)?$`),
	}
	ambiguous = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
	decimal   = regexp.MustCompile(`^\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$`)
)

func notationOf(cell string) (n notation, shown bool) {
	if strings.Contains(cell, ",") {
		return decimalComma, fraction.MatchString(cell)
	}
	return decimalPoint, fraction.MatchString(cell)
}

// plain rewrites a number without groups, and with a decimal point.
func (n notation) plain(text string) (string, error) {
	if inGroups[n].MatchString(text) {
		marks := [...]string{unknownMark: ".,", decimalPoint: ".", decimalComma: ","}[n]
		text = strings.Map(func(r rune) rune {
			if '0' <= r && r <= '9' || strings.ContainsRune(marks, r) {
				return r
			}
			return -1
		}, text)
	}
	if text = strings.Replace(text, ",", ".", 1); !decimal.MatchString(text) {
		return "", strconv.ErrSyntax
	}
	return text, nil
}

// parse sets a column's field from a cell. A blank cell leaves it zero. Whole
// numbers take no exponent, which is the sign that digits were dropped.
func (n notation) parse(text string, field any) (err error) {
	if field, ok := field.(*string); ok {
		*field = text
		return nil
	}
	if text == "" {
		return nil
	}
	// In the columns that have fractions, 1.125 is far likelier than 1125.
	if _, fractional := field.(*float64); !fractional && n == unknownMark && ambiguous.MatchString(text) {
		return strconv.ErrSyntax
	}
	if text, err = n.plain(text); err != nil {
		return err
	}
	whole := text
	if digits, zeros, _ := strings.Cut(text, "."); strings.Trim(zeros, "0") == "" {
		whole = digits
	}
	switch field := field.(type) {
	case *int:
		*field, err = strconv.Atoi(whole)
	case *int64:
		*field, err = strconv.ParseInt(whole, 10, 64)
	case *uint64:
		*field, err = strconv.ParseUint(whole, 10, 64)
	case *float64:
		*field, err = strconv.ParseFloat(text, 64)
	}
	return err
}
