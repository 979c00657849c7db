package systemtest

import (
	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/cast"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/sequential"
	"github.com/headcount-adn/headcount/protocol"
)

// fataler is what testing.TB and rapid.T share.
type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// newLoop returns the plain loop over the machines of an energy protocol that Run
// would use for cfg.
func newLoop(t fataler, cfg headcount.Config) *sequential.Loop[protocol.Signal] {
	t.Helper()
	plan, err := cfg.Plan()
	if err != nil {
		t.Fatalf("%v", err)
	}
	picker, err := adversary.New(plan.Adversary)
	if err != nil {
		t.Fatalf("%v", err)
	}
	s, definition := plan.Scenario(), &builtin.Incremental
	if plan.Protocol == headcount.Adaptive {
		definition = &builtin.Adaptive
	}
	machines := cast.Machines(definition, s, 0, s.Nodes)
	return &sequential.Loop[protocol.Signal]{
		Machines: machines, Picker: links.Picker{Adversary: picker, Scenario: s},
	}
}
