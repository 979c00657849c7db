// Package netfile reads networks from the files in which people keep them.
//
// [Read] unpacks and decodes its input, recognises the format from the content,
// and returns the nodes and their contacts. It knows nothing of rounds: package
// temporal makes those.
//
// A reader never guesses silently. What it skips goes into [File.Notes], a
// choice between plausible readings into [File.Doubts], and a line that it
// cannot read is an error with that line's number.
//
// Most formats bear a mark, and format.go lists them. A table has none, so it is
// put to four lists of named rules, in order: separatorRules cut it into cells,
// shapes tell an edge list from other tables, endRules find a link's two ends,
// and timeRules find its time. A table that lacks the evidence which the rules
// ask for is refused, and the error names the option that decides.
//
// A reading has to account for the whole file. It must agree with the counts and
// the nodes that the file declares, and leave no large part unexplained. An option
// overrules such an objection to a table, which then remains as a doubt.
package netfile

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/headcount-adn/headcount/internal/settings"
)

// The limits of a file. Each is checked before the memory behind it is taken.
const (
	maxBytes       = 256 << 20 // both before and after unpacking
	maxPacking     = 2         // layers of compression
	maxNodes       = 1 << 20
	maxRecords     = 1 << 24 // lines, and contacts
	maxDepth       = 64      // of XML elements and DOT subgraphs
	maxColumns     = 256
	maxComparisons = 1 << 28 // where the work is the product of two of the file's counts
)

// A Report says how a file was read.
type Report struct {
	Format   string // such as "edge list" or "GEXF"
	Encoding string // such as "UTF-8" or "UTF-16LE, gzip"
	Columns  string // the roles of columns or attributes, in the syntax of [Options.Columns]
	Reason   string // what those roles rest on
	Notes    []settings.Phrase
	Doubts   []settings.Phrase
}

// A File is a network as its file states it.
type File struct {
	Report

	// Nodes are sorted by label, so that the order of the rows does not matter.
	Nodes    []Node
	Contacts []Contact
	Ticks    []float64 // times that the file names, whether or not a link changes then
	Dated    bool      // the times were dates, and are now Unix seconds
	Directed bool      // the file declares arcs; a symmetric matrix, which has each arc both ways, does not
	Scenario *Scenario // nil for all other formats

	// Room is what is left of [Options.Memory].
	Room int64
}

// A Node has a label that is unique in its file, and may have a display name.
type Node struct {
	Label, Name string
}

// A Contact links U to V, in the file's order, from Start until just before End,
// and at End too if Closed. An instant has Start == End and is Closed. A side that
// the file leaves open is infinite, as both are in a static network.
type Contact struct {
	U, V       int32
	Start, End float64
	Closed     bool
	Direction  Direction
}

// A Direction is what a file says of the order of a contact's ends.
type Direction uint8

// The directions.
const (
	Unstated Direction = iota // as in an edge list: an arc from U to V if the user asks for arcs
	OneWay
	TwoWay
)

// Options dictate what [Read] would otherwise work out.
type Options struct {
	// Format is one of [Formats].
	Format string
	// Separator stands between a table's cells. It has to pass [IsSeparator].
	Separator string
	// Columns gives the roles of an edge list's columns, by position ("t,i,j") or
	// by heading ("i=caller,j=callee"), or those of edge attributes ("t=year").
	Columns string
	// Directed keeps the ups and downs of a link apart from those of its way back.
	Directed bool
	// Memory is the most bytes that the network may take. Zero sets no limit.
	Memory int64
}

// Read reads a network.
func Read(r io.Reader, o Options) (*File, error) {
	o.Format, o.Memory = strings.ToLower(o.Format), cmp.Or(o.Memory, math.MaxInt64)
	text, encoding, err := decode(r, o.Memory)
	if err != nil {
		return nil, err
	}
	b := newBuilder(o, absent)
	if err := b.read(text); err != nil {
		return nil, err
	}
	if notation, answered := b.settle(); !answered {
		doubts, dated := b.Doubts, b.Dated
		b = newBuilder(o, notation)
		if err := b.read(text); err != nil {
			return nil, err
		}
		b.Doubts, b.Dated = doubts, dated
	}
	b.Encoding = encoding
	return b.finish(), nil
}

func lineError(line int, format string, args ...any) error {
	return settings.Errorf("line %d: %v", line, settings.Phrasef(format, args...))
}

// Quote makes a file's text safe and short enough for a message.
func Quote(text string) string {
	if short := fmt.Sprintf("%.60s", text); short != text {
		return strconv.Quote(short) + "..."
	}
	return strconv.Quote(text)
}
