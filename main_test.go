package headcount

import (
	"testing"

	"github.com/headcount-adn/headcount/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// mustRun runs cfg, and fails the test unless it ends with the outcome wanted.
func mustRun(t testing.TB, cfg Config, want Outcome) Result {
	t.Helper()
	result, err := Run(t.Context(), cfg)
	if result.Outcome != want || (err != nil) != (want == Failed) {
		t.Fatalf("outcome %q (%s), error %v; want %q", result.Outcome, result.Explanation, err, want)
	}
	return result
}

func mustPlan(t testing.TB, cfg Config) *Plan {
	t.Helper()
	plan, err := cfg.Plan()
	if err != nil {
		t.Fatal(err)
	}
	return plan
}
