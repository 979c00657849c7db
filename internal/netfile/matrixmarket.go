package netfile

import (
	"regexp"
	"strconv"
)

// Network Repository writes the banner with one percent sign.
var matrixBanner = regexp.MustCompile(`(?i)^%+\s*MatrixMarket\s+matrix\s+(\w+)(.*(?:symmetric|hermitian))?`)

// A matrix that has lost its line of sizes is an ordinary edge list.
func (t *table) isMatrixMarket() bool {
	banner := t.findComment(matrixBanner)
	return banner != nil && (banner[1] != "coordinate" || len(t.sample[0].cells) != 2)
}

// matrixMarket takes the line of sizes off a sparse matrix. The sizes declare
// the nodes, linked or not, and a matrix that is not square is bipartite.
func (l *edgeList) matrixMarket() (guess, error) {
	l.Format = "Matrix Market edge list"
	top := l.sample[0]
	cells := loose.split(nil, top.text)
	var sizes []int
	for _, cell := range cells {
		if n, err := strconv.Atoi(cell); err == nil && n >= 0 {
			sizes = append(sizes, n)
		}
	}
	if len(sizes) != 3 || len(cells) != 3 || len(l.sample) == 1 {
		return guess{}, lineError(top.line, "%s is not \"rows columns entries\" followed by entries: save the matrix in coordinate format", Quote(top.text))
	}
	if max(sizes[0], sizes[1]) > maxNodes {
		return guess{}, tooMany(maxNodes, "nodes")
	}
	l.sample, l.bipartite, l.promised = l.sample[1:], sizes[0] != sizes[1], sizes[2]
	l.direction = arcIf(!l.bipartite && l.findComment(matrixBanner)[2] == "")
	l.width = max(2, len(l.sample[0].cells))
	for side, size := range sizes[:2] {
		for id := range size {
			l.end(side, strconv.Itoa(id+1))
		}
	}
	l.declared = len(l.Nodes)
	return guess{reading: blankReading(l.width).with(0, source, target, weight), reason: "Matrix Market's order"}, nil
}
