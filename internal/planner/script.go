package planner

import (
	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/script"
)

// prepareScript runs a script's top level with the parameters of the run, and makes
// sure that the run ends.
func (p *Run) prepareScript() error {
	if p.Protocol.Script == nil {
		return nil
	}
	s := &p.Scenario
	if s.MaxRounds == 0 {
		s.MaxRounds = script.RoundLimit(s.Nodes, p.Protocol.Told)
		p.note("a script may never halt, so the run stops after %s rounds; see {--max-rounds}",
			humanize.Comma(s.MaxRounds))
	}
	return p.Protocol.Script.Check(s.Params)
}
