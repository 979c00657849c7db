package historytree

import "sort"

// Pages double up to pageWords, so that a small run stays small. Where long
// records follow each other a page holds recordsPerPage of them, which bounds
// the room lost at its end.
const (
	pageWords      = 512
	recordsPerPage = 8
)

// A log holds the bags of a lineage, level after level, in pages that have no
// pointers and never move. A record is its own length in words, then the bag. A
// zero in place of a length ends a page early.
//
// Records that are complete may be read while another is appended.
type log struct {
	last  bag
	free  []handle // the rest of the last page
	pages published[page]
}

type page struct {
	first int32 // the level of the first record
	words []handle
}

func (l *log) append(level int32, b bag) {
	length := 1 + len(b)
	if len(l.free) < length {
		l.turnPage(level, length)
	}
	l.free[0] = handle(length)
	l.last, l.free = l.free[1:length], l.free[length:]
	copy(l.last, b)
}

func (l *log) turnPage(level int32, length int) {
	words := length + (recordsPerPage-1)*min(length, 1+len(l.last))
	if pages := l.pages.load(); len(pages) > 0 {
		words = max(words, min(2*len(pages[len(pages)-1].words), pageWords))
	}
	l.free = make([]handle, words)
	l.pages.append(page{level, l.free})
}

// seek returns the rest of the page from the record of a level on.
func (l *log) seek(level int32) []handle {
	pages := l.pages.load()
	p := pages[sort.Search(len(pages), func(i int) bool { return pages[i].first > level })-1]
	for range level - p.first {
		p.words = p.words[p.words[0]:]
	}
	return p.words
}

// A cursor reads the bags of consecutive levels from one log. The zero cursor
// can start at any level.
type cursor []handle

// next returns the bag of a level that the log holds.
func (c *cursor) next(l *log, level int32) bag {
	rest := *c
	if len(rest) == 0 || rest[0] == 0 {
		rest = l.seek(level)
	}
	*c = rest[rest[0]:]
	return bag(rest[1:rest[0]])
}
