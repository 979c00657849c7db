package sweep

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"

	"github.com/headcount-adn/headcount"
)

// version is that of results.csv and summary.csv.
const version = 1

// Skipped is the outcome of a run that could not finish, and was not attempted.
const Skipped headcount.Outcome = "skipped"

// A key names a run. Its Delta is never the 0 that stands for a default.
type key struct {
	Setup
	nodes int
	seed  uint64
}

// A row is a line of results.csv.
type row struct {
	key
	outcome          headcount.Outcome
	count            int
	rounds, messages int64
	collection
	seconds      float64
	digest, note string
	version      int
}

// A column binds a heading to a field of a row.
type column struct {
	name  string
	field any
	// An optional number is blank when it is zero.
	optional bool
}

// columns has the version last, so that a torn row cannot pass for a whole one.
func (r *row) columns() []column {
	return []column{
		{"protocol", &r.Protocol, false},
		{"adversary", &r.Adversary, false},
		{"nodes", &r.nodes, false},
		{"delta", &r.Delta, false},
		{"rewire_every", &r.RewireEvery, false},
		{"tau", &r.Tau, true},
		{"c", &r.C, true},
		{"seed", &r.seed, false},
		{"outcome", (*string)(&r.outcome), false},
		{"count", &r.count, true},
		{"rounds", &r.rounds, true},
		{"messages", &r.messages, r.outcome == Skipped},
		{"collection_needed", &r.needed, true},
		{"tau_spent", &r.spent, true},
		{"seconds", &r.seconds, r.outcome == Skipped},
		{"digest", &r.digest, true},
		{"note", &r.note, true},
		{"format", &r.version, false},
	}
}

func (c column) text() (text string) {
	switch field := c.field.(type) {
	case *string:
		return inert(*field)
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

// inert keeps text on one line, and keeps a spreadsheet from evaluating it.
func inert(text string) string {
	text = strings.Join(strings.Fields(text), " ")
	if text != "" && strings.ContainsRune("=+-@", rune(text[0])) {
		return "'" + text
	}
	return text
}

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

func encodeResults(rows []row) []byte {
	data := appendLine(nil, new(row).columns(), heading)
	for _, r := range rows {
		data = appendLine(data, r.columns(), column.text)
	}
	return data
}
