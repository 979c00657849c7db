package netfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount/internal/settings"
)

// A trial is what one separator makes of the first rows.
type trial struct {
	splitter
	headed bool // a row at the top names a link's ends, and is as wide as the data
	even   bool // most rows are equally wide
	shared bool // two of the first three columns have a label in common
	clean  bool // in most rows, no label holds another separator
}

// separatorRules are tried in order, each on the separators in their order.
var separatorRules = []rule[func(trial) bool]{
	{"the header names the ends", func(t trial) bool { return t.headed && t.separator != loose }},
	{"even rows share labels", func(t trial) bool { return t.even && t.shared && t.separator != loose }},
	{"even rows have clean labels", func(t trial) bool { return t.even && t.clean && t.separator != loose }},
	{"the rows are even", func(t trial) bool { return t.even }},
	{"uneven rows share labels", func(t trial) bool { return t.shared }},
}

// newSplitter finds the separator, unless one is given. With its error comes a
// splitter that takes any, for the formats whose rows may be uneven.
func newSplitter(sample []row, given string) (splitter, error) {
	if s := separatorNamed(given); s != "" {
		return splitter{s, try(s, sample).width, true}, nil
	}
	var trials []trial
	for _, s := range separators {
		trials = append(trials, try(s, sample))
	}
	for _, rule := range separatorRules {
		if at := slices.IndexFunc(trials, rule.test); at >= 0 {
			return trials[at].splitter, nil
		}
	}
	return trials[len(trials)-1].splitter, settings.Errorf("no separator cuts the rows into the same columns: name one with {--separator} %s, or give %s",
		strings.Join(Separators(), ", "), anyFormat)
}

// try judges by the later rows, past any titles. A separator that cuts fewer
// than half of them whole has no evidence at all.
func try(s separator, sample []row) trial {
	t := trial{splitter: splitter{separator: s, width: 1}}
	later := sample[len(sample)/3:]
	widths, labels := map[int]int{}, [3]map[string]bool{{}, {}, {}}
	var whole, clean int
	grouped := !s.spaced() && s.groupsDigits(sample[min(1, len(sample)):])
	for _, r := range later {
		cells := s.split(nil, r.text)
		if len(cells) < 2 || s != loose && !grouped && !s.cutsWhole(cells) {
			continue
		}
		whole++
		clean += count(!slices.ContainsFunc(cells[:2], tightSeparator.MatchString))
		for at, cell := range cells[:min(len(cells), len(labels))] {
			labels[at][cell] = true
		}
		// A tie goes to the wider, so that a row which lacks a cell is reported and does not set the rule.
		if widths[len(cells)]++; widths[len(cells)]+count(len(cells) > t.width) > widths[t.width] {
			t.width = len(cells)
		}
	}
	if most := len(later) / 2; whole > most {
		t.even, t.clean = widths[t.width] > most, clean > most
		t.shared = common(labels[0], labels[1])+common(labels[1], labels[2]) > 0
		t.headed = slices.ContainsFunc(sample[:min(len(sample), titleRows)], func(r row) bool {
			cells := s.split(nil, r.text)
			return len(cells) >= t.width-1 && !slices.ContainsFunc(cells, isNumber) && namesEnds(cells) // R has no heading above row names
		})
	}
	return t
}

// groupsDigits reports whether s cuts every row into two numbers, where spaces cut
// them otherwise. Those then stand between thousands, as in "900<tab>1 200".
func (s separator) groupsDigits(rows []row) bool {
	words := map[int]bool{}
	for _, r := range rows {
		cells := s.split(nil, r.text)
		if len(cells) != 2 || !isNumber(cells[0]) || !isNumber(cells[1]) {
			return false
		}
		words[strings.Count(cells[0]+cells[1], " ")] = true
	}
	return len(words) > 1 || words[2]
}

var (
	numberAndWord  = regexp.MustCompile(`^[\d.]+[,;]\pL`)
	tightSeparator = regexp.MustCompile(`[,;|\t]\S`)
)

// cutsWhole reports whether s has cut a row neither inside quotes or brackets,
// nor into cells that are plainly several.
func (s separator) cutsWhole(cells []string) bool {
	if len(cells) < 2 || s == blanks && numberAndWord.MatchString(cells[len(cells)-1]) { // "1 2 20,checked"
		return false
	}
	for i, cell := range cells[:2] {
		parts := loose.split(nil, cell)
		switch {
		case strings.Count(cell, "(")+strings.Count(cell, "{") > strings.Count(cell, ")")+strings.Count(cell, "}"),
			strings.Count(cell, `"`)%2 == 1 && slices.ContainsFunc(cells[i+1:], func(c string) bool { return strings.Count(c, `"`)%2 == 1 }):
			return false
		case len(parts) < 2 || isTime(cell) && !isNumber(cell):
		case len(cells) > 2 && !s.spaced() && isNumber(cell): // "1 200<tab>2<tab>1"
		case len(cells) == 2 && isTime(cells[1-i]), // "ann bob<tab>20"
			s == blanks && isNumber(cell), // "1,2 1 20"
			s != ";" && isDigits(parts[0]) && isDigits(parts[1]) && strings.ContainsAny(cell, " \t"): // "1 2<tab>1 20"
			return false
		}
	}
	return true
}

// A separator is the set of bytes that end a cell. If it holds a space, a run
// of them counts as one.
type separator string

const (
	blanks separator = " \t"
	loose  separator = " \t,;|"
)

// separators are in order of trust: a tab is rarely part of a cell, a space often.
var separators = []separator{"\t", ";", ",", "|", blanks, loose}

// Separators lists the names of the first of those, for [Options.Separator].
func Separators() []string { return []string{"tab", "semicolon", "comma", "bar", "space"} }

// IsSeparator reports whether name is one of [Separators], or a mark that can be one.
func IsSeparator(name string) bool { return separatorNamed(name) != "" }

// separatorNamed returns "" for a name that it does not know.
func separatorNamed(name string) separator {
	if at := slices.Index(Separators(), strings.ToLower(strings.NewReplacer(`\t`, "tab", " ", "space").Replace(name))); at >= 0 {
		return separators[at]
	}
	if len(name) == 1 && strings.ContainsAny(name, "\t,;|:/~^&!*+=-_@$") {
		return separator(name)
	}
	return ""
}

// spaced reports whether a run of separators counts as one.
func (s separator) spaced() bool { return s[0] == ' ' }

// split appends the cells of text to cells, up to one more than maxColumns.
func (s separator) split(cells []string, text string) []string {
	return s.splitUpTo(cells, text, maxColumns)
}

func (s separator) splitUpTo(cells []string, text string, most int) []string {
	spaced := s.spaced()
	padding := " "
	if spaced {
		padding = string(s)
	}
	for len(cells) <= most {
		text = strings.TrimLeft(text, padding)
		if text == "" || spaced && len(cells) >= 2 && text[0] != '"' && isComment(text) {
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

// cut returns the first cell of text and what follows its separator. Quotes
// hold a cell together, as do the brackets of Python's dicts and tuples
// and of Gephi's sets.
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
	case "<":
		held = max(0, strings.IndexByte(text, '>')) * count(strings.HasPrefix(text, "<["))
	case "(":
		held = max(0, strings.IndexByte(text, ')'))
	}
	cell, rest = s.cutFrom(text, held)
	if s.spaced() {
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

// A splitter cuts rows into cells in the way that suits most of a file.
type splitter struct {
	separator separator
	width     int  // the usual number of cells
	given     bool // by the user, so no other is tried
}

// split reuses buffer. A row that comes out short may use another separator.
func (s splitter) split(buffer []string, text string) []string {
	cells := s.separator.split(buffer[:0], text)
	if len(cells) >= s.width || s.given {
		return cells
	}
	// An empty cell is a missing value, which a looser split would hide.
	if slices.Contains(cells, "") {
		return cells
	}
	for _, other := range separators {
		if again := other.split(nil, text); len(again) == s.width && (other == loose || other.cutsWhole(again)) {
			return again
		}
	}
	return cells
}
