package planner

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// A run with no round limit is refused above this many node-rounds.
const runBudget = 1e10

func (p *Run) tooLong() bool { return p.NodeRounds().Above(runBudget) }

// refusal says why the run could not finish.
func (p *Run) refusal() *settings.Refusal {
	r := p.request
	switch {
	case !p.withinLimit():
		return settings.Refuse("memory-limit", "is %s, and %s needs about %s for %d nodes%s",
			humanize.IBytes(uint64(r.MemoryLimit)), p.Protocol.Name,
			humanize.IBytes(uint64(p.limited())), p.Scenario.Nodes, p.caveat()).
			Advise("raise it, or %v", p.instead(r.lighter()))
	case p.Scenario.MaxRounds == 0 && p.tooLong():
		return p.refuseLength()
	case p.Protocol.Refuse != nil:
		if refusal := p.Protocol.Refuse(p.Scenario); refusal != nil {
			declined := settings.Refuse(refusal.Setting, "%s", refusal.Problem)
			declined.Remedy = settings.Marked(refusal.Remedy)
			return declined
		}
	}
	return nil
}

// refuseLength blames τ if the spectral one would do, and otherwise the protocol.
func (p *Run) refuseLength() *settings.Refusal {
	r, s := p.request, p.Scenario
	above, limit := "above", protocol.QuantityOf(runBudget)
	if p.NodeRounds().String() == limit.String() { // both are rounded
		above = "just above"
	}
	excess := fmt.Sprintf("would take %v rounds, or %v node-rounds, %s the limit of %v%s",
		p.Forecast.Rounds, p.NodeRounds(), above, limit, p.caveat())
	if s.Tau != (protocol.Tau{}) {
		s.Tau = protocol.Tau{}
		if spectral := r.forecast(p.Protocol, s); !spectral.tooLong() {
			return settings.Refuse("tau", "%s %s", p.Scenario.Tau, excess).
				Advise("set {--max-rounds}, or with the spectral τ, %v", spectral.offer())
		}
	}
	fastest, _ := r.fastest()
	if !fastest.withinLimit() {
		fastest = r.lighter()
	}
	return settings.Refuse("protocol", "%s %s", p.Protocol.Name, excess).
		Advise("set {--max-rounds}, %vor %v", r.offerMemory(), p.instead(fastest))
}

// caveat returns a clause that says why the forecast is so bad, or "".
func (p *Run) caveat() string {
	if p.Forecast.Caveat == "" {
		return ""
	}
	return ", since " + p.Forecast.Caveat
}

// offer words p as a remedy: on the faster scheduler, and cut short if it would
// be refused in its turn.
func (p *Run) offer() settings.Choice {
	offered := *p
	offered.Pool = true
	advice := settings.Phrasef("use {--protocol} %s", p.Protocol.Name)
	if p.tooLong() {
		offered.Scenario.MaxRounds = 200
		advice = settings.Phrasef("%v with {--max-rounds} %d", advice, offered.Scenario.MaxRounds)
	}
	if command := p.request.Command(&offered); command != "" {
		return settings.Choice{Typed: settings.Phrasef("run: %s", command), Coded: advice}
	}
	return settings.Choice{Typed: advice, Coded: advice}
}
