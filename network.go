package headcount

import (
	"io"

	"github.com/headcount-adn/headcount/internal/netfile"
	"github.com/headcount-adn/headcount/internal/netfile/temporal"
)

// The values of [NetworkOptions.Disconnected].
const (
	// Bridge adds to each snapshot the fewest links that connect it.
	Bridge = "bridge"
	// Merge joins successive snapshots until they are connected.
	Merge = "merge"
	// Reject refuses a network that is ever disconnected.
	Reject = "reject"
	// Allow runs the snapshots as they are, outside the model.
	Allow = "allow"
)

// NetworkOptions say how a file becomes rounds. The zero value suits most files.
type NetworkOptions struct {
	// Name is the file's path, for messages and for [Plan.Command].
	Name string
	// Columns dictates the reading of an edge list, by position ("t,i,j") or by
	// heading ("i=caller,j=callee,t=when"). The roles are i, j, t, start, end,
	// duration, event, w and _. By default they are worked out from the file. In
	// a format whose edges have attributes, it names their time ("t=year").
	Columns string
	// Window makes one snapshot of each period of this length: a number in the
	// file's unit of time, or a time such as "90s", "5m" or "1d". By default each
	// time is a snapshot.
	Window string
	// LargestComponent drops the nodes that no links ever join to the rest.
	LargestComponent bool
	// Leader is the label of the leader, or those of several with commas between.
	// The default is the lowest label, or as many as the run's model has leaders.
	Leader string
	// Disconnected says what to do about snapshots that are not connected, as
	// the model needs them to be. The default is Bridge.
	Disconnected string
	// Format names the file's format, such as "edges", "matrix" or "adjlist". By
	// default the content tells it.
	Format string
	// Separator is the mark between a table's cells, or its name: tab, semicolon,
	// comma, bar or space. By default it is worked out from the file.
	Separator string
	// MaxMemory is the most bytes that unpacking and reading the file may take. A
	// file that needs more, or more than is available, is refused.
	MaxMemory int64
	// Directed keeps the directions of the links, so that runs on the network are
	// directed. A row of an edge list is then an arc from its first node.
	Directed bool
	// Wording is how errors, notes and warnings name the options.
	Wording Wording
}

// A Network is a network read from a file, for [Config.Network]. Each round
// shows its next snapshot, and the first again after the last. It is never
// changed, so any number of runs may share it.
type Network struct {
	options NetworkOptions
	report  netfile.Report
	trace   *temporal.Trace
	survey  temporal.Survey
	// leaders is their number, if the options or the file name them.
	leaders *int
	// unmerged is the number of snapshots before any were merged.
	unmerged int
	// earliest returns NetworkSummary.Earliest.
	earliest func() *FileTime
}

// ReadNetwork reads an edge list, an adjacency matrix, adjacency lists, ONE
// connection events, DGS, GEXF, GraphML, GML, Pajek, DOT, node-link JSON, graph6,
// JBotSim's plain format or a scenario of Di Luna and Viglietta's simulator,
// compressed or not. It recognises the format by the content. Show users the
// [NetworkSummary.Warnings], which say where the file could mean otherwise.
func ReadNetwork(r io.Reader, options NetworkOptions) (*Network, error) {
	n, err := readNetwork(r, options)
	return n, options.Wording.voice().Word(err)
}

// Memory returns about how many bytes the network holds.
func (n *Network) Memory() int64 {
	if n.trace == nil {
		return 0
	}
	return n.trace.Memory() + 4*int64(len(n.survey.Parts))
}

// Digest is a hash of the links of every round, as 16 hex digits. Two networks
// with the same digest give the same runs, whatever files and options they came
// from. It is no defence against forgery.
func (n *Network) Digest() string {
	if n.trace == nil {
		return ""
	}
	return n.trace.Digest(n.bridged())
}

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
	// Directed says that the links are taken as arcs, and Pairs are then ordered.
	Directed bool `json:"directed,omitempty"`

	// Earliest is when the leader can first have heard from every node over the file's
	// own links. No protocol that uses only those can have the count sooner. It is nil
	// if that never happens, in a file without times, and in one with more than two
	// million contacts.
	Earliest *FileTime `json:"earliest,omitempty"`
	// Known and End are the rounds in which the leader had the count, and in which the
	// run ended. They are set in a [Result] alone.
	Known *FileTime `json:"known,omitempty"`
	End   *FileTime `json:"end,omitempty"`

	// Disconnected is the option in force, DisconnectedSnapshots how many
	// snapshots are not connected, and Bridges the links that it adds to them.
	Disconnected          string `json:"disconnected"`
	DisconnectedSnapshots int64  `json:"disconnected_snapshots"`
	Bridges               int64  `json:"bridges"`
	// DisconnectedRounds and BridgesAdded are the same for the rounds that were
	// run. They are set in a [Result] alone.
	DisconnectedRounds int64 `json:"disconnected_rounds,omitempty"`
	BridgesAdded       int64 `json:"bridges_added,omitempty"`
	// OwnLinks is how many of the file's links those rounds had beside the bridges.
	OwnLinks int64 `json:"own_links,omitempty"`

	// Notes say what was skipped or dropped. Warnings say where the file could
	// have meant something else.
	Notes    []string `json:"notes,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// Summary says what was understood of the file.
func (n *Network) Summary() NetworkSummary {
	options, report, t, survey := n.options, n.report, n.trace, n.survey
	if t == nil {
		return NetworkSummary{}
	}
	s := NetworkSummary{
		File: options.Name, FileFormat: report.Format, Encoding: report.Encoding,
		Columns: report.Columns, Reason: report.Reason,
		Nodes: len(t.Nodes()), Pairs: survey.Pairs, Snapshots: t.Snapshots(),
		MaxDegree: survey.MaxDegree, Delta: n.delta(),
		Components: survey.Components, LargestComponent: survey.Largest, Leader: t.Nodes()[0].Label,
		Directed: t.Directed(), Earliest: n.earliest(),
		Disconnected: options.Disconnected, Notes: options.Wording.voice().SayAll(report.Notes),
		Warnings: options.Wording.voice().SayAll(report.Doubts),
	}
	if !t.Static() {
		s.FirstTime, s.LastTime = t.Time(0), t.Time(s.Snapshots-1)
	}
	s.DisconnectedSnapshots, s.Bridges = n.disconnectedIn(int64(s.Snapshots))
	return s
}

func (n *Network) summaryAfter(rounds, known int64) *NetworkSummary {
	s := n.Summary()
	s.DisconnectedRounds, s.BridgesAdded = n.disconnectedIn(rounds)
	s.Known, s.End = n.At(known), n.At(rounds)
	if s.BridgesAdded > 0 {
		s.OwnLinks = n.trace.Links(rounds)
	}
	return &s
}
