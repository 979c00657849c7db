package display

import (
	"fmt"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/netfile"
)

// NetworkFlags returns the flags that set o, in the order in which they apply.
func NetworkFlags(o *headcount.NetworkOptions) *pflag.FlagSet {
	f := pflag.NewFlagSet("", pflag.ContinueOnError)
	f.SortFlags = false
	f.StringVar(&o.Format, "format", "",
		"`name` of the file's format, such as edges, matrix or adjlist (default: told by the content)")
	f.StringVar(&o.Separator, "separator", "",
		"`mark` between a table's cells: tab, semicolon, comma, bar, space or the mark itself (default: worked out)")
	f.StringVar(&o.Columns, "columns", "",
		"`roles` of an edge list's columns, such as t,i,j or i,j,start,end (default: worked out)")
	f.StringVar(&o.Window, "window", "",
		"make one snapshot of each `period`: a number in the file's unit, or a time such as 5m")
	f.BoolVar(&o.LargestComponent, "largest-component", false,
		"keep only the largest set of nodes that the file's links ever join")
	f.StringVar(&o.Leader, "leader", "",
		"`label` of the leader in the file, or several with commas (default: the lowest)")
	f.StringVar(&o.Disconnected, "disconnected", headcount.Bridge,
		"`action` for a snapshot that is not connected: bridge, merge, reject or allow")
	f.BoolVar(&o.Directed, "directed", false, "keep the directions of the file's links")
	return f
}

// An Option is one of the [NetworkFlags], for a caller that has no command line.
type Option struct {
	Name, Usage, Default string
	// Switch says that it is true or false. Only then can Set fail.
	Switch bool
	Set    func(text string) error
}

// NetworkOptions returns the [NetworkFlags] that fill in o.
func NetworkOptions(o *headcount.NetworkOptions) (all []Option) {
	NetworkFlags(o).VisitAll(func(flag *pflag.Flag) {
		_, usage := pflag.UnquoteUsage(flag)
		all = append(all, Option{flag.Name, usage, flag.DefValue, flag.Value.Type() == "bool", flag.Value.Set})
	})
	return all
}

// NetworkChoices returns the named values of a flag, or nil if it takes any text.
func NetworkChoices(flag string) []string {
	switch flag {
	case "format":
		return netfile.Formats()
	case "separator":
		return netfile.Separators()
	case "disconnected":
		return []string{headcount.Bridge, headcount.Merge, headcount.Reject, headcount.Allow}
	}
	return nil
}

// NetworkRows returns a heading and a text for each fact of a summary, except for its
// warnings. The texts may quote the file, so show them as plain text.
func NetworkRows(s headcount.NetworkSummary) (rows [][2]string) {
	comma := func(n int) string { return humanize.Comma(int64(n)) }
	add := func(heading, format string, args ...any) {
		rows = append(rows, [2]string{heading, fmt.Sprintf(format, args...)})
	}
	add("format", "%s, %s", s.FileFormat, s.Encoding)
	if s.Columns != "" {
		add("columns", "%s (%s)", s.Columns, s.Reason)
	}
	add("nodes", "%s", comma(s.Nodes))
	if s.Directed {
		add("pairs", "%s, each with its direction", comma(s.Pairs))
	} else {
		add("pairs", "%s", comma(s.Pairs))
	}
	if s.FirstTime == "" {
		add("snapshots", "1, static")
	} else {
		add("snapshots", "%s, from %s to %s", comma(s.Snapshots), s.FirstTime, s.LastTime)
	}
	add("max degree", "%s", comma(s.MaxDegree))
	if s.Components > 1 {
		add("components", "%s with all links together, the largest of size %s",
			comma(s.Components), comma(s.LargestComponent))
	}
	add("connected", "in %s of %s snapshots", comma(s.Snapshots-int(s.DisconnectedSnapshots)), comma(s.Snapshots))
	if s.Bridges > 0 && !s.Directed {
		add("bridges", "%s to connect them all", humanize.Comma(s.Bridges))
	}
	add("Δ for a run", "%s", comma(s.Delta))
	add("leader", "%.60s", s.Leader)
	if s.Earliest != nil {
		add("earliest", "%s", Earliest(s.Earliest))
	}
	for _, text := range s.Notes {
		add("note", "%s", text)
	}
	return rows
}

// Moment tells of a round by the file's own time.
func Moment(t *headcount.FileTime) string {
	text := fmt.Sprintf("round %s, at %s", humanize.Comma(t.Round), t.Time)
	if t.Pass > 1 {
		text += " in the " + humanize.Ordinal(int(t.Pass)) + " pass"
	}
	if hours, proviso, ok := Hours(t); ok {
		text += fmt.Sprintf(" (after %.1f hours%s)", hours, proviso)
	}
	return text
}

// Hours returns the time since the file's start, with a clause if its unit is only
// likely. Times that are not dates are mostly seconds, unless they count rounds.
func Hours(t *headcount.FileTime) (hours float64, proviso string, ok bool) {
	if !t.Dated {
		proviso = ", if the times are seconds"
	}
	hours = t.Elapsed / time.Hour.Seconds()
	return hours, proviso, hours >= 1 && (t.Dated || t.Elapsed > 2*float64(t.Round))
}

// Earliest explains [headcount.NetworkSummary.Earliest].
func Earliest(t *headcount.FileTime) string {
	return Moment(t) + ": no sooner can the file's own links bring the leader news from every node"
}
