package textfile

import (
	"strconv"
	"strings"
	"unicode"
)

// Printable keeps a user's text to one line, and keeps it from steering a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case Steers(r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Steers reports whether a character could steer a terminal.
func Steers(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }

// Cell returns a user's text as a cell that no spreadsheet takes for a formula. A
// number stays as it is.
func Cell(text string) string {
	text = Printable(text)
	start := strings.TrimSpace(text)
	if _, err := strconv.ParseFloat(text, 64); err != nil && start != "" && strings.ContainsRune("=+-@", rune(start[0])) {
		return "'" + text
	}
	return text
}
