package headcount

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/netfile"
	"github.com/headcount-adn/headcount/internal/settings"
)

// notes tell the user, before a run, how the file was read.
func (n *Network) notes(c Config) []settings.Phrase {
	r, nodes, snapshots := n.report, n.trace.Nodes(), settings.Counted(n.trace.Snapshots(), "snapshot")
	reading := r.Format
	if r.Columns != "" {
		reading += fmt.Sprintf(" with the columns %s (%s)", r.Columns, r.Reason)
	}
	leaders := "leader " + netfile.Quote(nodes[0].Label)
	if count := c.Model.LeaderCount(); count != 1 {
		leaders = settings.Counted(count, "leader")
	}
	notes := []settings.Phrase{settings.Phrasef("read %s as %s: %s, %s, %s, %s", n.options.title(), reading,
		settings.Counted(len(nodes), "node"), settings.Counted(n.survey.Pairs, "pair"), snapshots, leaders)}
	notes = append(notes, r.Notes...)
	for _, doubt := range r.Doubts {
		notes = append(notes, settings.Phrasef("warning: %v", doubt))
	}
	disconnected, bridges := n.disconnectedIn(int64(n.trace.Snapshots()))
	broken := fmt.Sprintf("not connected in %s of %s", humanize.Comma(disconnected), snapshots)
	switch {
	case bridges > 0:
		notes = append(notes, settings.Phrasef("warning: %s, so bridges add %s to the file's %s: "+
			"%s of all links are invented; %v", broken,
			settings.Counted(bridges, "link"), humanize.Comma(n.survey.Links),
			percentOf(bridges, bridges+n.survey.Links), n.ownLinks(c)))
	case n.altered():
		notes = append(notes, settings.Phrasef("warning: merging drops the order of the contacts: "+
			"%s of the snapshots share a round with an earlier one; %v",
			percentOf(int64(n.unmerged-n.trace.Snapshots()), int64(n.unmerged)), n.ownLinks(c)))
	case disconnected > 0 && c.Model.ConnectedEvery == 0:
		notes = append(notes, settings.Phrasef("%s, and the links are taken as they are", broken))
	}
	return notes
}

// ownLinks says how to count on the file's links as they are.
func (n *Network) ownLinks(c Config) settings.Choice {
	o := n.options
	o.Disconnected, o.LargestComponent = Bridge, o.LargestComponent || n.survey.Components > 1
	advice := settings.Phrasef("to count on the real links alone, use {--protocol} %s", HistoryFloor)
	if o.Name == "" {
		return settings.Choice{Typed: advice, Coded: advice}
	}
	command := settings.Command{
		Source: o.command(), Config: &Config{Protocol: HistoryFloor, Model: c.Model, Inputs: c.Inputs},
	}
	return settings.Choice{Typed: settings.Phrasef("to count on the real links alone: %s", command), Coded: advice}
}

// percentOf never rounds a part to none or to all.
func percentOf(part, all int64) string {
	switch percent := 100 * float64(part) / float64(all); {
	case percent < 1:
		return "under 1%"
	case percent > 99 && part < all:
		return "over 99%"
	default:
		return fmt.Sprintf("%.0f%%", percent)
	}
}
