package netfile

import (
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
