package transcript

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/netfile/textfile"
)

// A LinkTable writes the links of the rounds as an edge list, in CSV.
type LinkTable struct {
	Subject
	Out io.Writer
	// Empty counts the rounds that have no link, which an edge list cannot hold.
	Empty int

	linked []bool
	last   int64
}

// Observer returns what a run must be given. Call Flush after the run.
func (t *LinkTable) Observer() actors.Observer {
	t.linked = make([]bool, t.Scenario.Nodes)
	start := func(*actors.Round) error {
		_, err := io.WriteString(t.Out, "time,source,target\n")
		return err
	}
	round := func(r *actors.Round) error {
		if !t.shows(r.Rounds) {
			return nil
		}
		var rows []byte
		for _, link := range t.links(r.Graph.Links()) {
			t.linked[link.U], t.linked[link.V] = true, true
			rows = fmt.Appendf(rows, "%d,%d,%d\n", r.Rounds, link.U, link.V)
		}
		t.last = r.Rounds
		if rows == nil {
			t.Empty++
		}
		_, err := t.Out.Write(rows)
		return err
	}
	return actors.Observer{Start: start, Round: round}
}

// Flush names each node that has had no link in a row of its own, as a loop. A
// reader drops the loop and keeps the node.
func (t *LinkTable) Flush() error {
	for _, node := range t.nodes() {
		if t.linked[node] {
			continue
		}
		if _, err := fmt.Fprintf(t.Out, "%d,%d,%d\n", t.last, node, node); err != nil {
			return err
		}
	}
	return nil
}

// A StateTable writes a row for each node and round, in CSV. Round 0 is the start.
//
// A machine may show new fields at any time, and each needs a column. So the run
// is made twice: first with the Survey, and then with the Observer.
type StateTable struct {
	Subject
	Out io.Writer

	names []string
	csv   *csv.Writer
}

var stateColumns = []string{"round", "node", "halted", "count", "estimate", "phase", "sent"}

// maxFields bounds the columns, since a Go machine could name its values at will.
const maxFields = 1000

func (t *StateTable) eachNode(visit func(r *actors.Round, node int) error) actors.Observer {
	round := func(r *actors.Round) error {
		if !t.shows(r.Rounds) {
			return nil
		}
		for _, node := range t.nodes() {
			if err := visit(r, node); err != nil {
				return err
			}
		}
		return nil
	}
	return actors.Observer{Start: round, Round: round}
}

// Survey returns the observer of the first run, which finds the columns.
func (t *StateTable) Survey() actors.Observer {
	return t.eachNode(func(r *actors.Round, node int) error {
		for _, field := range t.fields(r.State(node), 1) {
			if !slices.Contains(t.names, field.Name) {
				t.names = append(t.names, field.Name)
			}
		}
		if len(t.names) > maxFields {
			return fmt.Errorf("the nodes show more than the limit of %d fields; choose fewer rounds", maxFields)
		}
		return nil
	})
}

// Observer returns that of the second run. Call Flush after the run.
func (t *StateTable) Observer() actors.Observer {
	t.csv = csv.NewWriter(t.Out)
	header := slices.Clone(stateColumns)
	for _, name := range t.names {
		if slices.Contains(stateColumns, name) {
			name = "node." + name
		}
		header = append(header, textfile.Cell(name))
	}
	_ = t.csv.Write(header) // Flush returns the error
	return t.eachNode(func(r *actors.Round, node int) error {
		state, sent := r.State(node), ""
		if message := r.Sent(node); message != nil {
			sent = fmt.Sprint(message)
		}
		fields := make([]string, len(t.names))
		for _, field := range t.fields(state, -1) {
			fields[slices.Index(t.names, field.Name)] = textfile.Cell(field.Text)
		}
		return t.csv.Write(append([]string{
			strconv.FormatInt(r.Rounds, 10), strconv.Itoa(node), strconv.FormatBool(r.HasHalted(node)),
			strconv.Itoa(state.Count), strconv.Itoa(state.Estimate), textfile.Cell(t.phase(state.Phase)),
			textfile.Cell(sent),
		}, fields...))
	})
}

// Flush writes the rows that are buffered.
func (t *StateTable) Flush() error {
	t.csv.Flush()
	return t.csv.Error()
}
