package netfile

import (
	"regexp"
	"strconv"
	"strings"
)

var (
	konectKind   = regexp.MustCompile(`(?i)^"?%\s*(sym|asym|bip)\b[\s,;]*(\w*)`)
	konectCounts = regexp.MustCompile(`^"?%\s*(\d+)[\s,;]+\d+[\s,;]+\d+\W*$`)
)

// konect recognises the comments that open a KONECT file, which Network
// Repository often keeps. They fix the columns as i j [w [t]].
func (l *edgeList) konect() (guess, bool) {
	kind := l.findComment(konectKind)
	if kind == nil {
		return guess{}, false
	}
	l.Format, l.bipartite = "KONECT edge list", strings.EqualFold(kind[1], "bip")
	l.direction = arcIf(strings.EqualFold(kind[1], "asym"))
	if counts := l.findComment(konectCounts); counts != nil {
		l.promised, _ = strconv.Atoi(counts[1]) // a count that overflows will not match either
	}
	r := blankReading(l.width).with(0, source, target, weight, instant)
	switch {
	case l.width == 3 && (l.profile(2).clock() || l.profile(2).rising && l.profile(2).recurrence(l.profile(0), l.profile(1)) >= oftenRepeated):
		r[2] = instant
	case l.width > 3 && kind[2] == "dynamic":
		r[2] = change
	}
	return guess{reading: r, reason: "KONECT's order"}, true
}
