// Package planner resolves a run before it starts: which protocol, what it will
// cost, and whether it could finish. It allocates nothing for the nodes.
package planner

import (
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// A Request is a run as it is asked for, with the defaults filled in.
type Request struct {
	// Protocol is nil if the planner is to choose.
	Protocol *catalog.Protocol
	Links    *links.Source
	// Scenario has τ and c whether or not the protocol will be told them. What
	// depends on the protocol is still missing: its parameters and its goal.
	Scenario protocol.Scenario
	// TauFlag is "tau" or "c" if the user set one of them.
	TauFlag string
	// Params are those that the user set, for the protocol or for the links.
	Params map[string]any

	Pool bool
	// Faulty says that nodes are delayed or crash.
	Faulty      bool
	MemoryLimit int64
	// Room is what this process may take. It can refuse a run, but never changes one.
	Room      memory.Room
	OnWorkers bool
	// Followed says that other machines will start where the count ends.
	Followed bool

	// Command returns the command line of another run on the same links, or "" if
	// there is none. Refusals offer it.
	Command func(*Run) string
}

// A Run is a request that has been resolved. Whatever carries it out takes its
// protocol, its links and its scenario whole.
type Run struct {
	Protocol *catalog.Protocol
	Links    *links.Source
	// Scenario has the model and the problem. It has τ and c only if the protocol
	// is told them.
	Scenario protocol.Scenario
	Pool     bool

	// Forecast is the protocol's own. Its Rounds are zero if it has none.
	Forecast protocol.Forecast
	// Memory is the peak of the whole run in bytes, the emulator's included.
	Memory int64
	// Notes tell the user of choices that were made for them.
	Notes []settings.Phrase
	// Refusal says why the run could not finish, and OutOfMemory that the only
	// reason is the size of the Room.
	Refusal     *settings.Refusal
	OutOfMemory bool

	request *Request
}

// Resolve fails with a [*settings.Refusal] if the settings do not go together.
func (r *Request) Resolve() (*Run, error) {
	notes, chosen := slices.Clone(r.Links.Notes), r.Protocol
	if chosen == nil {
		var why settings.Phrase
		chosen, why = r.choose()
		if (r.Links.Altered || r.Links.Disconnected) && !chosen.Works.Has(protocol.AnyConnectivity) {
			why = settings.Phrasef("%v; {--protocol} %s needs no connected rounds", why, builtin.HistoryFloor.Name)
		}
		notes = append(notes, settings.Phrasef("auto chose %s: %v", chosen.Name, why))
	}
	if err := r.admit(chosen); err != nil {
		return nil, err
	}
	p := r.forecast(chosen, r.Scenario)
	p.Notes = notes
	if r.Links.Disconnected && !chosen.Works.Has(protocol.AnyConnectivity) {
		p.note("the links are not connected in every round, " +
			"so this run is outside the model and its count may be wrong")
	}
	for _, text := range p.Forecast.Notes {
		p.note("%s", text)
	}
	if caveat := p.caveat(); caveat != "" {
		p.note("expect the worst case of %s%s", chosen.Name, caveat)
	}
	if err := p.prepareScript(); err != nil {
		return nil, err
	}
	p.Refusal = p.refusal()
	p.limitOutsideModel()
	if p.Refusal == nil && !r.Room.Holds(p.here()) {
		p.Refusal, p.OutOfMemory = p.refuseRoom(), true
	}
	return p, nil
}

func (p *Run) note(format string, values ...any) {
	p.Notes = append(p.Notes, settings.Phrasef(format, values...))
}

// admit checks that the protocol has what the request needs of it.
func (r *Request) admit(p *catalog.Protocol) error {
	if err := r.admitModel(p); err != nil {
		return err
	}
	switch {
	case r.TauFlag != "" && !p.Told.Has(protocol.ToldTau):
		return settings.Refuse(r.TauFlag, "does not apply to %s", p.Name).
			Advise("leave it out%v", r.orUse(builtin.ForTau()))
	case r.Scenario.Checked && p.Invariants == nil:
		return settings.Refuse("check", "has nothing to verify, since %s declares no invariants", p.Name).
			Advise("leave it out")
	case r.OnWorkers && !p.Portable:
		return settings.Refuse("workers",
			"cannot run %s, which has no encoding that would let its nodes leave this process", p.Name).
			Advise("leave it out%v", r.orUse(builtin.Lightest()))
	case r.Followed && p.Goal != protocol.CountTogether:
		return settings.Refuse("protocol",
			"%s does not halt everywhere in one round with the count, so followers could not begin together", p.Name).
			Advise("use one that does, such as %s", builtin.Lightest())
	}
	return r.admitParams(p)
}

// limitOutsideModel makes sure that a run on a disconnected network ends. A
// protocol that climbs ends as missed, but another may go on for ever, and its
// forecast counts on a connected network.
func (p *Run) limitOutsideModel() {
	const patience = 10
	s := &p.Scenario
	if s.Model.Disconnected && !p.Protocol.Climbs && s.MaxRounds == 0 && p.Refusal == nil &&
		!p.Forecast.Rounds.IsZero() {
		s.MaxRounds = patience * int64(p.Forecast.Rounds.Value)
		p.note("the run stops after %s rounds, %d times the forecast; see {--max-rounds}",
			humanize.Comma(s.MaxRounds), patience)
	}
}
