package builtin_test

import (
	"testing"

	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/protocol"
)

// Energy that is missing shows more nodes only if collection was sure to bring it in.
func TestNarrationClaimsOnlyWhatTheEnergyShows(t *testing.T) {
	short, err := protocol.ParseTau("1*k^1")
	if err != nil {
		t.Fatal(err)
	}
	const more, unsure = "No, more than 4", "Not sure yet"
	incremental, adaptive := builtin.Incremental.Display, builtin.Adaptive.Display
	for name, c := range map[string]struct {
		display  protocol.Display
		scenario protocol.Scenario
		phase    protocol.Phase
		units    int
		want     string
	}{
		"a proved τ":          {incremental, protocol.Scenario{}, protocol.Notification, 2, more},
		"a short τ":           {incremental, protocol.Scenario{Tau: short}, protocol.Notification, 2, unsure},
		"not connected":       {incremental, protocol.Scenario{Disconnected: true}, protocol.Notification, 2, unsure},
		"adaptive":            {adaptive, protocol.Scenario{}, protocol.Notification, 2, unsure},
		"too much, a short τ": {incremental, protocol.Scenario{Tau: short}, protocol.Notification, 4, more},
		"still collecting":    {incremental, protocol.Scenario{}, protocol.Collection, 2, "Are there 4 of us?"},
		"collection is over":  {incremental, protocol.Scenario{}, protocol.Verification, 2, "4 has already failed"},
		"adaptive goes on":    {adaptive, protocol.Scenario{}, protocol.Verification, 2, "Is any energy left out there?"},
	} {
		c.scenario.Nodes, c.scenario.Delta, c.scenario.C = 4, 2, 2.33
		leader := protocol.State{
			Estimate: 4, Phase: c.phase, Energy: protocol.Whole(c.units),
			Verdict: &protocol.Verdict{Detail: "it failed"},
		}
		if got, _ := c.display.Narrate(protocol.Moment{Scenario: c.scenario, Leader: leader}); got != c.want {
			t.Errorf("%s: the headline is %q, want %q", name, got, c.want)
		}
	}
}
