package netfile

import (
	"iter"
	"regexp"
	"strings"
)

// A row is a line of a table, or several if a quoted cell spans them.
type row struct {
	line  int
	text  string
	raw   string // with any brackets around it
	cells []string
}

// cell returns "" for a cell that the row lacks.
func (r row) cell(at int) string {
	if at < 0 || at >= len(r.cells) {
		return ""
	}
	return r.cells[at]
}

// labelsIn counts how often each label stands in the columns.
func labelsIn(rows []row, columns ...int) map[string]int {
	labels := map[string]int{}
	for _, r := range rows {
		for _, at := range columns {
			labels[plainLabel(r.cell(at))]++
		}
	}
	return labels
}

// failedFormula matches what a spreadsheet leaves in place of a value.
var failedFormula = regexp.MustCompile(`^#(N/A|NAME\?|(DIV/0|VALUE|REF|NUM|NULL)!)`)

// quotedHashtag matches a row whose first label is quoted to keep it from being a comment.
var quotedHashtag = regexp.MustCompile(`^"#[^ "][^"]*"[ \t,;|]+[^ \t,;|]`)

func isComment(line string) bool {
	if strings.HasPrefix(line, `"#`) && quotedHashtag.MatchString(line) {
		return false
	}
	line = strings.TrimLeft(line, `" `) // a spreadsheet quotes a comment that holds its separator
	return line != "" && (line[0] == '#' && !failedFormula.MatchString(line) || line[0] == '%' || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "```"))
}

// lines yields the rows of text that are not blank, unsplit.
func lines(text string, comments bool) iter.Seq[row] {
	return func(yield func(row) bool) {
		for line, rest := 1, text; rest != ""; line++ {
			end := rowEnd(rest)
			r := row{line: line, text: strings.TrimLeft(strings.TrimRight(rest[:end], " ,;"), " ")}
			line += strings.Count(r.text, "\n")
			rest = rest[min(end+1, len(rest)):]
			// A spreadsheet that did not split a row saves it as one quoted cell.
			if inner, quoted := strings.CutPrefix(r.text, `"`); quoted && inner != "" && closingQuote(inner, '"') == len(inner)-1 {
				r.text = strings.ReplaceAll(inner[:len(inner)-1], `""`, `"`)
			}
			r.raw, r.text = r.text, unbracket(r.text)
			// A spreadsheet saves an empty row as its separators, and a rule
			// under a header is as empty.
			if strings.Trim(r.text, " \t,;|\"-=") != "" && (comments || !isComment(r.text)) && !yield(r) {
				return
			}
		}
	}
}

// unbracket undoes the printing of a row as a tuple or a list.
func unbracket(text string) string {
	last := len(text) - 1
	if last > 0 && (text[0] == '(' || text[0] == '[') && strings.IndexAny(text, ")]") == last {
		return text[1:last]
	}
	return text
}

// records yields the rows of text that are neither blank nor comments.
func records(text string) iter.Seq[row] { return lines(text, false) }

func take[T any](items iter.Seq[T], n int) (first []T) {
	for item := range items {
		if first = append(first, item); len(first) == n {
			break
		}
	}
	return first
}

// rowEnd returns the end of the first line of text, or of a later one if the
// line opens a quoted cell that closes there.
func rowEnd(text string) int {
	line, _, _ := strings.Cut(text, "\n")
	if strings.Count(line, `"`)%2 == 0 || isComment(line) {
		return len(line)
	}
	if !strings.HasPrefix(line, `"`) && !strings.Contains(line, `,"`) && !strings.Contains(line, `;"`) && !strings.Contains(line, "\t\"") && !strings.Contains(line, ` "`) {
		return len(line)
	}
	window := text[len(line):min(len(text), len(line)+1<<12)]
	closing := closingQuote(window, '"')
	if closing < 0 || closing+1 < len(window) && !strings.ContainsAny(window[closing+1:closing+2], ",;\t\n") {
		return len(line)
	}
	closing += len(line)
	tail, _, _ := strings.Cut(text[closing:], "\n")
	return closing + len(tail)
}

// closingQuote returns the index of the first quote in s that is not doubled, or -1.
func closingQuote(s string, quote byte) int {
	for i := 0; i < len(s); i++ {
		if s[i] == quote {
			if i+1 == len(s) || s[i+1] != quote {
				return i
			}
			i++
		}
	}
	return -1
}
