package netfile

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"golang.org/x/text/unicode/norm"

	"github.com/headcount-adn/headcount/internal/settings"
)

// The times of a link that the file does not bound.
var (
	always  = math.Inf(-1)
	forever = math.Inf(1)
)

// A builder collects what a reader finds. It keeps the first error and stores
// nothing after that, so a reader need only check once a record.
type builder struct {
	File
	options   Options
	clock     clock
	index     map[string]int32
	strays    map[int32]int // the nodes that only links have named, with the first line that did
	direction Direction     // of a link that states none
	edges     attributed
	events    []event
	promised  string // the number of nodes, if the file mentions one
	graphs    int
	paid      int // the contacts whose memory is spent
	loops     int
	removals  int // of links that were not there
	err       error
}

const absent = -1

// newBuilder returns a builder that reads times in one of the notations, or in any if that is absent.
func newBuilder(o Options, notation int) *builder {
	b := &builder{File: File{Room: o.Memory}, options: o, index: map[string]int32{}, strays: map[int32]int{}}
	b.edges.roles = map[string]role{}
	for n := range b.clock.hands {
		b.clock.hands[n] = hand{out: notation != absent && notation != n, value: always}
	}
	return b
}

func (b *builder) fail(err error) { b.err = cmp.Or(b.err, err) }

func (b *builder) refuse(line int, format string, args ...any) {
	b.fail(lineError(line, format, args...))
}

// records yields the rows of text that are neither blank nor comments, until there is an error.
func (b *builder) records(text string) iter.Seq[row] {
	return func(yield func(row) bool) {
		records(text)(func(r row) bool { return b.err == nil && yield(r) })
	}
}

// node returns the number of the node with this label, adding it if it is new.
func (b *builder) node(label string) int32 {
	id, ok := b.index[label]
	if !ok {
		label = norm.NFC.String(label)
		id, ok = b.index[label]
	}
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
func (b *builder) numberNodes(prefix string, first, n int) {
	if n > maxNodes {
		b.fail(tooMany(maxNodes, "nodes"))
	}
	for id := first; id < first+n && b.err == nil; id++ {
		b.node(prefix + strconv.Itoa(id))
	}
}

func (b *builder) note(format string, args ...any) {
	b.Notes = append(b.Notes, settings.Phrasef(format, args...))
}

func (b *builder) doubt(format string, args ...any) {
	b.Doubts = append(b.Doubts, settings.Phrasef(format, args...))
}

func (b *builder) finish() *File {
	if isDigits(b.promised) && b.promised != strconv.Itoa(len(b.Nodes)) {
		b.doubt("the file announces %.20s nodes but has %d: check that it is whole, "+
			"and link a node that has no links to itself", b.promised, len(b.Nodes))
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
	return &file
}

// compareLabels sorts by stem and then by trailing number: 2, 10, n2, n10.
func compareLabels(x, y string) int {
	stemX, stemY := strings.TrimRight(x, digits), strings.TrimRight(y, digits)
	return cmp.Or(strings.Compare(stemX, stemY), cmp.Compare(len(x), len(y)), strings.Compare(x, y))
}

// What reading takes, in bytes. The costs of a node and of a contact include
// what package temporal makes of them.
const (
	contactCost = 72
	nodeCost    = 300 // besides its label
	cellCost    = 100 // in the sample of a table
	textCopies  = 3   // of the file, at once, while it is unpacked and decoded
)

// spend takes bytes out of the memory that the read may use, and reports
// whether it can go on. Call it before allocating them.
func (b *builder) spend(bytes int) bool {
	if b.Room -= int64(bytes); b.Room < 0 && b.err == nil {
		b.err = fmt.Errorf("the network needs more than the %s of memory that is available: cut the file to the part that you need",
			humanize.IBytes(uint64(b.options.Memory)))
	}
	return b.err == nil
}

// reserve makes room for n more contacts, if the limits allow that many.
func (b *builder) reserve(n int) bool {
	have := len(b.Contacts) + b.loops
	if n > maxRecords-have {
		b.fail(tooMany(maxRecords, "contacts"))
	}
	if unpaid := have + n - b.paid; b.err == nil && unpaid > 0 && b.spend(unpaid*contactCost) {
		b.paid += unpaid
		b.Contacts = slices.Grow(b.Contacts, n)
	}
	return b.err == nil
}
