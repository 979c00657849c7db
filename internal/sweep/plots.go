package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/chart"
	"github.com/headcount-adn/headcount/protocol"
)

func (s *Summary) roundsFigure() chart.Figure {
	return s.along(plot{
		Figure:   chart.Figure{YLabel: "rounds"},
		curvesBy: protocolsFirst, curve: roundsCurve, guide: paperBound,
	}, s.Series)
}

func (s *Summary) collectionFigure() chart.Figure {
	return s.along(plot{
		Figure:   chart.Figure{YLabel: "rounds needed by the last collection"},
		curvesBy: []list{rewirings, adversaries, deltas, protocols}, curve: collectionCurve, guide: tauSpent,
	}, slices.DeleteFunc(slices.Clone(s.Series), func(s Series) bool { return !s.collects }))
}

// bitsFigure sets the protocols side by side at one size. It is empty unless
// there are two to compare.
func (s *Summary) bitsFigure() chart.Figure {
	at, shown, absent := s.sizeToCompare()
	if len(distinct(shown)) < 2 {
		return chart.Figure{}
	}
	yLabel := fmt.Sprintf("rounds for %d nodes", s.Series[0].Points[at].Nodes)
	figure := plot{
		Figure:   chart.Figure{XLabel: "largest message, in bits", YLabel: yLabel, Scatter: true},
		curvesBy: []list{protocols}, curve: func(s Series) chart.Curve { return bitsCurve(s, s.Points[at]) },
	}.draw(s.Series)
	absent = slices.DeleteFunc(distinct(absent), func(name string) bool { return slices.Contains(shown, name) })
	if len(absent) > 0 {
		omission := "Left out for lack of a figure: " + strings.Join(absent, ", ") + "."
		figure.Caption = append(figure.Caption, shorten(omission, 110))
	}
	return figure
}

// sizeToCompare returns the index of the largest size at which the most series
// have both figures, and the protocols of those that do and do not.
func (s *Summary) sizeToCompare() (at int, shown, absent []string) {
	for i := range s.Series[0].Points {
		var with, without []string
		for _, series := range s.Series {
			if _, ok := bitsMark(series.Points[i]); ok {
				with = append(with, protocols.name(series))
			} else if series.Failure == nil { // or else the plot names it
				without = append(without, protocols.name(series))
			}
		}
		if len(with) >= len(shown) {
			at, shown, absent = i, with, without
		}
	}
	return at, shown, absent
}

func roundsCurve(s Series) chart.Curve {
	c, last := curveOf(s, roundsMark)
	switch {
	case len(c.Failures) > 0 || len(c.Marks) == 0:
	case len(s.Points) > 1 && s.Points[0].Nodes == s.Points[1].Nodes: // the axis is not n
	case s.RoundsFit.Sizes > 0 && !last.showsForecast():
		c.Remark = slope(s.RoundsFit)
	default:
		c.Remark = roundsText(last) + atSize(s, last)
	}
	return c
}

func collectionCurve(s Series) chart.Curve {
	c, _ := curveOf(s, func(p Point) (chart.Mark, bool) { return measured(p, p.Collection) })
	c.Remark = cmp.Or(c.Remark, slope(s.CollectionFit))
	return c
}

// bitsCurve has one point of a series, and the failures at all its sizes.
func bitsCurve(s Series, p Point) (c chart.Curve) {
	m, drawn := bitsMark(p)
	if drawn {
		c.Marks, c.Remark = []chart.Mark{m}, roundsText(p)
	}
	if s.Failure != nil {
		c.Failures, c.Remark = []chart.Failure{{X: max(m.X, 1)}}, DescribeFailures(s.Points)+", at "+s.FailedSizes()
	}
	return c
}

// curveOf remarks on the failures, if there are any. It also returns the last point
// that has a mark.
func curveOf(s Series, mark func(Point) (chart.Mark, bool)) (c chart.Curve, last Point) {
	for _, p := range s.Points {
		if m, ok := mark(p); ok {
			c.Marks, last = append(c.Marks, m), p
		}
		if runs := p.Failures.Runs(); runs > 0 {
			c.Failures = append(c.Failures, chart.Failure{X: p.x, Runs: runs})
		}
	}
	c.Remark = DescribeFailures(slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool { return p.repeated }))
	return c, last
}

func measured(p Point, s Spread) (chart.Mark, bool) {
	m := chart.At(p.x, s.Median)
	m.LogLow, m.LogHigh = math.Log10(s.Min), math.Log10(s.Max)
	return m, s.Min > 0
}

// A forecast whose logarithm reaches this means only "at least that".
const beyondForecast = 1e300

// showsForecast reports whether that must stand in for the rounds. Where only some
// seeds were skipped, the rest are the quickest, and their median would mislead.
func (p Point) showsForecast() bool {
	// A run that went past its forecast has refuted it.
	cutShort := p.stoppedAt > 0 && protocol.Quantity(p.Forecast.Rounds).Above(float64(p.stoppedAt))
	return p.Skipped != "" || p.Succeeded == 0 && cutShort
}

func roundsMark(p Point) (chart.Mark, bool) {
	if !p.showsForecast() {
		return measured(p, p.Rounds)
	}
	at := chart.Point{X: p.x, LogY: p.Forecast.Rounds.Log10}
	return chart.Mark{Point: at, Forecast: true}, at.LogY > 0 && at.LogY < beyondForecast
}

func bitsMark(p Point) (chart.Mark, bool) {
	m, ok := roundsMark(p)
	m.X = float64(p.MessageBits)
	return m, ok && m.X > 0
}

func slope(f Fit) string {
	if f.Sizes == 0 {
		return ""
	}
	return fmt.Sprintf("slope %.2f", f.Exponent)
}

func roundsText(p Point) string {
	switch {
	case !p.showsForecast():
		return number(math.Log10(p.Rounds.Median))
	case p.Forecast.Exact:
		return number(p.Forecast.Rounds.Log10)
	}
	return "about " + number(p.Forecast.Rounds.Log10)
}

func number(log10 float64) string {
	if log10 >= 6 {
		return chart.Scientific(log10)
	}
	return humanize.Commaf(math.Round(math.Pow(10, log10)*10) / 10)
}

// atSize says where a figure in a legend stands, unless that is the only size.
func atSize(s Series, p Point) string {
	if len(s.Points) == 1 {
		return ""
	}
	return fmt.Sprintf(" at n = %d", p.Nodes)
}

func paperBound(s Series) chart.Guide {
	bound := chart.Guide{Name: "the paper's bound, " + deltas.name(s)}
	for _, p := range s.Points {
		if q := p.Forecast.Corollary1; q != nil {
			bound.Points = append(bound.Points, chart.Point{X: float64(p.Nodes), LogY: q.Log10})
			bound.Remark = number(q.Log10) + atSize(s, p)
		}
	}
	return bound
}

func tauSpent(s Series) chart.Guide {
	spent := chart.Guide{Name: fmt.Sprintf("τ spent (%s, %s)", s.Tau, deltas.name(s))}
	for _, p := range s.Points {
		if p.TauSpent > 0 {
			spent.Points = append(spent.Points, chart.Point{X: float64(p.Nodes), LogY: math.Log10(float64(p.TauSpent))})
		}
	}
	return spent
}
