package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/protocol"
)

// protocols returns the grid's choices as far as their protocol and its τ.
func (g Grid) protocols() (all []choice, err error) {
	names := withAll(g.Protocols, catalog.Names())
	if len(names) == 0 {
		// As in a single run, τ and c choose the protocols that are told them.
		unfit := func(name string) bool { return g.tauFlag() != "" && !toldTau(name) }
		names = slices.DeleteFunc(builtin.DefaultSweep(), unfit)
	}
	for _, name := range names {
		c, err := findProtocol(name)
		if err != nil {
			return nil, err
		}
		c.optional = !slices.Contains(g.Protocols, name)
		varied, err := g.withTaus(c)
		if err != nil {
			return nil, err
		}
		for _, c := range varied {
			if !slices.ContainsFunc(all, func(other choice) bool { return other.Setup == c.Setup }) {
				all = append(all, c)
			}
		}
	}
	if g.tauFlag() != "" && !slices.ContainsFunc(all, func(c choice) bool { return c.Tau != "" }) {
		told := slices.DeleteFunc(catalog.Names(), func(name string) bool { return !toldTau(name) })
		return nil, fmt.Errorf("%s applies to %s alone; add one to --protocol, or leave it out",
			g.tauFlag(), strings.Join(told, " and "))
	}
	return all, nil
}

func findProtocol(name string) (c choice, err error) {
	found, known := catalog.Lookup(name), strings.Join(catalog.Names(), ", ")
	switch {
	case script.IsFile(name):
		return readScript(name)
	case name == headcount.Auto:
		return c, fmt.Errorf("--protocol auto would change protocols along a curve; name some of %s, or use %s",
			known, All)
	case found == nil:
		return c, fmt.Errorf("--protocol %q is unknown; use some of %s, a script's FILE.star, or %s", name, known, All)
	}
	c.Protocol, c.traits = name, found.Traits
	return c, nil
}

// readScript reads a script once for the whole sweep, so that no edit can come
// between its digest and its runs.
func readScript(path string) (c choice, err error) {
	if c.script, err = headcount.ReadScript(path); err != nil {
		return c, fmt.Errorf("--protocol: %w", err)
	}
	c.Protocol, c.Script, c.ScriptDigest = c.script.Name(), path, digestOf(scriptPrefix, c.script.Source())
	c.traits, err = c.script.Traits()
	return c, err
}

// tauFlag returns the flag by which the grid sets τ or c, or "".
func (g Grid) tauFlag() string {
	switch {
	case len(g.Taus) > 0:
		return "--tau"
	case g.Config.C != 0:
		return "--c"
	}
	return ""
}

func toldTau(name string) bool { return catalog.Lookup(name).Told.Has(protocol.ToldTau) }

// withTaus returns a choice with each τ that applies to it. τ and c are spelled as
// a result spells them.
func (g Grid) withTaus(c choice) (all []choice, err error) {
	if !c.traits.Told.Has(protocol.ToldTau) {
		return []choice{c}, nil
	}
	for _, tau := range or(g.Taus, "") {
		plan, err := headcount.Config{
			Protocol: builtin.ForTau(), Tau: tau, C: g.Config.C, Wording: headcount.AsFlags,
		}.Plan()
		if err != nil {
			return nil, err
		}
		c.Tau, c.C = plan.Tau, plan.C
		all = append(all, c)
	}
	return all, nil
}

// planAnyProtocol resolves the links and the inputs of cfg, with a protocol that
// works in every model.
func planAnyProtocol(cfg headcount.Config) (*headcount.Plan, error) {
	cfg.Protocol, cfg.Wording = builtin.HistoryFloor.Name, headcount.AsFlags
	return cfg.Plan()
}

// SizeOfInputs returns the one size that the grid's inputs fit, or 0 if they fit
// several.
func (g Grid) SizeOfInputs() int {
	cfg := headcount.Config{Inputs: g.Config.Inputs, InputsByLabel: g.Config.InputsByLabel}
	plan, err := planAnyProtocol(cfg)
	if err != nil {
		return 0 // the grid's own plan has the same error
	}
	cfg.Nodes = plan.Nodes + 1
	if _, err := planAnyProtocol(cfg); err == nil {
		return 0
	}
	return plan.Nodes
}
