package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/protocol"
)

// The limits of a grid.
const (
	maxCells = 10_000
	maxRuns  = 200_000
)

// A Grid has a cell for every choice of one value from each of its lists.
type Grid struct {
	// Config has what all runs share. Its Seed is the first of Seeds in a row,
	// and its MemoryLimit, which must be set, holds for all runs under way together.
	Config headcount.Config
	Seeds  int

	Nodes, RewireEvery     []int
	Protocols, Adversaries []string
	// Deltas may be empty, for each adversary's default, and so may Taus, which
	// multiplies the cells of incremental alone.
	Deltas []int
	Taus   []string
}

// A Setup is all that decides a run but its size and its seed.
type Setup struct {
	Protocol string `json:"protocol"`
	// Tau and C are set for incremental alone.
	Tau       string  `json:"tau,omitempty"`
	C         float64 `json:"c,omitempty"`
	Adversary string  `json:"adversary"`
	// Delta is 0 for the adversary's default, which can depend on the size.
	Delta       int `json:"delta,omitempty"`
	RewireEvery int `json:"rewire_every"`
}

// A cell is a setup at one size.
type cell struct {
	setup  Setup
	nodes  int
	config headcount.Config
	// delta is that of the setup with the default filled in.
	delta    int
	forecast headcount.Forecast
	// obstacle says why the cell's runs could not finish, if they could not.
	obstacle string
}

// A Plan is a grid that has been checked and forecast.
type Plan struct {
	grid   Grid
	setups []Setup
	// cells has the smallest networks first, so that a sweep that is stopped
	// early has something to show of every setup.
	cells []*cell
}

// Plan checks the grid. A value that no run could take is an error, whereas a
// cell whose values do not go together, or that is too large, is only marked.
func (g Grid) Plan(ctx context.Context) (*Plan, error) {
	g.Nodes = slices.Compact(slices.Sorted(slices.Values(g.Nodes)))
	if err := g.validate(); err != nil {
		return nil, err
	}
	protocols, err := g.protocols()
	if err != nil {
		return nil, err
	}
	p := &Plan{grid: g}
	if p.setups, err = g.cross(protocols); err != nil {
		return nil, err
	}
	for _, nodes := range g.Nodes {
		for _, setup := range p.setups {
			c, err := g.planCell(setup, nodes)
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return nil, err
			}
			p.cells = append(p.cells, c)
		}
	}
	return p, nil
}

func (g Grid) validate() error {
	incremental := slices.Contains(g.Protocols, headcount.Incremental)
	switch {
	case g.Seeds < 1:
		return fmt.Errorf("--seeds cannot be %d; use 1 or more", g.Seeds)
	case g.Config.Seed > math.MaxUint64-uint64(g.Seeds-1):
		return fmt.Errorf("--seed %d leaves no room for %d seeds below 2^64; use a lower one", g.Config.Seed, g.Seeds)
	case slices.Contains(g.Protocols, headcount.Auto):
		return fmt.Errorf("--protocol auto would change protocols along a curve; name some of %s", strings.Join(Protocols(), ", "))
	case !incremental && len(g.Taus) > 0:
		return errors.New("--tau applies to incremental alone; add that to --protocol, or leave it out")
	case !incremental && g.Config.C != 0:
		return errors.New("--c applies to incremental alone; add that to --protocol, or leave it out")
	}
	return nil
}

// Protocols returns those that a grid can have.
func Protocols() []string {
	return slices.DeleteFunc(headcount.Protocols(), func(name string) bool { return name == headcount.Auto })
}

// protocols returns the setups as far as their protocol, with τ and c spelled
// as a result spells them.
func (g Grid) protocols() (setups []Setup, err error) {
	for _, name := range distinct(g.Protocols) {
		if !slices.Contains(Protocols(), name) {
			return nil, fmt.Errorf("--protocol %q is unknown; use some of %s", name, strings.Join(Protocols(), ", "))
		}
		if name != headcount.Incremental {
			setups = append(setups, Setup{Protocol: name})
			continue
		}
		for _, tau := range orZero(g.Taus) {
			plan, err := headcount.Config{Protocol: name, Tau: tau, C: g.Config.C}.Plan()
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
	for _, s := range protocols {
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

func (g Grid) planCell(s Setup, nodes int) (*cell, error) {
	cfg := g.Config
	cfg.Protocol, cfg.Tau, cfg.C = s.Protocol, s.Tau, s.C
	cfg.Nodes, cfg.Adversary, cfg.Delta, cfg.RewireEvery = nodes, s.Adversary, s.Delta, &s.RewireEvery
	c := &cell{setup: s, nodes: nodes, config: cfg, delta: s.Delta}

	plan, err := cfg.Plan()
	var setting *headcount.SettingError
	if errors.As(err, &setting) && setting.Setting == "delta" {
		c.obstacle = explain(err)
		return c, nil
	} else if err != nil {
		return nil, err
	}
	c.delta, c.forecast = plan.Delta, plan.Forecast
	switch rounds := plan.Forecast.Rounds; {
	case plan.Refusal != nil:
		c.obstacle = explain(plan.Refusal)
	case cfg.MaxRounds > 0 && plan.Forecast.Exact && (rounds.Value == 0 || rounds.Value > float64(cfg.MaxRounds)):
		c.obstacle = fmt.Sprintf("%s would take %v rounds, above --max-rounds %d", s.Protocol, rounds, cfg.MaxRounds)
	}
	return c, nil
}

// explain drops the dashes of a flag, which a spreadsheet takes for a formula.
func explain(refusal error) string { return strings.TrimPrefix(refusal.Error(), "--") }

// work is the cost of one run, in node-rounds.
func (c *cell) work() float64 {
	rounds := c.forecast.Rounds.Value
	if limit := float64(c.config.MaxRounds); limit > 0 {
		rounds = min(rounds, limit)
	}
	return rounds * float64(c.nodes)
}

// threshold is the energy that the leader of incremental may lack at the end.
func (c *cell) threshold() protocol.Energy {
	return protocol.Incremental{C: c.setup.C}.Threshold(c.nodes)
}

// keys returns the runs of a cell.
func (p *Plan) keys(c *cell) []key {
	keys := make([]key, p.grid.Seeds)
	for i := range keys {
		keys[i] = key{c.setup, c.nodes, p.grid.Config.Seed + uint64(i)}
		keys[i].Delta = c.delta
	}
	return keys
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
