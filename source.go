package headcount

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/headcount-adn/headcount/adversary"
)

// A source is where the links of a run come from: a built-in adversary, the
// caller's own, a file or a recording.
type source struct {
	name  string // for Settings.Adversary
	nodes int
	// delta is the default for Δ, and leastDelta the smallest that fits.
	delta, leastDelta int
	// links is about how many a round has. Forecasts of memory rest on it.
	links int
	// disconnected lets the graphs leave the model in that one respect.
	disconnected bool
	// open returns the adversary for one run.
	open func() (adversary.Adversary, error)

	// command has the words after "headcount" that name this source, or is nil
	// if there are none. pinned says that they also fix the seed and the rewiring.
	command []string
	pinned  bool
	network *NetworkSummary
	notes   []string
}

// resolveSource finds the source that c names.
func (c Config) resolveSource() (*source, error) {
	if c.Nodes < 0 || c.Nodes > MaxNodes {
		return nil, badSetting("nodes", "%d is out of range; use 1 to %d", c.Nodes, MaxNodes)
	}
	switch {
	case c.source != nil:
		return c.source, nil
	case c.CustomAdversary != nil && (c.Adversary != "" || c.Network != nil):
		return nil, badSetting("adversary", "is set twice; with a CustomAdversary, leave Adversary and Network empty")
	case c.Network != nil:
		return c.Network.source(c)
	}

	n := cmp.Or(c.Nodes, defaultNodes)
	s := &source{name: cmp.Or(c.Adversary, defaultAdversary), nodes: n, delta: defaultDelta, leastDelta: min(max(n-1, 1), 2), links: n}
	if c.CustomAdversary != nil {
		s.name, s.links = custom, 2*n
		s.open = func() (adversary.Adversary, error) { return c.CustomAdversary, nil }
		return s, nil
	}
	if !slices.Contains(adversary.Names(), s.name) {
		return nil, badSetting("adversary", "%q is unknown; use one of %s", s.name, strings.Join(adversary.Names(), ", "))
	}
	s.open = func() (adversary.Adversary, error) { return adversary.New(s.name) }
	s.command = []string{"run", "--nodes", strconv.Itoa(n), "--adversary", s.name}
	switch delta := cmp.Or(c.Delta, defaultDelta); s.name {
	case "path", "ring", "starve":
		s.delta = 2
	case "star":
		s.delta, s.leastDelta = max(n-1, 1), max(n-1, 1)
	case "random":
		s.links = n * min(delta, 3) / 2
	case "mobile":
		s.links = n * min(delta, 8) / 2
	}
	return s, nil
}
