package planner

import (
	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/settings"
)

const (
	// Auto picks the paper's protocol up to this many node-rounds.
	autoBudget = 2e7
	// Above this many nodes, it prefers history-early to history.
	earlyAbove = 1000
)

// choose is the protocol auto. Its choice rests on the settings alone, never on the
// machine, so that one command is one run everywhere.
func (r *Request) choose() (chosen *catalog.Protocol, why settings.Phrase) {
	if r.needs() != 0 {
		return r.chooseWider()
	}
	if r.TauFlag != "" {
		return catalog.Lookup(builtin.ForTau()), settings.Phrasef("%v is given", settings.Flag(r.TauFlag))
	}
	paper := r.whole(builtin.Incremental.Name)
	cost := paper.NodeRounds()
	if !cost.Above(autoBudget) {
		return paper.Protocol, settings.Phrasef("the paper's protocol needs only %v node-rounds here", cost)
	}
	fastest, why := r.fastest()
	return fastest.Protocol, settings.Phrasef("incremental would take %v node-rounds%v", cost, why)
}

// fastest returns a whole count by history in a small network, by history-early in
// a large one, or else by the first of history and adaptive that can run.
// It also returns a clause that says more of why.
func (r *Request) fastest() (p *Run, why settings.Phrase) {
	history, adaptive := r.whole(builtin.History.Name), r.whole(builtin.Adaptive.Name)
	if r.OnWorkers {
		return adaptive, settings.Phrasef(", and history does not run on workers")
	}
	early := r.early()
	if history.withinLimit() && early != nil && early.withinLimit() && r.Scenario.Nodes > earlyAbove {
		return early, settings.Phrasef(", and history %v rounds", history.Forecast.Rounds)
	}
	if history.withinLimit() {
		return history, why
	}
	why = settings.Phrasef(", and history %s of memory", humanize.IBytes(uint64(history.limited())))
	// A limit that is too tight for history-early must not refuse what adaptive can do.
	if early == nil || !early.withinLimit() && !adaptive.tooLong() {
		return adaptive, why
	}
	return early, why
}

// early returns a whole count by history-early, or nil if none is asked for, if
// the protocol cannot serve the request, or if the network defeats it.
func (r *Request) early() *Run {
	if r.Scenario.MaxRounds > 0 || r.OnWorkers || r.Followed || builtin.DefeatsEarly(r.Scenario) != "" {
		return nil
	}
	return r.whole(builtin.HistoryEarly.Name)
}

// lighter returns the count to offer in place of one that is above the memory limit.
func (r *Request) lighter() *Run {
	if early := r.early(); early != nil && early.withinLimit() {
		return early
	}
	return r.whole(builtin.Lightest())
}

// offerMemory offers history where only the memory limit stands in its way.
func (r *Request) offerMemory() settings.Phrase {
	history := r.whole(builtin.History.Name)
	if history.withinLimit() || history.tooLong() || r.OnWorkers || !r.suits(history.Protocol.Name) {
		return settings.Phrase{}
	}
	return settings.Phrasef("give history its memory with {--memory-limit} %dGiB, ", history.limited()>>30+1)
}
