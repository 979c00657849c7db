package headcount

import (
	"fmt"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/headcount-adn/headcount/internal/netfile"
)

// A NetworkSummary says what was understood of a file. Its figures describe the
// network once the [NetworkOptions] are applied, but without any bridges.
type NetworkSummary struct {
	File       string `json:"file,omitempty"`
	FileFormat string `json:"file_format"`
	Encoding   string `json:"encoding"`
	// Columns is the reading of an edge list, as [NetworkOptions.Columns] would
	// spell it, and Reason is the evidence for it.
	Columns string `json:"columns,omitempty"`
	Reason  string `json:"columns_reason,omitempty"`

	Nodes int `json:"nodes"`
	// Pairs counts the distinct undirected pairs that are ever linked.
	Pairs     int `json:"pairs"`
	Snapshots int `json:"snapshots"`
	// FirstTime and LastTime are those of the snapshots, and empty if the file
	// has no times.
	FirstTime string `json:"first_time,omitempty"`
	LastTime  string `json:"last_time,omitempty"`
	// MaxDegree is the largest degree in any one snapshot. Delta is the Δ of a
	// run, which also has room for the bridges.
	MaxDegree int `json:"max_degree"`
	Delta     int `json:"delta"`
	// Components counts those of all the links together, and LargestComponent
	// the nodes in the largest.
	Components       int    `json:"components"`
	LargestComponent int    `json:"largest_component"`
	Leader           string `json:"leader"`

	// Disconnected is the option in force, DisconnectedSnapshots how many
	// snapshots are not connected, and Bridges the links that it adds to them.
	Disconnected          string `json:"disconnected"`
	DisconnectedSnapshots int64  `json:"disconnected_snapshots"`
	Bridges               int64  `json:"bridges"`
	// DisconnectedRounds and BridgesAdded are the same for the rounds that were
	// run. They are set in a [Result] alone.
	DisconnectedRounds int64 `json:"disconnected_rounds,omitempty"`
	BridgesAdded       int64 `json:"bridges_added,omitempty"`

	// Notes say what was skipped or dropped. Warnings say where the file could
	// have meant something else.
	Notes    []string `json:"notes,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// Summary says what was understood of the file.
func (n *Network) Summary() NetworkSummary {
	s := n.summary
	s.Notes, s.Warnings = slices.Clone(s.Notes), slices.Clone(s.Warnings)
	return s
}

func (n *Network) summaryAfter(rounds int64) *NetworkSummary {
	s := n.Summary()
	s.DisconnectedRounds, s.BridgesAdded = n.disconnectedIn(rounds)
	return &s
}

func (n *Network) summarise(file *netfile.File) {
	t, survey := n.trace, n.survey
	s := NetworkSummary{
		File: n.options.Name, FileFormat: file.Format, Encoding: file.Encoding, Columns: file.Columns, Reason: file.Reason,
		Nodes: len(t.Nodes()), Pairs: survey.Pairs, Snapshots: t.Snapshots(), MaxDegree: survey.MaxDegree, Delta: max(1, survey.MaxDegree),
		Components: survey.Components, LargestComponent: survey.Largest, Leader: t.Nodes()[0].Label,
		Disconnected: n.options.Disconnected, Notes: file.Notes, Warnings: file.Doubts,
	}
	if !t.Static() {
		s.FirstTime, s.LastTime = t.Time(0), t.Time(s.Snapshots-1)
	}
	s.DisconnectedSnapshots, s.Bridges = n.disconnectedIn(int64(s.Snapshots))
	if s.Bridges > 0 {
		s.Delta = survey.BridgedDegree
	}
	n.summary = s
}

func (n *Network) disconnectedIn(rounds int64) (count, bridges int64) {
	count, bridges = n.survey.Disconnected(rounds)
	if n.options.Disconnected != Bridge {
		return count, 0
	}
	return count, bridges
}

// notes tell the user, before a run, how the file was read.
func (n *Network) notes() []string {
	s := n.summary
	reading := s.FileFormat
	if s.Columns != "" {
		reading += fmt.Sprintf(" with the columns %s (%s)", s.Columns, s.Reason)
	}
	notes := []string{fmt.Sprintf("read %s as %s: %s, %s, %s, leader %s", n.title(), reading,
		counted(s.Nodes, "node"), counted(s.Pairs, "pair"), counted(s.Snapshots, "snapshot"), netfile.Quote(s.Leader))}
	notes = append(notes, s.Notes...)
	for _, warning := range s.Warnings {
		notes = append(notes, "warning: "+warning)
	}
	broken := fmt.Sprintf("not connected in %s of %s", humanize.Comma(s.DisconnectedSnapshots), counted(s.Snapshots, "snapshot"))
	switch {
	case s.Bridges > 0:
		notes = append(notes, fmt.Sprintf("%s, so bridges add %s to the file's %s; see --disconnected", broken, counted(s.Bridges, "link"), humanize.Comma(n.survey.Links)))
	case s.DisconnectedSnapshots > 0:
		notes = append(notes, broken+", so this run is outside the model and its count may be wrong")
	}
	return notes
}

func counted[N int | int64](n N, noun string) string {
	return humanize.Comma(int64(n)) + " " + english.PluralWord(int(n), noun, "")
}
