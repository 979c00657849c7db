package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/protocol"
)

// The limits of a grid.
const (
	maxCells = 10_000
	maxRuns  = 200_000
)

// All stands for every registered protocol in [Grid.Protocols], and for every
// adversary in [Grid.Adversaries], as far as they can run in the grid's model.
const All = "all"

// A Grid has a cell for every choice of one value from each of its lists.
type Grid struct {
	// Config has what all runs share. Its MemoryLimit, which must be set, holds for
	// all runs under way together. Its Cluster is for [Plan.Connect]: a run is never
	// spread over several workers.
	Config headcount.Config
	// Each cell is run with so many Seeds in a row from each of FirstSeeds.
	FirstSeeds []uint64
	Seeds      int

	Nodes, RewireEvery []int
	// Protocols may be empty, for some that are worth comparing.
	Protocols, Adversaries []string
	// Deltas may be empty, for each adversary's default, and so may Taus, which
	// multiplies the cells of the protocols that are told τ.
	Deltas []int
	Taus   []string
	Params []ParamList
	// Leaders and ConnectedEvery may be empty, for the paper's model.
	Leaders, ConnectedEvery []int

	// File, if it is set, takes the place of Nodes, Adversaries and RewireEvery.
	File *File
}

// seeds returns those of each cell.
func (g Grid) seeds() (seeds []uint64, err error) {
	if g.Seeds < 1 {
		return nil, fmt.Errorf("--seeds cannot be %d; use 1 or more", g.Seeds)
	}
	if each := float64(len(g.FirstSeeds)) * float64(g.Seeds); each > maxRuns {
		return nil, checkSize(1, each)
	}
	for _, first := range g.FirstSeeds {
		if first > math.MaxUint64-uint64(g.Seeds-1) {
			return nil, fmt.Errorf("--seed %d leaves no room for %d seeds below 2^64; use a lower one", first, g.Seeds)
		}
		for i := range g.Seeds {
			seeds = append(seeds, first+uint64(i))
		}
	}
	slices.Sort(seeds)
	return slices.Compact(seeds), nil
}

func checkSize(cells, seeds float64) error {
	if cells <= maxCells && cells*seeds <= maxRuns {
		return nil
	}
	return fmt.Errorf("the grid has at least %.0f cells and %.0f runs, and the limits are %d and %d; "+
		"use fewer --seeds, or fewer sizes such as --nodes 4..4096x2", cells, cells*seeds, maxCells, maxRuns)
}

// choices checks the grid, and returns all its choices but those of a size and a seed.
func (g Grid) choices(seeds int) (all []*choice, err error) {
	protocols, err := g.protocols()
	if err != nil {
		return nil, err
	}
	adversaries, err := g.adversaries()
	if err != nil {
		return nil, err
	}
	inputs := g.inputsDigest()
	var declared []protocol.Param
	var pairs []choice
	for _, c := range protocols {
		for _, a := range adversaries {
			both := slices.Concat(c.traits.Params, a.params)
			varied, err := g.withParams(c.on(a), both)
			if err != nil {
				return nil, err
			}
			declared, pairs = append(declared, both...), append(pairs, varied...)
			if err := checkSize(float64(len(pairs))*g.cellsOfAPair(), float64(seeds)); err != nil {
				return nil, err
			}
		}
	}
	for _, c := range pairs {
		c.Inputs, c.ValuesDigest = g.Config.Inputs, valuesDigest(c.Params, inputs)
		all = append(all, g.onNetworks(c)...)
	}
	return all, g.checkParams(declared)
}

// A strategy is an adversary of the grid.
type strategy struct {
	name     string
	params   []protocol.Param
	optional bool
}

func (c choice) on(a strategy) choice {
	c.Adversary, c.optional = a.name, c.optional || a.optional
	return c
}

func (g Grid) adversaries() (all []strategy, err error) {
	if g.File != nil {
		return []strategy{{name: onFile}}, nil
	}
	for _, name := range withAll(g.Adversaries, adversary.Names()) {
		d, known := adversary.Lookup(name)
		if !known {
			return nil, fmt.Errorf("--adversary %q is unknown; use some of %s, or %s",
				name, strings.Join(adversary.Names(), ", "), All)
		}
		all = append(all, strategy{name, d.Params, !slices.Contains(g.Adversaries, name)})
	}
	return all, nil
}

// withAll returns the distinct names, with those that are known in the place of [All].
func withAll(names, known []string) (expanded []string) {
	for _, name := range names {
		if name == All {
			expanded = append(expanded, known...)
		} else {
			expanded = append(expanded, name)
		}
	}
	return distinct(expanded)
}

// withParams returns a choice with each assignment of the parameters that it declares.
func (g Grid) withParams(c choice, declared []protocol.Param) (all []choice, err error) {
	assignments, err := g.assignments(declared)
	if err != nil {
		return nil, err
	}
	for _, given := range assignments {
		c.given, c.Params = given, nil
		// One at a time, since the protocol and the adversary may declare one name.
		for _, p := range declared {
			value, err := protocol.NewParams([]protocol.Param{p}, given)
			if err != nil {
				return nil, err
			}
			c.Params = assignment(c.Params).with(value.Map())
		}
		all = append(all, c)
	}
	return all, nil
}

// networkLists returns the lists that every pair of a protocol and an adversary is
// run with, but for the sizes.
func (g Grid) networkLists() (leaders, periods, deltas, rewirings []int) {
	leaders, periods = distinct(or(g.Leaders, 1)), distinct(or(g.ConnectedEvery, 1))
	return leaders, periods, distinct(or(g.Deltas, 0)), distinct(g.RewireEvery)
}

func (g Grid) cellsOfAPair() float64 {
	leaders, periods, deltas, rewirings := g.networkLists()
	cells := 1.0
	for _, list := range [][]int{g.Nodes, leaders, periods, deltas, rewirings} {
		cells *= float64(len(list))
	}
	return cells
}

// onNetworks completes a choice in every way that the grid has.
func (g Grid) onNetworks(c choice) (all []*choice) {
	c.NetworkDigest, c.Network, c.Directed = g.File.digest(), g.File.label(), g.Config.Model.Directed
	leaders, periods, deltas, rewirings := g.networkLists()
	for _, c.Leaders = range leaders {
		for _, c.ConnectedEvery = range periods {
			for _, c.Delta = range deltas {
				for _, c.RewireEvery = range rewirings {
					all = append(all, new(c))
				}
			}
		}
	}
	return all
}

func distinct[T comparable](values []T) []T {
	seen := map[T]bool{}
	return slices.DeleteFunc(slices.Clone(values), func(v T) bool {
		repeated := seen[v]
		seen[v] = true
		return repeated
	})
}

// or returns the values, or else a list of the default.
func or[T any](values []T, standard T) []T {
	if len(values) == 0 {
		return []T{standard}
	}
	return values
}
