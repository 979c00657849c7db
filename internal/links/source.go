// Package links says where the links of a run come from, and holds each round's
// graph to the model. The source is a registered adversary, the caller's own, a
// file or a recording.
package links

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// A Source is the links of a run, and what is known of them before it.
type Source struct {
	// Name stands for the adversary in results.
	Name  string
	Nodes int
	// Delta is the default for Δ, and LeastDelta the smallest that fits.
	Delta, LeastDelta int
	// Declared are the parameters that users may set, and Params the values in force.
	Declared []protocol.Param
	Params   protocol.Params
	// Fixed says that the user cannot choose the number of nodes.
	Fixed bool
	// These are as in a [protocol.Scenario].
	Links        int
	Shape        protocol.Shape
	Mixes        bool
	Disconnected bool
	Pass         int
	Split        bool
	// Directed and Parallel say that the links are so, whatever the settings say.
	Directed, Parallel bool
	// Altered says that the links are a file's, with bridges added or snapshots merged.
	Altered bool
	// Labels returns the name of each node. If it is nil, nodes go by their numbers.
	Labels func() []string
	// Inputs are the nodes' inputs in a run that sets none.
	Inputs []string
	// lacks has the extensions that are left to [Source.Fit].
	lacks protocol.Extensions
	// Open returns the adversary for one run.
	Open func() adversary.Adversary
	// opensOnce says that there is only one adversary, which the run needs unused.
	opensOnce bool

	// Command has the words after the program's name that name this source, or
	// is nil if there are none. Pinned says that they also fix the seed and the
	// rewiring.
	Command []string
	Pinned  bool
	// Notes are shown to the user before the run.
	Notes []settings.Phrase
}

// Named returns the links of a registered adversary. A delta of 0 is its default.
func Named(name string, nodes, delta int, params map[string]any) (*Source, error) {
	d, ok := adversary.Lookup(name)
	if !ok {
		return nil, settings.Refuse("adversary", "%q is unknown", name).
			Advise("use one of %s", strings.Join(adversary.Names(), ", "))
	}
	least := max(d.LeastDelta(nodes), 1)
	s := &Source{
		Name: name, Nodes: nodes, Delta: max(d.Delta, least), LeastDelta: least, Shape: d.Shape,
		Mixes: d.Mixes, Open: d.New,
		Parallel: d.Works.Has(protocol.ParallelLinks), lacks: ^d.Works,
		Command: []string{"run", "--nodes", strconv.Itoa(nodes), "--adversary", name},
	}
	if d.NewWith != nil {
		s.Declared = d.Params
		s.Params, _ = protocol.NewParams(d.Params, params) // the planner refuses a bad value
		s.Open = func() adversary.Adversary { return d.NewWith(s.Params) }
	}
	s.Links = d.Links(nodes, cmp.Or(delta, s.Delta))
	return s, nil
}

// Custom returns the links of an adversary of which nothing is known.
func Custom(a adversary.Adversary, nodes int) *Source {
	return &Source{
		Name: "custom", Nodes: nodes, Delta: 4, LeastDelta: min(max(nodes-1, 1), 2), Links: 2 * nodes,
		Open: func() adversary.Adversary { return a }, opensOnce: true,
	}
}

// CheckDelta refuses a bound that the links cannot keep to.
func (s *Source) CheckDelta(delta int) error {
	switch {
	case delta >= s.LeastDelta:
		return nil
	case s.Shape == protocol.Star:
		return settings.Refuse("delta", "%d is below the degree of the leader in a star of %d nodes", delta, s.Nodes).
			Advise("use %d or more", s.LeastDelta)
	case delta == 1:
		return settings.Refuse("delta", "1 cannot connect %d nodes", s.Nodes).
			Advise("use %d or more", s.LeastDelta)
	default:
		return settings.Refuse("delta", "%d is below the largest degree in this network", delta).
			Advise("use %d or more", s.LeastDelta)
	}
}
