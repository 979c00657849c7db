package catalog

import (
	"errors"
	"slices"

	"github.com/headcount-adn/headcount/baseline"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
)

// The protocols that every program has, in the order in which help lists them.
func init() {
	if err := errors.Join(
		Register(builtin.Incremental),
		Register(builtin.Adaptive),
		Register(builtin.History),
		Register(builtin.HistoryOptimal),
		Register(builtin.HistoryEarly),
		Register(builtin.HistoryFloor),
		Register(baseline.DegreeBound),
		Register(baseline.Conscious),
		Register(baseline.IDs),
		Register(baseline.Committee),
		Register(baseline.Methodical),
		Register(baseline.Gossip),
	); err != nil {
		panic(err)
	}
	builtIn = Names()
}

var builtIn []string

// IsBuiltIn reports whether every program has the protocol of this name.
func IsBuiltIn(name string) bool { return slices.Contains(builtIn, name) }
