package netfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// A separator is the set of bytes that end a cell. If it holds a space, a run
// of them counts as one.
type separator string

const (
	blanks separator = " \t"
	loose  separator = " \t,;|"
)

// separators are in order of trust: a tab is rarely part of a cell, a space often.
var separators = []separator{"\t", ";", ",", "|", blanks, loose}

// split appends the cells of text to cells, up to one more than maxColumns.
func (s separator) split(cells []string, text string) []string {
	spaced := s[0] == ' '
	padding := " "
	if spaced {
		padding = string(s)
	}
	for len(cells) <= maxColumns {
		text = strings.TrimLeft(text, padding)
		if text == "" || spaced && len(cells) >= 2 && isRemark(text) {
			break
		}
		var cell string
		cell, text = s.cut(text)
		if last := len(cells) - 1; spaced && last >= 0 && continuesDate(cells[last], cell) {
			cells[last] += " " + cell
		} else if !spaced || !isGlue(cell) {
			cells = append(cells, cell)
		}
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// isGlue reports whether a cell, found between spaces, only joins its neighbours.
func isGlue(cell string) bool {
	return cell == "," || cell == ";" || cell == "--" || cell == "->" || cell == "<->"
}

func isRemark(text string) bool {
	return text[0] != '"' && isComment(text)
}

// cut returns the first cell of text and what follows its separator. Quotes
// hold a cell together, as do the brackets of Python's dicts and tuples.
func (s separator) cut(text string) (cell, rest string) {
	held := 0
	switch quote := text[:1]; quote {
	case `"`, "'":
		if end := 1 + closingQuote(text[1:], text[0]); end > 0 {
			if between, rest := s.cutFrom(text[end+1:], 0); between == "" {
				return strings.TrimSpace(strings.ReplaceAll(text[1:end], quote+quote, quote)), rest
			}
		}
	case "{":
		held = max(0, strings.LastIndexByte(text, '}'))
	case "(":
		held = max(0, strings.IndexByte(text, ')'))
	}
	cell, rest = s.cutFrom(text, held)
	if s[0] == ' ' {
		return cmp.Or(strings.TrimRight(cell, ",;"), cell), rest
	}
	cell, _, _ = strings.Cut(cell, " # ")
	return strings.TrimSpace(cell), rest
}

func (s separator) cutFrom(text string, from int) (cell, rest string) {
	for i := from; i < len(text); i++ {
		if c := text[i]; (c < '0' || c > '9') && strings.IndexByte(string(s), c) >= 0 {
			return strings.TrimSpace(text[:i]), text[i+1:]
		}
	}
	return strings.TrimSpace(text), ""
}

var numberAndWord = regexp.MustCompile(`^[\d.]+[,;]\pL`)

// divides reports whether s gives a row cells that need no further splitting.
func (s separator) divides(cells []string) bool {
	if len(cells) < 2 || s == blanks && numberAndWord.MatchString(cells[len(cells)-1]) { // "1 2 20,checked"
		return false
	}
	for i, cell := range cells[:2] {
		parts := loose.split(nil, cell)
		switch {
		case strings.Count(cell, "(") > strings.Count(cell, ")"): // "(0, 0) (0, 1)"
			return false
		case len(parts) < 2 || isTime(cell) && !isNumber(cell):
		case len(cells) == 2 && isTime(cells[1-i]): // "ann bob<tab>20"
			return false
		case s == blanks && isNumber(cell): // "1,2 1 20"
			return false
		case s != ";" && isDigits(parts[0]) && isDigits(parts[1]) && strings.ContainsAny(cell, " \t"): // "1 2<tab>1 20"
			return false
		}
	}
	return true
}

// A splitter cuts rows into cells in the way that suits most of a file.
type splitter struct {
	separator separator
	width     int // the usual number of cells
}

// newSplitter judges by the later rows of the sample, past any titles. It wants
// a separator under which most rows are equally wide, or else one that most have.
func newSplitter(sample []row) splitter {
	sample = sample[:min(len(sample), layoutRows)]
	sample = sample[len(sample)/3:]
	var ragged splitter
	for _, s := range separators {
		var widths []int
		for _, r := range sample {
			if cells := s.split(nil, r.text); s == loose || s.divides(cells) {
				widths = append(widths, len(cells))
			}
		}
		if 2*len(widths) <= len(sample) {
			continue
		}
		width, rows := commonest(widths)
		if 2*rows > len(sample) && (ragged.width == 0 || rows == len(sample)) {
			return splitter{s, width}
		}
		ragged = cmp.Or(ragged, splitter{s, width})
	}
	return cmp.Or(ragged, splitter{separator: loose})
}

// commonest breaks a tie in favour of the larger value, so that a row which
// lacks a cell is reported and does not set the rule.
func commonest(values []int) (best, times int) {
	count := make([]int, slices.Max(values)+1)
	for _, v := range values {
		count[v]++
	}
	for v := range count {
		if count[v] >= count[best] {
			best = v
		}
	}
	return best, count[best]
}

// split reuses buffer. A row that comes out short may use another separator.
func (s splitter) split(buffer []string, text string) []string {
	cells := s.separator.split(buffer[:0], text)
	if len(cells) >= s.width {
		return cells
	}
	// An empty cell is a missing value, which a looser split would hide.
	if slices.Contains(cells, "") {
		return cells
	}
	for _, other := range separators {
		if again := other.split(nil, text); len(again) == s.width && (other == loose || other.divides(again)) {
			return again
		}
	}
	return cells
}
