package headcount

import (
	"github.com/headcount-adn/headcount/internal/plainloop"
	"github.com/headcount-adn/headcount/protocol"
)

// fataler is what testing.TB and rapid.T share.
type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// newLoop returns the plain loop over the machines that Run would use for cfg.
func newLoop(t fataler, cfg Config) *plainloop.Loop[protocol.Signal] {
	t.Helper()
	plan, err := cfg.Plan()
	if err != nil {
		t.Fatalf("%v", err)
	}
	links, err := plan.source.open()
	if err != nil {
		t.Fatalf("%v", err)
	}
	return &plainloop.Loop[protocol.Signal]{
		Machines: plan.energyMachines(), Adversary: links, Delta: plan.Delta, RewireEvery: int64(plan.RewireEvery), Seed: plan.Seed,
	}
}
