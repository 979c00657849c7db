// Package netfile reads networks from the files in which people keep them.
//
// [Read] unpacks and decodes its input, recognises the format from the content,
// and returns the nodes and their contacts. It knows nothing of rounds: package
// trace makes those.
//
// A reader never guesses silently. What it skips goes into [File.Notes], a
// choice between plausible readings into [File.Doubts], and a line that it
// cannot read is an error with that line's number.
package netfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// The limits of a file. Each is checked before the memory behind it is taken.
const (
	maxBytes   = 256 << 20 // both before and after unpacking
	maxPacking = 2         // layers of compression
	maxNodes   = 1 << 20
	maxRecords = 1 << 24 // lines, and contacts
	maxDepth   = 64      // of XML elements and DOT subgraphs
	maxColumns = 256
)

// A File is a network as its file states it.
type File struct {
	Format   string // such as "edge list" or "GEXF"
	Encoding string // such as "UTF-8" or "UTF-16LE, gzip"
	Columns  string // an edge list's reading, in the syntax of Read's columns
	Reason   string // what the reading rests on
	Notes    []string
	Doubts   []string

	// Nodes are sorted by label, so that the order of the rows does not matter.
	Nodes    []Node
	Contacts []Contact
	Ticks    []float64 // times that the file names, whether or not a link changes then
	Dated    bool      // the times were dates, and are now Unix seconds
}

// Second returns the length of a second in the file's unit of time. That is 1
// unless the times are Unix times in a finer unit.
func (f *File) Second() float64 {
	for _, c := range f.Contacts {
		if c.Start != always && !f.Dated {
			return max(1, unixSecond(c.Start))
		}
	}
	return 1
}

// A Node has a label that is unique in its file, and may have a display name.
type Node struct {
	Label, Name string
}

// A Contact links the nodes U < V from Start until just before End, and at End
// too if Closed. An instant has Start == End and is Closed. A side that the
// file leaves open is infinite, as both are in a static network.
type Contact struct {
	U, V       int32
	Start, End float64
	Closed     bool
}

// Read reads a network. If columns is not empty it dictates the reading of an
// edge list, by position ("t,i,j") or by header name ("i=caller,j=callee").
func Read(r io.Reader, columns string) (*File, error) {
	b := newBuilder()
	text, err := b.decode(r)
	if err != nil {
		return nil, err
	}
	if strings.Count(text, "\n") > maxRecords {
		return nil, tooMany(maxRecords, "lines")
	}
	read, err := recognise(text)
	switch {
	case err != nil:
		return nil, err
	case read == nil:
		err = b.readEdgeList(text, columns)
	case columns != "":
		return nil, errors.New("--columns applies to edge lists, and this file's format names its own fields: drop the flag")
	default:
		err = read(b, text)
	}
	if err != nil {
		return nil, err
	}
	return b.finish()
}

// foreign lists formats that would otherwise pass for a garbled edge list.
var foreign = []struct {
	name    string
	opening *regexp.Regexp
}{
	{"GML", regexp.MustCompile(`(?m)^\s*graph\s*\[`)},
	{"Pajek", regexp.MustCompile(`(?im)^\*vertices\s`)},
	{"DIMACS", regexp.MustCompile(`(?m)^p +(edge|col|sp) +\d+ +\d+\s*$`)},
	{"an ION contact plan", regexp.MustCompile(`(?m)^a +contact +\+\d+ +\+\d+ `)},
	{"lists of neighbours", regexp.MustCompile(`(?m)(^\d+ ?:([ \t,]+\d+)*[ \t]*\r?\n){2}`)},
	{"JSON", regexp.MustCompile(`^(\{\s*"|\[\s*[\[{])`)},
	{"a web server's error message", regexp.MustCompile(`^4\d\d: [A-Za-z ]+$`)},
	{"a Git LFS pointer", regexp.MustCompile(`^version https://git-lfs`)},
}

const formats = "an edge list, ONE events, DGS, GEXF, GraphML or DOT"

// recognise returns the reader for text, or nil for an edge list, which is the
// one format without a mark of its own.
func recognise(text string) (func(*builder, string) error, error) {
	opening := strings.TrimSpace(text[:min(len(text), 1<<16)])
	switch {
	case isXML(opening):
		return (*builder).readXML, nil
	case isDGS(text):
		return (*builder).readDGS, nil
	case isDOT(text):
		return (*builder).readDOT, nil
	case isONE(text):
		return (*builder).readONE, nil
	}
	for _, f := range foreign {
		if f.opening.MatchString(opening[:min(len(opening), 1<<10)]) {
			return nil, fmt.Errorf("the file is %s: give %s", f.name, formats)
		}
	}
	return nil, nil
}

func lineError(line int, format string, args ...any) error {
	return fmt.Errorf("line %d: %s", line, fmt.Sprintf(format, args...))
}

// Quote makes a file's text safe and short enough for a message.
func Quote(text string) string {
	const most = 60
	count := 0
	for i := range text {
		if count++; count > most {
			return strconv.Quote(text[:i]) + "..."
		}
	}
	return strconv.Quote(text)
}
