package planner

import (
	"slices"

	"github.com/dustin/go-humanize/english"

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
	return refusal.Advise("use %s", english.WordSeries(able, "or"))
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
	floor := catalog.Lookup(builtin.HistoryFloor.Name)
	switch m := r.Scenario.Model; {
	case m.LeaderCount() == 0:
		return floor, settings.Phrasef("without a leader, no anonymous protocol can halt")
	case m.Disconnected:
		return floor, settings.Phrasef("no protocol can halt on these links unless it is told {--connected-every}")
	}
	return catalog.Lookup(builtin.HistoryOptimal.Name), settings.Phrasef("it halts in this model")
}

// instead offers another run in place of p, which is refused. If the model rules that
// one out, it offers history-floor, which works in all.
func (p *Run) instead(other *Run) settings.Choice {
	r := p.request
	if r.suits(other.Protocol.Name) {
		return other.offer()
	}
	floor := r.whole(builtin.HistoryFloor.Name)
	if floor.Protocol != p.Protocol && floor.withinLimit() && r.admit(floor.Protocol) == nil {
		return floor.offer()
	}
	smaller := settings.Phrasef("use a smaller network")
	return settings.Choice{Typed: smaller, Coded: smaller}
}
