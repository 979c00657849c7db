package adversary

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/headcount-adn/headcount/internal/catalog/registry"
	"github.com/headcount-adn/headcount/protocol"
)

// A Definition is all that the emulator knows of a strategy. Once it is given to
// [Register], every tool finds it by its name. Only Name and New are required.
type Definition struct {
	// Name is the value of --adversary: up to 40 lower-case letters, digits and
	// dashes, with a letter first.
	Name string
	// Summary describes the strategy in a few words.
	Summary string
	// New returns the adversary for one run.
	New func() Adversary
	// Params declares the parameters. A strategy that has some sets NewWith in
	// place of New, and is given their values.
	Params  []protocol.Param
	NewWith func(protocol.Params) Adversary

	// Delta is the Δ of a run that sets none. The default is 4. It is raised to
	// LeastDelta where that is more.
	Delta int
	// LeastDelta returns the smallest Δ that the strategy can keep to. The
	// default is 2, which is the least that connects three nodes.
	LeastDelta func(nodes int) int
	// Links returns about how many links a round has, for forecasts of memory.
	// The default is twice the nodes.
	Links func(nodes, delta int) int

	// Works has DirectedLinks or ConnectedOverTime if the strategy reads Round.Model,
	// and makes such links itself. Otherwise it is asked for connected two-way
	// graphs, which the emulator orients and spreads over the rounds. ParallelLinks
	// says that its graphs may have those, and makes them part of the run's model.
	Works protocol.Extensions

	// Shape is the form of every graph, for forecasts and for drawing.
	Shape protocol.Shape
	// Mixes says that each new graph gives the nodes new neighbours at random.
	Mixes bool
}

// Runs on a file or on an adversary without a name are reported under these.
var definitions = registry.New[Definition]("adversary", "network", "custom")

func init() {
	for _, d := range []Definition{
		randomDefinition,
		treeDefinition,
		pathDefinition,
		ringDefinition,
		starDefinition,
		mobileDefinition,
		starveDefinition,
		markovDefinition,
		gridDefinition,
	} {
		if err := Register(d); err != nil {
			panic(err)
		}
	}
}

// Register adds a strategy to those that this program knows. Call it before any
// run, and before cli.Main. It fails if the name is taken or d is incomplete.
func Register(d Definition) error {
	defaults, err := protocol.NewParams(d.Params, nil)
	switch {
	case err != nil:
		return fmt.Errorf("the adversary %q: %w", d.Name, err)
	case d.NewWith != nil:
		d.New = func() Adversary { return d.NewWith(defaults) }
	case d.New == nil:
		return fmt.Errorf("the adversary %q has no New; give it a function that returns the adversary", d.Name)
	case len(d.Params) > 0:
		return fmt.Errorf("the adversary %q has Params that New cannot read; set NewWith in its place", d.Name)
	}
	if d.LeastDelta == nil {
		d.LeastDelta = func(nodes int) int { return min(nodes-1, 2) }
	}
	if d.Links == nil {
		d.Links = func(nodes, _ int) int { return 2 * nodes }
	}
	d.Delta = cmp.Or(d.Delta, 4)
	return definitions.Add(d.Name, d)
}

// Names returns the names of the registered strategies, the built-in ones first.
func Names() []string { return definitions.Names() }

// Lookup returns the definition of a strategy, with its defaults filled in.
func Lookup(name string) (Definition, bool) { return definitions.Lookup(name) }

// New returns a fresh adversary of the strategy that has this name.
func New(name string) (Adversary, error) {
	d, ok := Lookup(name)
	if !ok {
		return nil, fmt.Errorf("unknown adversary %q; use one of %s", name, strings.Join(Names(), ", "))
	}
	return d.New(), nil
}

// oneLinkEach is the Links of a strategy that makes trees or rings.
func oneLinkEach(nodes, _ int) int { return nodes }
