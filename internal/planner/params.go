package planner

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// admitParams checks that each parameter that is given is declared, by either the
// protocol or the adversary, and has a value of its kind.
func (r *Request) admitParams(p *catalog.Protocol) error {
	declared := slices.Concat(p.Params, r.Links.Declared)
	for _, name := range slices.Sorted(maps.Keys(r.Params)) {
		isNamed := func(param protocol.Param) bool { return param.Name == name }
		at, text := slices.IndexFunc(declared, isNamed), fmt.Sprint(r.Params[name])
		switch {
		case len(declared) == 0:
			return settings.Refuse("param", "%.40q is unknown, since neither %s nor the links have parameters",
				name, p.Name).
				Advise("leave it out")
		case at < 0:
			return settings.Refuse("param", "%.40q is unknown", name).Advise("use %s", ListParams(declared))
		case slices.ContainsFunc(declared[at+1:], isNamed):
			return settings.Refuse("param", "%s belongs to both %s and %s", name, p.Name, r.Links.Name).
				Advise("rename one of the two")
		}
		if _, err := declared[at].Parse(text); err != nil {
			return settings.Refuse("param", "%s cannot be %.40q", name, text).Advise("use %s", ListParams(declared))
		}
	}
	return nil
}

// ListParams offers the declared parameters to a user, each of them once.
func ListParams(declared []protocol.Param) string {
	var all []string
	for _, p := range declared {
		if text := fmt.Sprintf("%s (%s, by default %v)", p.Name, p.Kind(), p.Default); !slices.Contains(all, text) {
			all = append(all, text)
		}
	}
	return strings.Join(all, " or ")
}

// Params returns the values of all parameters, or nil if there are none.
func (p *Run) Params() map[string]any {
	all := p.Links.Params.Map()
	if all == nil {
		return p.Scenario.Params.Map()
	}
	maps.Copy(all, p.Scenario.Params.Map())
	return all
}
