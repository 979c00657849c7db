package sweep

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount/internal/netfile/textfile"
	"github.com/headcount-adn/headcount/internal/script"
)

// The limits of results.csv.
const (
	maxResultsBytes = 200 << 20 // what 160 MiB, the limit of format 2, can grow to
	maxLineBytes    = 64 << 10
	maxTitleLines   = 100 // above the header
)

// A reading is results.csv, as headcount wrote it or as a spreadsheet saved it
// again. It holds the text and not the rows, which would take far more memory.
type reading struct {
	layout
	// body is what follows the header, which is line number headerLine.
	body       string
	headerLine int

	// A pass over the rows sets these. doubtful counts the lines that gave no row,
	// and doubt explains the first. err says that the file cannot be used at all.
	doubtful   int
	doubt, err error
}

// A layout is how a spreadsheet, or headcount, laid the file out.
type layout struct {
	// schema has the latest format that the header serves, and flaw says why it
	// serves no later one.
	schema
	flaw      error
	separator rune
	position  map[string]int
	notation  notation
}

// readResults finds the header.
func readResults(data string) (*reading, error) {
	r := &reading{layout: layout{schema: schema{format: version}}}
	if strings.HasPrefix(string(r.header()), data) {
		return r, nil
	}
	text, _ := textfile.Decode(data)
	r.body = strings.ReplaceAll(text, "\x00", "") // a crash can leave a stretch of them
	for r.body != "" && r.headerLine <= maxTitleLines {
		var line string
		line, r.body, _ = strings.Cut(r.body, "\n")
		r.headerLine++
		l, err := readHeader(line)
		if err != nil {
			return nil, err
		}
		if l != nil {
			r.layout = *l
			r.notation = l.findNotation(r.body)
			return r, nil
		}
	}
	return nil, errors.New("is not from a sweep, since it has no header with protocol, nodes and seed")
}

// rows yields the first row of each run. A line that is in any doubt is left out,
// never guessed at.
func (r *reading) rows(yield func(row) bool) {
	r.doubtful, r.doubt = 0, nil
	number, seen := r.headerLine, keySet{}
	for line := range strings.Lines(r.body) {
		number++
		if strings.Trim(line, ",;|\" \t\n") == "" {
			continue
		}
		next, format, err := r.readRow(line)
		switch {
		// Further down, a high number is more likely the total of the column.
		case format > version && len(seen) == 0:
			r.err = fmt.Errorf("has format %d in line %d, and this headcount reads up to %d; use a newer one",
				format, number, version)
			return
		case format > r.format && len(seen) == 0:
			r.err = r.flaw
			return
		case err != nil:
			r.doubtful++
			r.doubt = cmp.Or(r.doubt, fmt.Errorf("line %d %w", number, err))
		case seen.add(next.key) && !yield(next):
			return
		}
	}
}

// A keySet has the seeds of each cell.
type keySet map[key]map[uint64]struct{}

// add reports whether the key is new.
func (s keySet) add(k key) bool {
	seeds := s[k.cell()]
	if seeds == nil {
		seeds = map[uint64]struct{}{}
		s[k.cell()] = seeds
	}
	_, known := seeds[k.Seed]
	seeds[k.Seed] = struct{}{}
	return !known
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
		names := split(line, separator)
		for i, name := range names {
			names[i] = columnName(name)
		}
		if !slices.Contains(names, "protocol") || !slices.Contains(names, "nodes") || !slices.Contains(names, "seed") {
			continue
		}
		l := &layout{separator: separator, position: map[string]int{}}
		for l.format < version {
			next := schema{format: l.format + 1}
			if next.format >= 3 {
				next.params = paramsAmong(names)
			}
			l.flaw = l.locate(new(row).columns(next), names)
			if l.flaw != nil {
				break
			}
			l.schema = next
		}
		if l.format == 0 {
			return nil, l.flaw
		}
		return l, nil
	}
	return nil, nil
}

// columnName undoes what a person may do to a heading. The case of a parameter's
// name counts, so it stays.
func columnName(heading string) string {
	heading = strings.NewReplacer(" ", "_", "-", "_").Replace(heading)
	if length := len(paramPrefix); len(heading) > length && strings.EqualFold(heading[:length], paramPrefix) {
		return paramPrefix + heading[length:]
	}
	return strings.ToLower(heading)
}

func paramsAmong(columns []string) (params []string) {
	for _, column := range columns {
		if name, ok := strings.CutPrefix(column, paramPrefix); ok && name != "" {
			params = append(params, name)
		}
	}
	return params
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
	// Before format 3, every run was in the paper's model.
	r.Leaders, r.ConnectedEvery = 1, 1
	own := schema{format, l.params}
	if err := l.readCells(cells, r.columns(own)); err != nil {
		return r, format, err
	}
	// What is optional depends on the outcome.
	for _, c := range r.columns(own) {
		if !c.optional && cells[l.position[c.name]] == "" {
			return r, format, fmt.Errorf("has no %s", c.name)
		}
	}
	if !script.IsFile(r.Protocol) {
		r.Protocol = strings.ToLower(r.Protocol)
	}
	for _, name := range []*string{&r.Adversary, &r.Tau, (*string)(&r.outcome), &r.digest} {
		*name = strings.ToLower(*name)
	}
	for _, digest := range []*string{&r.NetworkDigest, &r.ScriptDigest, &r.ValuesDigest} {
		*digest = strings.ToLower(*digest)
		if *digest == none {
			*digest = ""
		}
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
