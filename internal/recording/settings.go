package recording

import (
	"maps"
	"slices"

	"github.com/headcount-adn/headcount/protocol"
)

// HasSettings reports whether a run of a protocol with these traits has the
// parameters, τ, c, leaders, T and inputs that were recorded.
func (f *File) HasSettings(t protocol.Traits, params map[string]any, s protocol.Scenario) bool {
	h := f.Header
	tau, c := "", 0.0
	if t.Told.Has(protocol.ToldTau) {
		tau, c = s.Tau.String(), s.C
	}
	// The planner reports a value that is bad.
	given, _ := protocol.NewParams(t.Params, params)
	recorded, _ := protocol.NewParams(t.Params, h.Params)
	return tau == h.Tau && c == h.C && maps.Equal(given.Map(), recorded.Map()) &&
		s.Model.LeaderCount() == h.LeaderCount() && s.Model.Period() == h.Period() &&
		slices.Equal(s.Problem.Inputs, f.inputs)
}
