package baseline

import (
	"fmt"
	"strconv"
	"strings"
)

// An idSet is the message of ids: a set of identifiers that never changes.
//
// Most rounds of a run come after every node has every identifier. To make
// those cheap, a node that hears a set at least as full as its own keeps that
// very set, and knows it again at a glance. Neither changes which identifiers a
// node holds, and nothing else steers the node.
type idSet struct {
	ids    []uint64 // in rising order
	digest uint64   // of ids
	// maker is the node that put the set together.
	maker uint64
}

func newIDSet(ids []uint64, maker uint64) idSet {
	s := idSet{ids: ids, maker: maker}
	for _, id := range ids {
		s.digest = combine(s.digest, id)
	}
	return s
}

func (s idSet) size() int { return len(s.ids) }

// union returns the identifiers of s and t. If that takes a new set, maker is its maker.
func (s idSet) union(t idSet, maker uint64) idSet {
	if &s.ids[0] == &t.ids[0] {
		return s
	}
	// Of two equal sets, all nodes prefer the same one, and so come to share it.
	if s.size() < t.size() || s.size() == t.size() && t.maker < s.maker {
		s, t = t, s
	}
	missing := countMissing(s.ids, t.ids)
	if missing == 0 {
		return s
	}
	return newIDSet(merge(make([]uint64, 0, s.size()+missing), s.ids, t.ids), maker)
}

// countMissing returns how many of b are not in a. Both are in rising order.
func countMissing(a, b []uint64) (missing int) {
	i := 0
	for _, id := range b {
		for i < len(a) && a[i] < id {
			i++
		}
		if i < len(a) && a[i] == id {
			i++
		} else {
			missing++
		}
	}
	return missing
}

// merge appends the union of a and b to out. All are in rising order.
func merge(out, a, b []uint64) []uint64 {
	i := 0
	for _, id := range b {
		for ; i < len(a) && a[i] < id; i++ {
			out = append(out, a[i])
		}
		if i < len(a) && a[i] == id {
			i++
		}
		out = append(out, id)
	}
	return append(out, a[i:]...)
}

// Digest implements [protocol.Message].
func (s idSet) Digest() uint64 { return s.digest }

// Weight implements [protocol.Message]. No order of the nodes can slow ids down.
func (idSet) Weight() uint64 { return 0 }

// String lists the smallest few identifiers.
func (s idSet) String() string {
	const listed = 5
	var names []string
	for _, id := range s.ids[:min(listed, s.size())] {
		names = append(names, idName(id))
	}
	if s.size() > listed {
		names = append(names, fmt.Sprintf("and %d more", s.size()-listed))
	}
	return "{" + strings.Join(names, ", ") + "}"
}

// idName writes an identifier for people: a long one by its first hex digits.
func idName(id uint64) string {
	if id < 1e6 {
		return strconv.FormatUint(id, 10)
	}
	return fmt.Sprintf("#%06x", id>>40)
}

// combine adds a number to the digest of a sequence.
func combine(digest, number uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	return digest*odd + number
}
