package sweep

import (
	"fmt"
	"math"
	"slices"

	"github.com/headcount-adn/headcount/internal/chart"
)

// A plot says how to share the series of a sweep among the panels of a figure.
type plot struct {
	chart.Figure
	// curvesBy is given to [groupBy]. A group is a panel.
	curvesBy []list
	// curve returns that of a series, without a name. It may be empty.
	curve func(Series) chart.Curve
	// guide, if it is set, returns what a curve is held against. It may be empty.
	guide func(Series) chart.Guide
}

func (p plot) draw(all []Series) chart.Figure {
	all = slices.DeleteFunc(slices.Clone(all), func(s Series) bool {
		c := p.curve(s)
		return len(c.Marks) == 0 && len(c.Failures) == 0
	})
	for _, g := range groupBy(p.curvesBy, all) {
		for members := range slices.Chunk(g.Members, chart.MaxCurves) {
			p.Panels = append(p.Panels, p.panel(g.Title, members))
		}
	}
	if caption := describeSeeds(all); caption != "" {
		p.Caption = append(p.Caption, caption)
	}
	if slices.ContainsFunc(all, func(s Series) bool { return s.identified }) {
		p.Caption = append(p.Caption, "Bold: the nodes have identifiers.")
	}
	return p.Figure
}

// describeSeeds says how many runs stand behind the marks of cells without a
// failure. In a sweep that was stopped, those are fewer than the grid has.
func describeSeeds(all []Series) string {
	least, most := math.MaxInt, 0
	for _, s := range all {
		for _, p := range s.Points {
			if p.Succeeded > 0 && p.Failures.Runs() == 0 && !p.showsForecast() {
				least, most = min(least, p.Succeeded), max(most, p.Succeeded)
			}
		}
	}
	switch {
	case most == 0:
		return ""
	case most == 1:
		return "Each filled mark is one run."
	case least < most:
		return fmt.Sprintf("Each filled mark is the median of %d to %d seeds, shaded from least to most.", least, most)
	}
	return fmt.Sprintf("Each filled mark is the median of %d seeds, shaded from least to most.", most)
}

func (p plot) panel(title string, members []Member) chart.Panel {
	// A picture is as wide as its longest texts.
	const longestTitle, longestName = 100, 70
	panel := chart.Panel{Title: shorten(title, longestTitle)}
	for _, m := range members {
		curve := p.curve(m.Series)
		curve.Name, curve.Bold = shorten(m.Name, longestName), m.identified
		panel.Curves = append(panel.Curves, curve)
		if p.guide == nil {
			continue
		}
		guide := p.guide(m.Series)
		drawn := slices.ContainsFunc(panel.Guides, func(g chart.Guide) bool { return g.Name == guide.Name })
		if len(guide.Points) > 0 && !drawn {
			panel.Guides = append(panel.Guides, guide)
		}
	}
	return panel
}
