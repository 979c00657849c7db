package sweep

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/headcount-adn/headcount/internal/netfile/textfile"
)

// A notation is the decimal mark that a file has shown. It decides what 1,234
// and 1.234 mean.
type notation textfile.Mark

const (
	unknownMark  notation = 0
	decimalPoint          = notation(textfile.Point)
	decimalComma          = notation(textfile.Comma)
)

// notationOf reports the mark of a number that only one mark can read.
func notationOf(cell string) (n notation, shown bool) {
	_, point := textfile.Point.Float(cell)
	if _, comma := textfile.Comma.Float(cell); comma {
		return decimalComma, !point
	}
	return decimalPoint, point
}

// ambiguous matches a fraction that could also be a group of thousands.
var ambiguous = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)

// plain rewrites a number for strconv. No column has signs. Where the file's
// notation does not fit, the cell's last mark is its decimal mark.
func (n notation) plain(text string) (string, error) {
	own := decimalPoint
	if strings.LastIndexByte(text, ',') > strings.LastIndexByte(text, '.') {
		own = decimalComma
	}
	if text[0] >= '0' && text[0] <= '9' {
		for _, mark := range []notation{cmp.Or(n, own), own} {
			if plain, ok := textfile.Mark(mark).Plain(text); ok {
				return plain, nil
			}
		}
	}
	return "", strconv.ErrSyntax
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
	if field, ok := field.(paramField); ok {
		field.set(text)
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
	case *bool:
		*field, err = strconv.ParseBool(whole)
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
