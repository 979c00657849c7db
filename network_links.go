package headcount

import (
	"fmt"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/netfile"
	"github.com/headcount-adn/headcount/internal/settings"
)

// source returns the links for a run, unless one of its settings contradicts the
// file. A delta above the file's does not: it is a looser bound, and still true.
func (n *Network) source(c Config) (*links.Source, error) {
	if n.trace == nil {
		return nil, settings.Refuse("network", "is empty").Advise("make it with ReadNetwork")
	}
	snapshots := int64(n.trace.Snapshots())
	disconnected, bridges := n.disconnectedIn(snapshots)
	s := &links.Source{
		Name: "network", Fixed: true, Nodes: len(n.trace.Nodes()), Delta: n.delta(), LeastDelta: n.delta(),
		Links:        1 + int((n.survey.Links+bridges)/snapshots),
		Disconnected: n.options.Disconnected == Allow && disconnected > 0,
		Pass:         int(snapshots),
		Split:        n.options.Disconnected == Allow && n.survey.Components > 1,
		Open:         func() adversary.Adversary { return n.trace.Play(bridges > 0) },
		Command:      n.options.command(), Notes: n.notes(disconnected, bridges),
	}
	switch {
	case c.Nodes != 0 && c.Nodes != s.Nodes:
		return nil, settings.Refuse("nodes", "%d conflicts with {--network}, which has %d", c.Nodes, s.Nodes).
			Advise("leave it out")
	case c.Adversary != "":
		return nil, settings.Refuse("adversary", "conflicts with {--network}, which gives the links").
			Advise("leave one out")
	case c.RewireEvery != nil && *c.RewireEvery != n.rewireEvery():
		return nil, settings.Refuse("rewire-every", "conflicts with {--network}, which says when links change").
			Advise("leave it out, and see {--window}")
	case c.Delta > 0 && c.Delta < s.Delta:
		return nil, settings.Refuse("delta", "%d conflicts with {--network}, where degrees reach %d", c.Delta, s.Delta).
			Advise("leave it out, or use %d or more", s.Delta)
	}
	return s, nil
}

func (o NetworkOptions) command() []string {
	if o.Name == "" {
		return nil
	}
	words := []string{"run", "--network", o.Name}
	add := func(given bool, flag ...string) {
		if given {
			words = append(words, flag...)
		}
	}
	add(o.Format != "", "--format", o.Format)
	add(o.Separator != "", "--separator", o.Separator)
	add(o.Columns != "", "--columns", o.Columns)
	add(o.Window != "", "--window", o.Window)
	add(o.LargestComponent, "--largest-component")
	add(o.Leader != "", "--leader", o.Leader)
	add(o.Disconnected != Bridge, "--disconnected", o.Disconnected)
	return words
}

// notes tell the user, before a run, how the file was read.
func (n *Network) notes(disconnected, bridges int64) []settings.Phrase {
	r, nodes, snapshots := n.report, n.trace.Nodes(), counted(n.trace.Snapshots(), "snapshot")
	reading := r.Format
	if r.Columns != "" {
		reading += fmt.Sprintf(" with the columns %s (%s)", r.Columns, r.Reason)
	}
	notes := []settings.Phrase{settings.Phrasef("read %s as %s: %s, %s, %s, leader %s", n.options.title(), reading,
		counted(len(nodes), "node"), counted(n.survey.Pairs, "pair"), snapshots, netfile.Quote(nodes[0].Label))}
	notes = append(notes, r.Notes...)
	for _, doubt := range r.Doubts {
		notes = append(notes, settings.Phrasef("warning: %v", doubt))
	}
	broken := fmt.Sprintf("not connected in %s of %s", humanize.Comma(disconnected), snapshots)
	switch {
	case bridges > 0:
		notes = append(notes, settings.Phrasef("%s, so bridges add %s to the file's %s; see {--disconnected}", broken, counted(bridges, "link"), humanize.Comma(n.survey.Links)))
	case disconnected > 0:
		notes = append(notes, settings.Phrasef("%s, so this run is outside the model and its count may be wrong", broken))
	}
	return notes
}

func counted[N int | int64](n N, noun string) string {
	return humanize.Comma(int64(n)) + " " + english.PluralWord(int(n), noun, "")
}

// disconnectedIn returns how many of the first rounds have a snapshot that is not
// connected, and the bridges that a run adds in them.
func (n *Network) disconnectedIn(rounds int64) (count, bridges int64) {
	count, bridges = n.survey.Disconnected(rounds)
	if n.options.Disconnected != Bridge {
		return count, 0
	}
	return count, bridges
}

// bridged reports whether a run adds bridges to some snapshot.
func (n *Network) bridged() bool {
	_, bridges := n.disconnectedIn(int64(n.trace.Snapshots()))
	return bridges > 0
}

// delta returns the Δ of a run, which has room for any bridges.
func (n *Network) delta() int {
	if n.bridged() {
		return n.survey.BridgedDegree
	}
	return max(1, n.survey.MaxDegree)
}

// rewireEvery returns 1 if the links change, and otherwise 0.
func (n *Network) rewireEvery() int { return min(1, n.trace.Snapshots()-1) }
