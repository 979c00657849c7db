package headcount

import (
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// forRun returns the network as a run takes it, with the model of that run. Bridges
// are left out where the run does not need them, or does not want them. chosen is
// nil for Auto.
func (n *Network) forRun(m protocol.Model, chosen *catalog.Protocol) (*Network, protocol.Model, error) {
	if n.trace == nil {
		return nil, m, settings.Refuse("network", "is empty").Advise("make it with ReadNetwork")
	}
	if n.leaders != nil && *n.leaders != m.LeaderCount() {
		if m.Leaders != nil {
			return nil, m, settings.Refuse("leaders", "%d conflicts with the %s of the network",
				*m.Leaders, settings.Counted(*n.leaders, "named leader")).
				Advise("leave it out, or name %d with {--leader}", *m.Leaders)
		}
		m.Leaders = n.leaders
	}
	needsNoBridges := m.LeaderCount() == 0 // Auto's choice then
	if chosen != nil {
		needsNoBridges = chosen.Works.Has(protocol.AnyConnectivity)
	}
	bridgesArcs := n.trace.Directed() && n.bridged()
	if m.ConnectedEvery > 0 || bridgesArcs && !needsNoBridges {
		if err := n.checkPeriod(m.Period()); err != nil {
			return nil, m, err
		}
	}
	if n.bridged() && (needsNoBridges || m.ConnectedEvery > 0) {
		n = new(*n)
		n.options.Disconnected = Allow
	}
	return n, m, nil
}

// checkPeriod refuses links that do not connect the nodes within so many rounds.
func (n *Network) checkPeriod(rounds int) error {
	if n.trace.ConnectedEvery(rounds) {
		return nil
	}
	period := n.trace.Period()
	if period == 0 {
		remedy := settings.Phrasef("use {--protocol} %s without it, which does not halt", HistoryFloor)
		if n.survey.Components > 1 {
			remedy = settings.Phrasef("add {--largest-component}")
		}
		return settings.Refuse("connected-every",
			"%d does not hold for this network, and no other number does", rounds).
			Advise("%v", remedy)
	}
	return settings.Refuse("connected-every",
		"%d does not hold for this network, which is connected every %d rounds", rounds, period).
		Advise("use %d, or {--protocol} %s without it", period, HistoryFloor)
}

// source returns the links for a run, unless one of its settings contradicts the
// file. A delta above the file's does not: it is a looser bound, and still true.
func (n *Network) source(c Config) (*links.Source, error) {
	snapshots := int64(n.trace.Snapshots())
	disconnected, bridges := n.disconnectedIn(snapshots)
	s := &links.Source{
		Name: "network", Fixed: true, Nodes: len(n.trace.Nodes()), Delta: n.delta(), LeastDelta: n.delta(),
		Links:        1 + int((n.survey.Links+bridges)/snapshots),
		Disconnected: n.options.Disconnected == Allow && disconnected > 0 && c.Model.ConnectedEvery == 0,
		Pass:         int(snapshots),
		Split:        n.options.Disconnected == Allow && n.survey.Split,
		Directed:     n.trace.Directed(), Parallel: n.trace.Parallel(), Labels: n.Labels, Altered: n.altered(),
		Open:    func() adversary.Adversary { return n.trace.Play(bridges > 0) },
		Command: n.options.command(), Notes: n.notes(c),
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
	add(o.Directed, "--directed")
	add(o.LargestComponent, "--largest-component")
	add(o.Leader != "", "--leader", o.Leader)
	add(o.Disconnected != Bridge, "--disconnected", o.Disconnected)
	return words
}

// altered reports whether a run has other rounds than the file.
func (n *Network) altered() bool { return n.bridged() || n.trace.Snapshots() < n.unmerged }

// disconnectedIn returns how many of the first rounds have a snapshot that is not
// connected, and the bridges that a run adds in them.
func (n *Network) disconnectedIn(rounds int64) (count, bridges int64) {
	count, bridges = n.trace.Disconnected(n.survey, rounds)
	if n.options.Disconnected != Bridge {
		return count, 0
	}
	return count, bridges
}

// bridged reports whether a run adds bridges to some snapshot.
func (n *Network) bridged() bool {
	return n.options.Disconnected == Bridge && n.survey.FirstDisconnected >= 0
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
