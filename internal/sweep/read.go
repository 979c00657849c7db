package sweep

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount/internal/netfile/textfile"
)

// The limits of results.csv.
const (
	maxResultsBytes = 160 << 20 // what 128 MiB, the limit of format 1, can grow to
	maxLineBytes    = 64 << 10
	maxTitleLines   = 100 // above the header
)

// A reading is what could be made of results.csv.
type reading struct {
	rows []row
	// format is the latest that the header has all the columns of.
	format int
	// doubtful counts the lines that gave no row, and doubt explains the first.
	doubtful int
	doubt    error
}

// A layout is how a spreadsheet, or headcount, laid the file out.
type layout struct {
	separator rune
	position  map[string]int
	notation  notation
	// format is the latest that the header serves, and flaw why it serves no later one.
	format int
	flaw   error
}

// readResults reads the file as headcount wrote it, or as a spreadsheet saved it
// again. A line that is in any doubt is left out, never guessed at.
func readResults(data []byte) (r reading, err error) {
	if r.format = version; bytes.HasPrefix(encodeResults(nil, version), data) {
		return r, nil
	}
	text, _ := textfile.Decode(string(data))
	text = strings.ReplaceAll(text, "\x00", "") // a crash can leave a stretch of them
	var l *layout
	number, seen := 0, map[key]bool{}
	for line := range strings.Lines(text) {
		if number++; l == nil {
			if l, err = readHeader(line); err != nil || l == nil && number > maxTitleLines {
				break
			}
			if l != nil {
				l.notation, r.format = l.findNotation(text), l.format
			}
			continue
		}
		if strings.Trim(line, ",;|\" \t\n") == "" {
			continue
		}
		switch next, format, err := l.readRow(line); {
		// Further down, a high number is more likely the total of the column.
		case format > version && len(r.rows) == 0:
			return r, fmt.Errorf("has format %d in line %d, and this headcount reads up to %d; use a newer one", format, number, version)
		case format > l.format && len(r.rows) == 0:
			return r, l.flaw
		case err != nil:
			if r.doubtful++; r.doubt == nil {
				r.doubt = fmt.Errorf("line %d %w", number, err)
			}
		case !seen[next.key]:
			seen[next.key], r.rows = true, append(r.rows, next)
		}
	}
	if err == nil && l == nil {
		err = errors.New("is not from a sweep, since it has no header with protocol, nodes and seed")
	}
	return r, err
}

// split goes by lines, so that a stray quote spoils one row and no more.
func split(line string, separator rune) []string {
	if len(line) > maxLineBytes {
		return nil
	}
	reader := csv.NewReader(strings.NewReader(strings.TrimSuffix(line, "\n")))
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, separator != '\t'
	cells, _ := reader.Read() // a line without cells lacks every column
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	return cells
}

// readHeader returns nil if the line is not the header.
func readHeader(line string) (*layout, error) {
	for _, separator := range ",;\t|" {
		names := split(strings.ToLower(line), separator)
		for i, name := range names {
			names[i] = strings.NewReplacer(" ", "_", "-", "_").Replace(name)
		}
		if !slices.Contains(names, "protocol") || !slices.Contains(names, "nodes") || !slices.Contains(names, "seed") {
			continue
		}
		l := &layout{separator: separator, position: map[string]int{}}
		for l.format < version {
			if l.flaw = l.locate(new(row).columns(l.format+1), names); l.flaw != nil {
				break
			}
			l.format++
		}
		if l.format == 0 {
			return nil, l.flaw
		}
		return l, nil
	}
	return nil, nil
}

func (l *layout) locate(columns []column, names []string) error {
	for _, c := range columns {
		at := slices.Index(names, c.name)
		if at < 0 {
			return fmt.Errorf("has no column %s; put it back", c.name)
		} else if slices.Contains(names[at+1:], c.name) {
			return fmt.Errorf("has two columns named %s; rename your own", c.name)
		}
		l.position[c.name] = at
	}
	return nil
}

// findNotation looks at the seconds, which are all but sure to have a fraction.
func (l *layout) findNotation(text string) notation {
	for line := range strings.Lines(text) {
		if cells, at := split(line, l.separator), l.position["seconds"]; at < len(cells) {
			if n, shown := notationOf(cells[at]); shown {
				return n
			}
		}
	}
	return unknownMark
}

// readRow reads the columns that the row's own format has. In a row of format 1,
// one that is called bound, say, is the user's.
func (l *layout) readRow(line string) (r row, format int, err error) {
	cells := split(line, l.separator)
	if err := l.readCells(cells, []column{{"format", &format, false}}); err != nil {
		return r, 0, err
	}
	if format < 1 || format > l.format {
		return r, format, fmt.Errorf("has %d for format", format)
	}
	if err := l.readCells(cells, r.columns(format)); err != nil {
		return r, format, err
	}
	// What is optional depends on the outcome.
	for _, c := range r.columns(format) {
		if !c.optional && cells[l.position[c.name]] == "" {
			return r, format, fmt.Errorf("has no %s", c.name)
		}
	}
	for _, name := range []*string{&r.Protocol, &r.Adversary, &r.Tau, (*string)(&r.outcome), &r.digest, &r.NetworkDigest} {
		*name = strings.ToLower(*name)
	}
	if r.NetworkDigest == none {
		r.NetworkDigest = ""
	}
	return r, format, r.validate()
}

func (l *layout) readCells(cells []string, columns []column) error {
	for _, c := range columns {
		at := l.position[c.name]
		if at >= len(cells) {
			return fmt.Errorf("has no %s", c.name)
		}
		if err := l.notation.parse(cells[at], c.field); err != nil {
			return fmt.Errorf("has %.40q for %s", cells[at], c.name)
		}
	}
	return nil
}
