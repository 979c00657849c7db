package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/headcount-adn/headcount/internal/chart"
)

// An axis is a setting that a plot can have in place of n.
type axis struct {
	label string
	// take returns the setting's value, and the series as it is named without that.
	// It reports false if the setting does not apply to the series.
	take func(Series) (x float64, rest Series, applies bool)
}

func paramAxis(name string) axis {
	without := func(names []string) []string {
		return slices.DeleteFunc(slices.Clone(names), func(other string) bool { return other == name })
	}
	return axis{name, func(s Series) (float64, Series, bool) {
		s.protocolParams, s.adversaryParams = without(s.protocolParams), without(s.adversaryParams)
		switch value := s.Params[name].(type) {
		case int:
			return float64(value), s, true
		case float64:
			return value, s, true
		}
		return 0, s, false
	}}
}

var modelAxes = []axis{
	{"leaders", func(s Series) (float64, Series, bool) {
		x := s.Leaders
		s.Leaders = 1
		return float64(x), s, true
	}},
	{"rounds that together connect the nodes, T", func(s Series) (float64, Series, bool) {
		x := s.ConnectedEvery
		s.ConnectedEvery = 1
		return float64(x), s, true
	}},
}

// values returns those that the series have on the axis, in rising order.
func (a axis) values(all []Series) []float64 {
	found := map[float64]bool{}
	for _, s := range all {
		if x, _, applies := a.take(s); applies {
			found[x] = true
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// along draws the series against n. If there is only one n, it draws them against
// the first number of which the grid has several values, if there is one.
func (s *Summary) along(p plot, all []Series) chart.Figure {
	var axes []axis
	for _, name := range s.listed {
		axes = append(axes, paramAxis(name))
	}
	axes = append(axes, modelAxes...)
	at := slices.IndexFunc(axes, func(a axis) bool { return len(a.values(all)) > 1 })
	if at < 0 || len(all[0].Points) > 1 {
		p.XLabel = "nodes, n"
		return p.draw(all)
	}
	xs := axes[at].values(all)
	p.XLabel, p.YLabel = axes[at].label, fmt.Sprintf("%s, for %d nodes", p.YLabel, all[0].Points[0].Nodes)
	// A logarithmic axis is for values such as 1..1024x2, and has whole ticks.
	p.LinearX, p.guide = xs[0] < 1 || xs[len(xs)-1] < 30*xs[0], nil
	figure := p.draw(axes[at].join(all, xs))
	figure.LinearY = isNarrow(figure)
	return figure
}

// join makes one series of those that differ only on the axis. A series to which
// the axis does not apply has the same point at each of xs.
func (a axis) join(all []Series, xs []float64) (joined []Series) {
	places := map[string]int{}
	for _, s := range all {
		x, rest, applies := a.take(s)
		// A default Δ may change along the axis, so it must not part the series.
		name := fmt.Sprint(nameBy([]list{protocols, adversaries, rewirings, models}, rest), rest.Delta)
		at, found := places[name]
		if !found {
			at, places[name] = len(joined), len(joined)
			rest.Points, rest.RoundsFit, rest.CollectionFit = nil, Fit{}, Fit{}
			joined = append(joined, rest)
		}
		own := xs
		if applies {
			own = []float64{x}
		}
		for i, x := range own {
			p := s.Points[0]
			p.x, p.repeated = x, i > 0
			joined[at].Points = append(joined[at].Points, p)
		}
	}
	for _, s := range joined {
		slices.SortFunc(s.Points, func(a, b Point) int { return cmp.Compare(a.x, b.x) })
	}
	return joined
}

// isNarrow reports whether the marks lie within a factor of ten, where a
// logarithmic axis would hide their differences.
func isNarrow(f chart.Figure) bool {
	var logs []float64
	for _, panel := range f.Panels {
		for _, c := range panel.Curves {
			for _, m := range c.Marks {
				logs = append(logs, m.LogY)
			}
		}
	}
	const mostDigits = 6 // of a tick
	return len(logs) > 0 && slices.Max(logs) < min(slices.Min(logs)+1, mostDigits)
}
