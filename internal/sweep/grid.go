package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/protocol"
)

// The limits of a grid.
const (
	maxCells = 10_000
	maxRuns  = 200_000
)

// All stands for every registered protocol in [Grid.Protocols].
const All = "all"

// A Grid has a cell for every choice of one value from each of its lists.
type Grid struct {
	// Config has what all runs share. Its Seed is the first of Seeds in a row,
	// and its MemoryLimit, which must be set, holds for all runs under way together.
	// Its Cluster is for [Plan.Connect]: a run is never spread over several workers.
	Config headcount.Config
	Seeds  int

	Nodes, RewireEvery     []int
	Protocols, Adversaries []string
	// Deltas may be empty, for each adversary's default, and so may Taus, which
	// multiplies the cells of the protocols that are told τ.
	Deltas []int
	Taus   []string

	// File, if it is set, takes the place of Nodes, Adversaries and RewireEvery.
	File *File
}

// A Setup is all that decides a run but its size and its seed.
type Setup struct {
	Protocol string `json:"protocol"`
	// Tau and C are set for a protocol that is told them.
	Tau       string  `json:"tau,omitempty"`
	C         float64 `json:"c,omitempty"`
	Adversary string  `json:"adversary"`
	// Delta is 0 for the adversary's default, which can depend on the size.
	Delta       int `json:"delta,omitempty"`
	RewireEvery int `json:"rewire_every"`
	// NetworkDigest stands for the links that a file gave, as it was read.
	NetworkDigest string `json:"network_digest,omitempty"`
}

// Title names the protocol, with its τ unless that is the default.
func (s Setup) Title() string {
	if s.Tau == "" || s.Tau == (protocol.Tau{}).String() {
		return s.Protocol
	}
	return s.Protocol + ", τ = " + s.Tau
}

// DefaultProtocols returns those to compare if none are named. As in a single
// run, τ and c choose the protocols that are told them.
func (g Grid) DefaultProtocols() []string {
	return slices.DeleteFunc(builtin.DefaultSweep(), func(name string) bool { return g.tauFlag() != "" && !toldTau(name) })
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

// setups checks the grid, and returns all its choices but that of a size.
func (g Grid) setups() ([]Setup, error) {
	switch {
	case g.Seeds < 1:
		return nil, fmt.Errorf("--seeds cannot be %d; use 1 or more", g.Seeds)
	case g.Config.Seed > math.MaxUint64-uint64(g.Seeds-1):
		return nil, fmt.Errorf("--seed %d leaves no room for %d seeds below 2^64; use a lower one", g.Config.Seed, g.Seeds)
	}
	names, err := g.protocolNames()
	if err != nil {
		return nil, err
	}
	protocols, err := g.withTaus(names)
	if err != nil {
		return nil, err
	}
	return g.cross(protocols)
}

func (g Grid) protocolNames() (names []string, err error) {
	known := strings.Join(catalog.Names(), ", ")
	for _, name := range g.Protocols {
		switch {
		case name == All:
			names = append(names, catalog.Names()...)
		case name == headcount.Auto:
			return nil, fmt.Errorf("--protocol auto would change protocols along a curve; name some of %s, or use %s", known, All)
		case catalog.Lookup(name) == nil:
			return nil, fmt.Errorf("--protocol %q is unknown; use some of %s, or %s", name, known, All)
		default:
			names = append(names, name)
		}
	}
	if flag := g.tauFlag(); flag != "" && !slices.ContainsFunc(names, toldTau) {
		told := slices.DeleteFunc(catalog.Names(), func(name string) bool { return !toldTau(name) })
		return nil, errors.New(flag + " applies to " + strings.Join(told, " and ") + " alone; add one to --protocol, or leave it out")
	}
	return distinct(names), nil
}

// withTaus returns the setups as far as their protocol, with τ and c spelled as
// a result spells them.
func (g Grid) withTaus(names []string) (setups []Setup, err error) {
	for _, name := range names {
		if !toldTau(name) {
			setups = append(setups, Setup{Protocol: name})
			continue
		}
		for _, tau := range orZero(g.Taus) {
			plan, err := headcount.Config{Protocol: name, Tau: tau, C: g.Config.C, Wording: headcount.AsFlags}.Plan()
			if err != nil {
				return nil, err
			}
			setups = append(setups, Setup{Protocol: name, Tau: plan.Tau, C: plan.C})
		}
	}
	return distinct(setups), nil
}

// cross puts each protocol on each network.
func (g Grid) cross(protocols []Setup) (setups []Setup, err error) {
	adversaries, deltas, periods := distinct(g.Adversaries), distinct(orZero(g.Deltas)), distinct(g.RewireEvery)
	cells := 1.0
	for _, values := range []int{len(g.Nodes), len(protocols), len(adversaries), len(deltas), len(periods)} {
		cells *= float64(values)
	}
	if runs := cells * float64(g.Seeds); cells > maxCells || runs > maxRuns {
		return nil, fmt.Errorf("the grid has %.0f cells and %.0f runs, and the limits are %d and %d; use fewer --seeds, or fewer sizes such as --nodes 4..4096x2",
			cells, runs, maxCells, maxRuns)
	}
	digest := g.File.digest()
	for _, s := range protocols {
		s.NetworkDigest = digest
		for _, s.Adversary = range adversaries {
			for _, s.Delta = range deltas {
				for _, s.RewireEvery = range periods {
					setups = append(setups, s)
				}
			}
		}
	}
	return setups, nil
}

func distinct[T comparable](values []T) []T {
	seen := map[T]bool{}
	return slices.DeleteFunc(slices.Clone(values), func(v T) bool {
		repeated := seen[v]
		seen[v] = true
		return repeated
	})
}

func orZero[T any](values []T) []T {
	if len(values) == 0 {
		return make([]T, 1)
	}
	return values
}
