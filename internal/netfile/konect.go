package netfile

import (
	"regexp"
	"strconv"
)

var (
	konectKind   = regexp.MustCompile(`^"?%\s*(sym|asym|bip)\b[\s,;]*(\w*)`)
	konectCounts = regexp.MustCompile(`^"?%\s*(\d+)[\s,;]+\d+[\s,;]+\d+\W*$`)
)

// konect recognises the comments that open a KONECT file, which Network
// Repository often keeps. They fix the columns as i j [w [t]].
func (l *edgeList) konect() (guess, bool) {
	if len(l.comments) == 0 {
		return guess{}, false
	}
	kind := konectKind.FindStringSubmatch(l.comments[0])
	if kind == nil {
		return guess{}, false
	}
	l.Format, l.bipartite = "KONECT edge list", kind[1] == "bip"
	if kind[2] == "dynamic" {
		l.doubt("the weights of this KONECT file add and remove links, but every row was read as a contact: rewrite it as intervals to keep links up")
	}
	if len(l.comments) > 1 {
		if counts := konectCounts.FindStringSubmatch(l.comments[1]); counts != nil {
			l.promised, _ = strconv.Atoi(counts[1]) // a count that overflows will not match either
		}
	}
	r := blankReading(l.width).with(0, source, target, weight, instant)
	if l.width == 3 && newProfile(l.sample, 2).clock() {
		r[2] = instant
	}
	return guess{reading: r, reason: "KONECT's order"}, true
}
