// Package display applies a protocol's [protocol.Display] to a run, and supplies
// what the protocol has left out. The dashboard and the progress bar share it.
package display

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/protocol"
)

// A Presenter shows one run. Its Narrate and Status are never nil, and it has
// Curves unless its chart is that of the leader's energy.
type Presenter struct {
	protocol.Display
	Told protocol.Told
	Goal protocol.Goal

	scenario protocol.Scenario
}

// For returns the presenter of a planned run.
func For(plan *headcount.Plan) *Presenter { return New(plan.Traits(), plan.Scenario()) }

// New returns the presenter of a protocol in a scenario.
func New(traits protocol.Traits, s protocol.Scenario) *Presenter {
	p := &Presenter{Display: traits.Display, Told: traits.Told, Goal: traits.Goal, scenario: s}
	if p.Narrate == nil {
		p.Narrate = func(m protocol.Moment) (string, string) { return p.headline(m), introduction(traits) }
	}
	if p.Status == nil {
		p.Status = p.status
	}
	if len(p.Curves) == 0 && p.Phase(protocol.Collection).Phase == 0 {
		p.Curves = p.curves()
	}
	return p
}

// Moment returns the run as it stands after a round, for as long as r is valid.
func (p *Presenter) Moment(r *headcount.Round) protocol.Moment {
	return protocol.Moment{Scenario: p.scenario, Round: r.Rounds, Halted: r.Halted, Leader: r.Leader, State: r.State}
}

// Phase returns what the protocol says of a phase. If that is nothing, only the
// Name is set, and for phase 0 not even that.
func (p *Presenter) Phase(phase protocol.Phase) (shown protocol.PhaseDisplay) {
	if i := slices.IndexFunc(p.Phases, func(d protocol.PhaseDisplay) bool { return d.Phase == phase }); i >= 0 {
		shown = p.Phases[i]
	}
	shown.Name = cmp.Or(shown.Name, phase.String())
	if shown.Name == "" && phase != 0 {
		shown.Name = fmt.Sprintf("phase %d", phase)
	}
	return shown
}

// Figure returns what the protocol calls a field, or else the field's own name.
func (p *Presenter) Figure(field protocol.Field) protocol.Figure {
	figure := protocol.Figure{Field: field}
	if i := slices.IndexFunc(p.Figures, func(f protocol.Figure) bool { return f.Field == field }); i >= 0 {
		figure = p.Figures[i]
	}
	name := string(field)
	if field == protocol.CountField && p.Goal.Halts() {
		name = p.Goal.Output()
	}
	figure.Name = cmp.Or(figure.Name, capitalised(name))
	return figure
}

func (p *Presenter) status(m protocol.Moment) string {
	status := p.Phase(m.Leader.Phase).Name
	switch {
	case m.Halted > 0:
		return humanize.Comma(int64(m.Halted)) + " halted"
	case m.Leader.Estimate > 0:
		return strings.TrimSpace(fmt.Sprintf("k=%d %s", m.Leader.Estimate, status))
	}
	return cmp.Or(status, "running")
}

func (p *Presenter) headline(m protocol.Moment) string {
	of := func(nodes int) string { return humanize.Comma(int64(nodes)) + " of " + humanize.Comma(int64(m.Nodes)) }
	if m.Halted > 0 {
		return "Halted: " + of(m.Halted)
	}
	if !p.Goal.Halts() {
		return "Right so far: " + of(rightEstimates(m))
	}
	if knowing := m.Tally(hasCount); knowing > 0 {
		return "Have the " + p.Goal.Output() + ": " + of(knowing)
	}
	return "How many of us are there?"
}

// introduction says what can be said of any protocol.
func introduction(t protocol.Traits) string {
	story := "In every round, each node sends one message to whoever is its neighbour."
	if t.Summary != "" {
		story = capitalised(strings.TrimSuffix(t.Summary, ".")) + ". " + story
	}
	return story
}

func (p *Presenter) curves() []protocol.Curve {
	if !p.Goal.Halts() {
		return []protocol.Curve{{
			Name: "Right estimates", Of: func(m protocol.Moment) float64 { return float64(rightEstimates(m)) },
		}}
	}
	return []protocol.Curve{
		{Name: "Mean estimate", Of: meanEstimate},
		{
			Name: "Have the " + p.Goal.Output(),
			Of:   func(m protocol.Moment) float64 { return float64(m.Tally(hasCount)) },
		},
		{Name: "Halted", Of: func(m protocol.Moment) float64 { return float64(m.Halted) }},
	}
}

// meanEstimate is that of the nodes that have one, and NaN if none does.
func meanEstimate(m protocol.Moment) float64 {
	var sum, nodes float64
	for node := range m.Nodes {
		if estimate := m.State(node).Estimate; estimate > 0 {
			sum, nodes = sum+float64(estimate), nodes+1
		}
	}
	return sum / nodes
}

func hasCount(s protocol.State) bool { return s.Count > 0 }

func rightEstimates(m protocol.Moment) int {
	return m.Tally(func(s protocol.State) bool { return s.Estimate == m.Nodes })
}

func capitalised(word string) string {
	_, size := utf8.DecodeRuneInString(word)
	return strings.ToUpper(word[:size]) + word[size:]
}

// Rewiring says how often the links change.
func Rewiring(every int) string {
	switch every {
	case 0:
		return "static"
	case 1:
		return "rewired every round"
	}
	return fmt.Sprintf("rewired every %d rounds", every)
}
