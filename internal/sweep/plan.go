package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount"
)

// A Plan is a grid that has been checked and forecast.
type Plan struct {
	// Notes tell the user how the grid's file was read, and what was left out.
	Notes []string

	grid    Grid
	choices []*choice
	// cells has the smallest networks first.
	cells []*cell
	// seeds rise.
	seeds []uint64
	// keptNodes measures the plans that the cells have kept.
	keptNodes int
}

// A cell is a choice at one size.
type cell struct {
	choice *choice
	shared *headcount.Config
	nodes  int
	// delta is that of the choice, with the default filled in.
	delta int
	// bridged says that the runs get links that their file does not have.
	bridged bool
	// conflict says why the cell's values do not go together, if they do not.
	conflict *headcount.SettingError
	// outlooks has one for each seed, or one for all if the seed makes no difference.
	outlooks []*outlook
	// plans has those of the first few seeds, so that they need not be made again.
	plans []*headcount.Plan
}

// A plan is kept while all that are kept have at most maxKeptNodes. Each counts as
// planOverhead nodes more than it has.
const maxKeptNodes, planOverhead = 200_000, 200

// combining are the settings that can be refused for the others of their cell.
var combining = []string{"protocol", "adversary", "nodes", "delta", "leaders", "connected-every", "directed", "inputs"}

// Plan checks the grid. A value that no run could take is an error, whereas a
// cell whose values do not go together, or that is too large, is only marked.
func (g Grid) Plan(ctx context.Context) (p *Plan, err error) {
	if g.File != nil {
		if g, err = g.onItsFile(); err != nil {
			return nil, err
		}
	}
	g.Nodes = slices.Compact(slices.Sorted(slices.Values(g.Nodes)))
	p = &Plan{grid: g}
	if p.seeds, err = g.seeds(); err != nil {
		return nil, err
	}
	if p.choices, err = g.choices(len(p.seeds)); err != nil {
		return nil, err
	}
	for _, nodes := range g.Nodes {
		for _, choice := range p.choices {
			c := &cell{choice: choice, shared: &p.grid.Config, nodes: nodes, delta: choice.Delta}
			if err := p.look(ctx, c); err != nil {
				return nil, err
			}
			p.cells = append(p.cells, c)
		}
	}
	p.Notes = distinct(p.Notes)
	if err := p.dropImpossible(); err != nil {
		return nil, err
	}
	return p, nil
}

// look fills in what can be known of a cell before it runs.
func (p *Plan) look(ctx context.Context, c *cell) error {
	// Many seeds share few outlooks.
	known := map[outlookKey]*outlook{}
	for i, seed := range p.seeds {
		run, err := c.config(seed).Plan()
		refusal, ok := errors.AsType[*headcount.SettingError](err)
		if ok && slices.Contains(combining, refusal.Setting) {
			c.conflict, c.outlooks, c.plans = refusal, []*outlook{{nodes: c.nodes, obstacle: explain(err)}}, nil
			return nil
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		o := p.outlook(run)
		known[o.key()] = cmp.Or(known[o.key()], o)
		c.delta, c.outlooks = run.Delta, append(c.outlooks, known[o.key()])
		if kept := p.keptNodes + c.nodes + planOverhead; kept <= maxKeptNodes {
			p.keptNodes, c.plans = kept, append(c.plans, run)
		}
		if i == 0 && p.grid.File != nil {
			p.Notes, c.bridged = append(p.Notes, run.Notes...), run.Network.Bridges > 0
		}
		if i == 0 && (len(p.seeds) == 1 || !forecastBySeed(run)) {
			break
		}
	}
	return nil
}

// dropImpossible drops the optional choices that can run at no size, and fails if
// that is true of all choices. A Δ that is too small only has its cells skipped.
func (p *Plan) dropImpossible() error {
	possible := map[*choice]bool{}
	for _, c := range p.cells {
		if c.conflict == nil || c.conflict.Setting == "delta" {
			possible[c.choice] = true
		}
	}
	if len(possible) == 0 {
		return p.cells[0].conflict
	}
	dropped := func(c *choice) bool { return c.optional && !possible[c] }
	first := slices.IndexFunc(p.cells, func(c *cell) bool { return dropped(c.choice) })
	if first < 0 {
		return nil
	}
	cause, _, _ := strings.Cut(explain(p.cells[first].conflict), ";")
	all := len(p.choices)
	p.choices = slices.DeleteFunc(p.choices, dropped)
	p.cells = slices.DeleteFunc(p.cells, func(c *cell) bool { return dropped(c.choice) })
	p.Notes = append(p.Notes, fmt.Sprintf("%d of the %d series cannot run and are left out; for example, %s",
		all-len(p.choices), all, cause))
	return nil
}

// forecast returns the one with the median rounds.
func (c *cell) forecast() headcount.Forecast {
	byRounds := func(a, b *outlook) int { return cmp.Compare(a.forecast.Rounds.Log10, b.forecast.Rounds.Log10) }
	return slices.SortedFunc(slices.Values(c.outlooks), byRounds)[len(c.outlooks)/2].forecast
}

func (c *cell) config(seed uint64) headcount.Config {
	cfg := c.choice.config(c.shared)
	cfg.Nodes, cfg.Delta, cfg.Seed = c.nodes, c.delta, seed
	return cfg
}

// key names the cell, as [key.cell] does.
func (c *cell) key() key {
	k := key{Setup: c.choice.Setup, Nodes: c.nodes}
	k.Delta = c.delta
	return k
}

// cell returns what all keys of a cell have in common.
func (k key) cell() key {
	k.Seed = 0
	return k
}

// maxNote is the most characters in a row's note. A user's protocol can fail
// with any text, and the row must still be short enough to be read back.
const maxNote = 2000

// explain drops the dashes of a flag, which a spreadsheet takes for a formula.
func explain(err error) string { return shorten(strings.TrimPrefix(err.Error(), "--"), maxNote) }
