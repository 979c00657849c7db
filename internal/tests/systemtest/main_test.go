package systemtest

import (
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
	"github.com/headcount-adn/headcount/protocol"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// mustRun runs cfg, and fails the test unless it ends with the outcome wanted.
func mustRun(t testing.TB, cfg headcount.Config, want headcount.Outcome) headcount.Result {
	t.Helper()
	result, err := headcount.Run(t.Context(), cfg)
	if result.Outcome != want || (err != nil) != (want == headcount.Failed) {
		t.Fatalf("outcome %q (%s), error %v; want %q", result.Outcome, result.Explanation, err, want)
	}
	return result
}

func mustPlan(t testing.TB, cfg headcount.Config) *headcount.Plan {
	t.Helper()
	plan, err := cfg.Plan()
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// ownForecast returns the protocol's forecast, which leaves out the emulator.
func ownForecast(t testing.TB, cfg headcount.Config) protocol.Forecast {
	t.Helper()
	plan := mustPlan(t, cfg)
	return catalog.Lookup(plan.Protocol).Forecast(plan.Scenario())
}
