package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/chart"
)

// A dimension is a list of the grid, and names a series' value in it.
type dimension func(Series) string

func byProtocol(s Series) string {
	if s.Tau == "" || s.Tau == "spectral" {
		return s.Protocol
	}
	return s.Protocol + ", τ = " + s.Tau
}

func byAdversary(s Series) string { return s.Adversary }

func byRewiring(s Series) string {
	switch s.RewireEvery {
	case 0:
		return "static"
	case 1:
		return "rewired every round"
	}
	return fmt.Sprintf("rewired every %d rounds", s.RewireEvery)
}

func byDelta(s Series) string {
	if s.Delta == 0 && s.Adversary == "star" {
		return "Δ = n − 1"
	}
	return fmt.Sprintf("Δ = %d", s.Points[0].Delta)
}

// A plot says how to draw one figure of the runs.
type plot struct {
	yLabel string
	figure func(Point) Spread
	fit    func(Series) Fit
	// The first of these lists that has several values gives a panel its curves.
	// The others tell the panels apart.
	curvesBy []string
	// guide returns what the curve of a series is held against. It may be empty.
	guide func(Series) chart.Guide
	// forecast returns the figure of a skipped cell, or 0. It may be nil.
	forecast func(Point) float64
}

func (s *Summary) roundsFigure() chart.Figure {
	return plot{
		yLabel: "rounds until all nodes halt", figure: rounds, fit: func(s Series) Fit { return s.RoundsFit },
		curvesBy: []string{"protocol", "rewiring", "adversary", "delta"}, guide: paperBound, forecast: exactRounds,
	}.draw(s.Series)
}

func (s *Summary) collectionFigure() chart.Figure {
	return plot{
		yLabel: "rounds needed by the last collection", figure: collectionNeeded, fit: func(s Series) Fit { return s.CollectionFit },
		curvesBy: []string{"rewiring", "adversary", "delta", "protocol"}, guide: tauSpent,
	}.draw(s.Series)
}

// No curve has a point above largestLog10, so a guide that is capped to fit a
// float64 has left the axes long before.
const largestLog10 = 250

func magnitude(q headcount.Quantity) float64 { return math.Pow(10, min(q.Log10, largestLog10+50)) }

func exactRounds(p Point) float64 {
	if p.Skipped == "" || !p.Forecast.Exact || p.Forecast.Rounds.Log10 > largestLog10 {
		return 0
	}
	return magnitude(p.Forecast.Rounds)
}

func paperBound(s Series) chart.Guide {
	var bound chart.Guide
	for _, p := range s.Points {
		if q := p.Forecast.Corollary1; q != nil {
			bound.Points = append(bound.Points, chart.XY{X: float64(p.Nodes), Y: magnitude(*q)})
			bound.Label = fmt.Sprintf("the paper's bound for %s (%s at n = %d)", byDelta(s), chart.Scientific(q.Log10), p.Nodes)
		}
	}
	return bound
}

func tauSpent(s Series) chart.Guide {
	spent := chart.Guide{Label: fmt.Sprintf("τ spent (%s, %s)", s.Tau, byDelta(s))}
	for _, p := range s.Points {
		if p.TauSpent > 0 {
			spent.Points = append(spent.Points, chart.XY{X: float64(p.Nodes), Y: float64(p.TauSpent)})
		}
	}
	return spent
}

func (p plot) draw(all []Series) chart.Figure {
	all = slices.DeleteFunc(slices.Clone(all), func(s Series) bool {
		c := p.curve(s)
		return len(c.Points)+len(c.Forecast) == 0
	})
	figure := chart.Figure{XLabel: "nodes, n", YLabel: p.yLabel}
	if len(all) == 0 {
		return figure
	}
	name, title := p.divide(all)
	figure.Caption = caption(all[0].Points[0].Runs)
	panels := map[string]int{}
	for _, s := range all {
		at, found := panels[title(s)]
		if !found || len(figure.Panels[at].Curves) == chart.MaxCurves {
			at, panels[title(s)] = len(figure.Panels), len(figure.Panels)
			figure.Panels = append(figure.Panels, chart.Panel{Title: title(s)})
		}
		panel, curve := &figure.Panels[at], p.curve(s)
		if curve.Name = name(s); p.fit(s).Sizes > 0 {
			curve.Remark = fmt.Sprintf("slope %.2f", p.fit(s).Exponent)
		}
		panel.Curves = append(panel.Curves, curve)
		guide := p.guide(s)
		if len(guide.Points) > 0 && !slices.ContainsFunc(panel.Guides, func(g chart.Guide) bool { return g.Label == guide.Label }) {
			panel.Guides = append(panel.Guides, guide)
		}
	}
	return figure
}

func caption(seeds int) string {
	if seeds == 1 {
		return "One seed."
	}
	return fmt.Sprintf("Medians of %d seeds, shaded from least to most.", seeds)
}

// divide returns what names a series' curve, and what names its panel.
func (p plot) divide(all []Series) (name, title dimension) {
	dimensions := map[string]dimension{"protocol": byProtocol, "adversary": byAdversary, "delta": byDelta, "rewiring": byRewiring}
	varies := func(list string) bool {
		return slices.ContainsFunc(all, func(s Series) bool { return dimensions[list](s) != dimensions[list](all[0]) })
	}
	inName := []string{p.curvesBy[max(0, slices.IndexFunc(p.curvesBy, varies))]}
	// A default Δ belongs to its adversary, and would part what should be compared.
	if inName[0] == "adversary" && all[0].Delta == 0 {
		inName = append(inName, "delta")
	}
	inTitle := slices.DeleteFunc([]string{"protocol", "adversary", "delta", "rewiring"}, func(list string) bool { return slices.Contains(inName, list) })
	join := func(lists []string) dimension {
		return func(s Series) string {
			words := make([]string, len(lists))
			for i, list := range lists {
				words[i] = dimensions[list](s)
			}
			return strings.Join(words, ", ")
		}
	}
	return join(inName), join(inTitle)
}

func (p plot) curve(s Series) (c chart.Curve) {
	for _, point := range s.Points {
		x := float64(point.Nodes)
		if spread := p.figure(point); spread.Median > 0 {
			c.Points = append(c.Points, chart.Range{XY: chart.XY{X: x, Y: spread.Median}, Low: spread.Min, High: spread.Max})
		} else if p.forecast != nil && p.forecast(point) > 0 {
			c.Forecast = append(c.Forecast, chart.XY{X: x, Y: p.forecast(point)})
		}
	}
	return c
}
