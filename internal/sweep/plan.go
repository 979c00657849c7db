package sweep

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount"
)

// A Plan is a grid that has been checked and forecast.
type Plan struct {
	// Notes tell the user how the grid's file was read, and what follows from that.
	Notes []string

	grid   Grid
	setups []Setup
	// cells has the smallest networks first, so that a sweep that is stopped
	// early has something to show of every setup.
	cells []*cell
}

// A cell is a setup at one size.
type cell struct {
	setup Setup
	nodes int
	// delta is that of the setup, with the default filled in.
	delta int
	// outlooks has one for each seed, or one for all if the seed makes no difference.
	outlooks []*outlook
}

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
	if p.setups, err = g.setups(); err != nil {
		return nil, err
	}
	for _, nodes := range g.Nodes {
		for _, setup := range p.setups {
			if err := p.addCell(ctx, setup, nodes); err != nil {
				return nil, err
			}
		}
	}
	p.Notes = distinct(p.Notes)
	return p, nil
}

func (p *Plan) addCell(ctx context.Context, s Setup, nodes int) error {
	c := &cell{setup: s, nodes: nodes, delta: s.Delta}
	p.cells = append(p.cells, c)
	for i := range p.grid.Seeds {
		run, err := key{s, nodes, p.grid.Config.Seed + uint64(i)}.config(p.grid.Config).Plan()
		if setting, ok := errors.AsType[*headcount.SettingError](err); ok && setting.Setting == "delta" {
			c.outlooks = []*outlook{{nodes: nodes, obstacle: explain(err)}}
			return nil
		} else if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		c.delta, c.outlooks = run.Delta, append(c.outlooks, p.outlook(run))
		if i == 0 && p.grid.File != nil {
			p.Notes = append(p.Notes, run.Notes...)
		}
		if i == 0 && (p.grid.Seeds == 1 || !forecastBySeed(run)) {
			break
		}
	}
	return nil
}

// forecast returns the one with the median rounds.
func (c *cell) forecast() headcount.Forecast {
	byRounds := func(a, b *outlook) int { return cmp.Compare(a.forecast.Rounds.Log10, b.forecast.Rounds.Log10) }
	return slices.SortedFunc(slices.Values(c.outlooks), byRounds)[len(c.outlooks)/2].forecast
}

// config adds the settings of one run to those that all share.
func (k key) config(shared headcount.Config) headcount.Config {
	shared.Wording = headcount.AsFlags // a row's note is read beside the command
	cfg := shared
	cfg.Cluster = headcount.Cluster{}
	cfg.Protocol, cfg.Tau, cfg.C = k.Protocol, k.Tau, k.C
	cfg.Nodes, cfg.Delta, cfg.RewireEvery, cfg.Seed = k.Nodes, k.Delta, &k.RewireEvery, k.Seed
	if cfg.Network == nil {
		cfg.Adversary = k.Adversary
	}
	return cfg
}

// maxNote is the most characters in a row's note. A user's protocol can fail
// with any text, and the row must still be short enough to be read back.
const maxNote = 2000

// explain drops the dashes of a flag, which a spreadsheet takes for a formula.
func explain(err error) string { return shorten(strings.TrimPrefix(err.Error(), "--"), maxNote) }

// runs returns those of a cell.
func (p *Plan) runs(c *cell) []job {
	runs := make([]job, p.grid.Seeds)
	for i := range runs {
		runs[i] = job{key: key{c.setup, c.nodes, p.grid.Config.Seed + uint64(i)}, outlook: c.outlooks[min(i, len(c.outlooks)-1)]}
		runs[i].key.Delta = c.delta
	}
	return runs
}

// skip returns the row of a run that is not attempted.
func (p *Plan) skip(k key, why string) row {
	return row{key: k, outcome: Skipped, note: why, network: p.grid.File.label()}
}
