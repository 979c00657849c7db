package cli

import (
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
	"golang.org/x/term"

	"github.com/headcount-adn/headcount/internal/settings"
)

const (
	pipeWidth = 80
	// Text is never wrapped to fewer columns than this.
	leastWidth = 20
)

// widthOf returns the columns that text for out must fit: $COLUMNS, those of the
// terminal, or 80.
func widthOf(out io.Writer) int {
	if width, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && width > 0 {
		return width
	}
	if file, ok := out.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width
		}
	}
	return pipeWidth
}

// hang returns lead and then text, wrapped so that its further lines begin
// after so many spaces. It ends with a newline.
func hang(lead, text string, indent, width int) string {
	width = max(width, indent+leastWidth)
	var out strings.Builder
	line := lead
	for i, word := range words(text) {
		switch {
		case i == 0:
			line += word
		case uniseg.StringWidth(line)+1+uniseg.StringWidth(word) <= width:
			line += " " + word
		default:
			out.WriteString(strings.TrimRight(line, " ") + "\n")
			line = strings.Repeat(" ", indent) + word
		}
	}
	return out.String() + strings.TrimRight(line, " ") + "\n"
}

// inseparable reports whether a word stays on the line of the one before.
func inseparable(before, word string) bool {
	unit := strings.TrimRight(word, ",;.)")
	isUnit := len(unit) <= len("GiB") && strings.TrimLeft(unit, "kKMGTi") == "B"
	isNumber := word != "" && unicode.IsDigit(rune(word[0]))
	isNumbered := isNumber && slices.Contains([]string{"seed", "round", "Theorem", "Corollary"}, before)
	return isUnit || isNumbered || word == "=" || strings.HasSuffix(before, " =")
}

// words splits text where a line may end. That is not inside "n = 12", "seed 1" or
// "4.0 GiB", and not inside a command to copy, which always ends its text.
func words(text string) (all []string) {
	var command string
	if at := strings.Index(": "+text, ": "+settings.Program+" "); at >= 0 && strings.Contains(text[at:], " -") {
		text, command = strings.TrimSuffix(text[:at], " "), text[at:]
	}
	for word := range strings.SplitSeq(text, " ") {
		if last := len(all) - 1; last >= 0 && inseparable(all[last], word) {
			all[last] += " " + word
		} else if text != "" {
			all = append(all, word)
		}
	}
	if command != "" {
		all = append(all, command)
	}
	return all
}
