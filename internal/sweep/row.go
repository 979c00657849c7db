package sweep

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
	"unicode"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/netfile/textfile"
)

// version is that of results.csv and summary.csv. Each version has added columns
// at the end, and changed no other.
const version = 3

// Skipped is the outcome of a run that could not finish, and was not attempted.
const Skipped headcount.Outcome = "skipped"

// A key names a run. Its Delta is the 0 that stands for a default only if the run
// was refused before that was known.
type key struct {
	Setup
	Nodes int
	Seed  uint64
}

// A row is a line of results.csv.
type row struct {
	key
	Labels
	outcome          headcount.Outcome
	count            int
	rounds, messages int64
	collection
	seconds      float64
	digest, note string
	messageBits  int64
	bound        int
	knownRound   int64
}

// A column binds a heading to a field of a row.
type column struct {
	name  string
	field any
	// An optional column is blank when its field is zero. Any other has 0, or none.
	optional bool
}

const (
	none = "none"
	// paramPrefix keeps the heading of a parameter apart from all others.
	paramPrefix = "param_"
)

// A schema says which columns results.csv has.
type schema struct {
	format int
	// params are the parameters that have a column.
	params []string
}

// columns returns those of a schema. The last is never blank and has a fixed
// length, so that a torn row cannot pass for a whole one.
func (r *row) columns(s schema) []column {
	columns := append(make([]column, 0, 32),
		column{"protocol", &r.Protocol, false},
		column{"adversary", &r.Adversary, false},
		column{"nodes", &r.Nodes, false},
		column{"delta", &r.Delta, false},
		column{"rewire_every", &r.RewireEvery, false},
		column{"tau", &r.Tau, true},
		column{"c", &r.C, true},
		column{"seed", &r.Seed, false},
		column{"outcome", (*string)(&r.outcome), false},
		column{"count", &r.count, true},
		column{"rounds", &r.rounds, true},
		column{"messages", &r.messages, r.outcome == Skipped},
		column{"collection_needed", &r.needed, true},
		column{"tau_spent", &r.spent, true},
		column{"seconds", &r.seconds, r.outcome == Skipped},
		column{"digest", &r.digest, true},
		column{"note", &r.note, true},
		column{"format", &s.format, false},
	)
	if s.format >= 2 {
		columns = append(columns,
			column{"message_bits", &r.messageBits, true},
			column{"bound", &r.bound, true},
			column{"network", &r.Network, true},
			column{"network_digest", &r.NetworkDigest, false},
		)
	}
	if s.format >= 3 {
		columns = append(columns, column{"known_round", &r.knownRound, true})
		columns = append(columns, settingColumns(&r.Setup, &r.Labels, s.params)...)
		columns = append(columns, column{"values_digest", &r.ValuesDigest, false})
	}
	return columns
}

// settingColumns are those of format 3 that results.csv and summary.csv share.
func settingColumns(s *Setup, l *Labels, params []string) []column {
	columns := []column{
		{"leaders", &s.Leaders, false},
		{"connected_every", &s.ConnectedEvery, false},
		{"directed", &s.Directed, false},
		{"inputs", &l.Inputs, true},
		{"script", &l.Script, true},
		{"script_digest", &s.ScriptDigest, true},
	}
	for _, name := range params {
		columns = append(columns, column{paramPrefix + name, paramField{l, name}, true})
	}
	return columns
}

// A paramField is the field of a parameter's column.
type paramField struct {
	labels *Labels
	name   string
}

func (f paramField) text() string {
	value, has := f.labels.Params[f.name]
	if !has {
		return ""
	}
	return inert(fmt.Sprint(value))
}

func (f paramField) set(text string) {
	if f.labels.Params == nil {
		f.labels.Params = map[string]any{}
	}
	f.labels.Params[f.name] = text
}

func (c column) text() (text string) {
	switch field := c.field.(type) {
	case paramField:
		return field.text()
	case *string:
		if *field == "" && !c.optional {
			return none
		}
		return inert(*field)
	case *bool:
		text = "0" // a spreadsheet would translate true and false
		if *field {
			text = "1"
		}
	case *int:
		text = strconv.Itoa(*field)
	case *int64:
		text = strconv.FormatInt(*field, 10)
	case *uint64:
		text = strconv.FormatUint(*field, 10)
	case *float64:
		text = strconv.FormatFloat(*field, 'f', -1, 64)
	default:
		panic(fmt.Sprintf("column %s is a %T", c.name, field))
	}
	if c.optional && text == "0" {
		return ""
	}
	return text
}

// printed returns text on one line, without what a reader would drop or an SVG refuse.
func printed(text string) string {
	blank := func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || strings.ContainsRune("\ufeff\ufffe\uffff", r)
	}
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "\ufffd"), blank), " ")
}

// inert keeps text to one cell, and keeps a spreadsheet from evaluating it.
func inert(text string) string { return textfile.Cell(printed(text)) }

func appendLine(data []byte, columns []column, cell func(column) string) []byte {
	cells := make([]string, len(columns))
	for i, c := range columns {
		cells[i] = cell(c)
	}
	buffer := bytes.NewBuffer(data)
	_ = csv.NewWriter(buffer).WriteAll([][]string{cells}) // a Buffer cannot fail
	return buffer.Bytes()
}

func heading(c column) string { return c.name }

// line returns the row as a line of results.csv.
func (r *row) line(s schema) []byte { return appendLine(nil, r.columns(s), column.text) }

func (s schema) header() []byte { return appendLine(nil, new(row).columns(s), heading) }

// write writes results.csv. Only the present version is ever stored; an earlier
// format serves to tell whether a file of its time was edited.
func (s schema) write(to io.Writer, rows iter.Seq[row]) error {
	w := bufio.NewWriter(to)
	_, _ = w.Write(s.header()) // Flush reports any error
	for r := range rows {
		_, _ = w.Write(r.line(s))
	}
	return w.Flush()
}
