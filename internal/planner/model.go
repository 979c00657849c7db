package planner

import (
	"slices"
	"strings"

	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// needs returns the extensions that a protocol must work with. Any protocol may be
// tried on a network that is not connected.
func (r *Request) needs() protocol.Extensions {
	return r.Scenario.Extensions() &^ protocol.AnyConnectivity
}

// admitModel is the one place where a protocol is held against the model and the
// problem.
func (r *Request) admitModel(p *catalog.Protocol) error {
	if p.Works.Has(r.needs()) {
		return nil
	}
	refusal := settings.Refuse("protocol", "%s does not work with %v", p.Name, r.needs()&^p.Works)
	able := slices.DeleteFunc(slices.Clone(catalog.Names()), func(name string) bool { return !r.suits(name) })
	if len(able) == 0 {
		return refusal.Advise("none works with %v, so leave that out", r.needs())
	}
	return refusal.Advise("use %s", strings.Join(able, " or "))
}

// suits reports whether the named protocol works in the model.
func (r *Request) suits(name string) bool { return catalog.Lookup(name).Works.Has(r.needs()) }

// orUse returns a clause that offers a protocol, unless the model rules it out.
func (r *Request) orUse(name string) settings.Phrase {
	if !r.suits(name) {
		return settings.Phrase{}
	}
	return settings.Phrasef(", or use {--protocol} %s", name)
}

// chooseWider is the protocol auto outside the paper's model.
func (r *Request) chooseWider() (chosen *catalog.Protocol, why settings.Phrase) {
	if m := r.Scenario.Model; m.LeaderCount() > 0 && !m.Disconnected {
		return catalog.Lookup(builtin.HistoryOptimal.Name), settings.Phrasef("it halts with %v", r.needs())
	}
	return catalog.Lookup(builtin.HistoryOptimal.Name), settings.Phrasef("no anonymous protocol can halt with %v", r.Scenario.Extensions())
}
