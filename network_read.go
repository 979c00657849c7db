package headcount

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/netfile"
	"github.com/headcount-adn/headcount/internal/netfile/temporal"
	"github.com/headcount-adn/headcount/internal/settings"
)

// readNetwork reads a file and applies the options to it.
func readNetwork(r io.Reader, o NetworkOptions) (*Network, error) {
	o.Disconnected = cmp.Or(o.Disconnected, Bridge)
	if err := o.validate(); err != nil {
		return nil, err
	}
	n := &Network{options: o}
	file, err := netfile.Read(r, netfile.Options{
		Format: o.Format, Separator: o.Separator, Columns: o.Columns, Directed: o.Directed, Memory: o.room(),
	})
	if err == nil {
		err = n.prepare(file)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", o.title(), err)
	}
	return n, nil
}

func (o NetworkOptions) validate() error {
	switch width := temporal.WindowWidth(o.Window, 1); {
	case o.Format != "" && !slices.Contains(netfile.Formats(), strings.ToLower(o.Format)):
		return settings.Refuse("format", "%s is unknown", netfile.Quote(o.Format)).
			Advise("use one of %s", strings.Join(netfile.Formats(), ", "))
	case o.Separator != "" && !netfile.IsSeparator(o.Separator):
		return settings.Refuse("separator", "%s is unknown", netfile.Quote(o.Separator)).
			Advise("use %s, or one mark such as :", strings.Join(netfile.Separators(), ", "))
	case o.Window != "" && (!(width > 0) || math.IsInf(width, 1)):
		return settings.Refuse("window", "%q is no length of time", o.Window).
			Advise("use a number above 0, or a time such as 90s, 5m or 1d")
	case !slices.Contains([]string{Bridge, Merge, Reject, Allow}, o.Disconnected):
		return settings.Refuse("disconnected", "%q is unknown", o.Disconnected).
			Advise("use bridge, merge, reject or allow")
	case o.MaxMemory < 0:
		return fmt.Errorf("MaxMemory is %d; give a number of bytes, or 0 for all that is available", o.MaxMemory)
	}
	return nil
}

// room returns the bytes that reading may take.
func (o NetworkOptions) room() int64 {
	return min(cmp.Or(o.MaxMemory, math.MaxInt64), cmp.Or(memory.Available().Bytes, math.MaxInt64))
}

func (o NetworkOptions) title() string {
	if o.Name == "-" {
		return "standard input"
	}
	return cmp.Or(o.Name, "the network")
}

// prepare applies the options, in the order of their fields.
func (n *Network) prepare(file *netfile.File) error {
	n.report = file.Report
	contacts := len(file.Contacts)
	collect(contacts) // the text
	if err := n.takeSnapshots(file); err != nil {
		return err
	}
	file.Contacts = nil
	collect(contacts)
	whole := n.trace
	if n.options.LargestComponent {
		n.trace = whole.LargestComponent()
		n.note("the largest component has %d of the %d nodes", len(n.trace.Nodes()), len(whole.Nodes()))
	}
	if err := n.placeLeaders(file, whole); err != nil {
		return err
	}
	own := n.trace
	n.unmerged, n.earliest = own.Snapshots(), sync.OnceValue(func() *FileTime {
		if own.Static() {
			return nil
		}
		return timeIn(own, own.Earliest())
	})
	if n.options.Disconnected == Merge && own.Directed() {
		return settings.Refuse("disconnected", "merge does not apply to arcs").
			Advise("use a wider {--window}, or {--connected-every}")
	}
	if n.options.Disconnected == Merge && !n.trace.Static() {
		n.trace = n.trace.Merge()
		n.note("snapshots were merged until connected, which leaves %d of %d", n.trace.Snapshots(), n.unmerged)
	}
	n.survey = n.trace.Survey()
	return n.refuseDisconnected()
}

// placeLeaders moves the nodes to the front that the options name, or else the file.
// whole is the trace with the nodes that the options have dropped.
func (n *Network) placeLeaders(file *netfile.File, whole *temporal.Trace) error {
	var labels []string
	switch _, err := whole.Find(n.options.Leader); {
	case err == nil: // it may have a comma
		labels = []string{n.options.Leader}
	case n.options.Leader != "":
		labels = strings.Split(n.options.Leader, ",")
	case file.Scenario != nil:
		for _, leader := range file.Scenario.Leaders {
			labels = append(labels, file.Nodes[leader].Label)
		}
	default:
		return nil
	}
	var leaders []int
	for _, label := range labels {
		if _, err := whole.Find(label); err != nil {
			return settings.Refuse("leader", "%v", err)
		}
		leader, err := n.trace.Find(label)
		if err != nil {
			return settings.Refuse("leader", "%q is outside the largest component", label).
				Advise("choose another, or leave out {--largest-component}")
		}
		if slices.Contains(leaders, leader) {
			return settings.Refuse("leader", "names %q twice", label).Advise("name each leader once")
		}
		leaders = append(leaders, leader)
	}
	n.trace, n.leaders = n.trace.LedBy(leaders...), new(len(leaders))
	return nil
}

// collect frees what the last step has left of a large file, which is most of the
// heap. Left to itself, the collector would let the next step add as much again.
func collect(contacts int) {
	if contacts > 1<<20 {
		runtime.GC()
	}
}

func (n *Network) takeSnapshots(file *netfile.File) (err error) {
	window, directed := n.options.Window, n.options.Directed || file.Scenario != nil
	if file.Directed && !directed {
		n.note("the file gives its links directions, which were dropped; {--directed} keeps them")
	}
	if window == "" {
		n.trace = temporal.New(file, directed)
		return nil
	}
	if doubt := temporal.DoubtWindow(window, file); !doubt.IsZero() {
		n.report.Doubts = append(n.report.Doubts, doubt)
	}
	n.trace, err = temporal.Window(file, temporal.WindowWidth(window, file.Second()), directed)
	return err
}

func (n *Network) note(format string, args ...any) {
	n.report.Notes = append(n.report.Notes, settings.Phrasef(format, args...))
}

func (n *Network) refuseDisconnected() error {
	first := n.survey.FirstDisconnected
	switch mode := n.options.Disconnected; {
	case first < 0 || mode == Bridge || mode == Allow:
		return nil
	case mode == Merge || n.trace.Static():
		return settings.Refuse("disconnected", "%s: the network is never connected, "+
			"since all its links together leave %d parts", mode, n.survey.Components).
			Advise("add {--largest-component}, or use {--disconnected} bridge")
	default:
		return settings.Refuse("disconnected", "reject: the network is not connected at time %s (snapshot %d), "+
			"where it has %d parts", n.trace.Time(first), first+1, n.survey.Parts[first]).
			Advise("use {--disconnected} bridge or merge, or a wider {--window}")
	}
}
