package netfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// The times of a link that the file does not bound.
var (
	always  = math.Inf(-1)
	forever = math.Inf(1)
)

// A builder collects what a reader finds. Once a limit is passed it stores
// nothing more and keeps the error, which a reader checks once a record.
type builder struct {
	File
	index    map[string]int32
	loops    int
	removals int // of links that were not there
	err      error
}

func newBuilder() *builder {
	return &builder{index: map[string]int32{}}
}

// node returns the number of the node with this label, adding it if it is new.
func (b *builder) node(label string) int32 {
	if id, ok := b.index[label]; ok {
		return id
	}
	label = norm.NFC.String(label)
	id, ok := b.index[label]
	if ok {
		return id
	}
	if len(b.Nodes) == maxNodes {
		b.err = tooMany(maxNodes, "nodes")
		return 0
	}
	id, label = int32(len(b.Nodes)), strings.Clone(label) // a substring would pin the whole text
	b.index[label] = id
	b.Nodes = append(b.Nodes, Node{Label: label})
	return id
}

func tooMany(limit int, what string) error {
	return fmt.Errorf("the file has more than the limit of %d %s: cut it to the part that you need", limit, what)
}

func (b *builder) add(c Contact) {
	switch {
	case len(b.Contacts)+b.loops == maxRecords:
		b.err = tooMany(maxRecords, "contacts")
	case c.U == c.V:
		b.loops++
	default:
		c.Closed = c.Closed || c.Start == c.End
		b.Contacts = append(b.Contacts, c)
	}
}

// link adds a link that is always there.
func (b *builder) link(u, v int32) {
	b.add(Contact{U: u, V: v, Start: always, End: forever})
}

func (b *builder) note(format string, args ...any) {
	b.Notes = append(b.Notes, fmt.Sprintf(format, args...))
}

func (b *builder) doubt(format string, args ...any) {
	b.Doubts = append(b.Doubts, fmt.Sprintf(format, args...))
}

func (b *builder) finish() (*File, error) {
	if b.err != nil {
		return nil, b.err
	}
	if len(b.Nodes) == 0 {
		return nil, fmt.Errorf("the file names no nodes: give %s", formats)
	}
	if b.loops > 0 {
		b.note("self-loops dropped: %d", b.loops)
	}
	if b.removals > 0 {
		b.note("removals of an absent link ignored: %d", b.removals)
	}
	slices.SortFunc(b.Nodes, func(x, y Node) int { return compareLabels(x.Label, y.Label) })
	rank := make([]int32, len(b.Nodes))
	for i, n := range b.Nodes {
		rank[b.index[n.Label]] = int32(i)
	}
	for i := range b.Contacts {
		c := &b.Contacts[i]
		c.U, c.V = min(rank[c.U], rank[c.V]), max(rank[c.U], rank[c.V])
	}
	file := b.File
	return &file, nil
}

// compareLabels sorts by stem and then by trailing number: 2, 10, n2, n10.
func compareLabels(x, y string) int {
	stemX, stemY := strings.TrimRight(x, digits), strings.TrimRight(y, digits)
	return cmp.Or(strings.Compare(stemX, stemY), cmp.Compare(len(x), len(y)), strings.Compare(x, y))
}
