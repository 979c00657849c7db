package netfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/headcount-adn/headcount/internal/settings"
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
	options  Options
	clock    clock
	index    map[string]int32
	edges    attributed
	paid     int // the contacts whose memory is spent
	loops    int
	removals int // of links that were not there
	err      error
}

const absent = -1

func newBuilder(o Options, c clock) *builder {
	return &builder{File: File{Room: o.Memory}, options: o, clock: c, index: map[string]int32{}}
}

func (b *builder) fail(err error) { b.err = cmp.Or(b.err, err) }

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
		b.fail(tooMany(maxNodes, "nodes"))
	}
	if !b.spend(nodeCost + len(label)) {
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
	case !b.reserve(1):
	case c.U == c.V && b.Scenario == nil:
		b.loops++
	default:
		c.Closed = c.Closed || c.Start == c.End
		b.Contacts = append(b.Contacts, c)
		b.Directed = b.Directed || c.Direction == OneWay
	}
}

// link returns a contact that lasts throughout.
func link(u, v int32, d Direction) Contact {
	return Contact{U: u, V: v, Start: always, End: forever, Direction: d}
}

func arcIf(directed bool) Direction {
	if directed {
		return OneWay
	}
	return TwoWay
}

// directions are the formats' words for a type of edge, or for whether it is directed.
var directions = map[string]Direction{
	"directed": OneWay, "mixed": OneWay, "true": OneWay, "1": OneWay,
	"undirected": TwoWay, "mutual": TwoWay, "false": TwoWay, "0": TwoWay,
}

// name gives a node its display name, unless it has one.
func (b *builder) name(u int32, name string) {
	if b.spend(len(name)) && b.Nodes[u].Name == "" {
		b.Nodes[u].Name = strings.Clone(norm.NFC.String(name))
	}
}

// labelByNames serves the formats in which ids only number the nodes of one
// file. If the names tell all nodes apart, they become the labels.
func (b *builder) labelByNames() {
	index := make(map[string]int32, len(b.Nodes))
	for u, n := range b.Nodes {
		index[n.Name] = int32(u)
	}
	if _, unnamed := index[""]; unnamed || len(index) < len(b.Nodes) {
		return
	}
	for u, n := range b.Nodes {
		b.Nodes[u] = Node{Label: n.Name}
	}
	b.index = index
}

// numberNodes adds the nodes that a file declares by their number alone.
func (b *builder) numberNodes(first, n int) {
	if n > maxNodes {
		b.fail(tooMany(maxNodes, "nodes"))
	}
	for id := first; id < first+n && b.err == nil; id++ {
		b.node(strconv.Itoa(id))
	}
}

func (b *builder) note(format string, args ...any) {
	b.Notes = append(b.Notes, settings.Phrasef(format, args...))
}

func (b *builder) doubt(format string, args ...any) {
	b.Doubts = append(b.Doubts, settings.Phrasef(format, args...))
}

var errNoNodes = fmt.Errorf("the file names no nodes: give %s", anyFormat)

func (b *builder) finish() (*File, error) {
	if len(b.Nodes) == 0 {
		return nil, errNoNodes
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
		c.U, c.V = rank[c.U], rank[c.V]
	}
	file := b.File
	return &file, nil
}

// compareLabels sorts by stem and then by trailing number: 2, 10, n2, n10.
func compareLabels(x, y string) int {
	stemX, stemY := strings.TrimRight(x, digits), strings.TrimRight(y, digits)
	return cmp.Or(strings.Compare(stemX, stemY), cmp.Compare(len(x), len(y)), strings.Compare(x, y))
}
