package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	lineHeight vg.Length = 12 // in a legend or the caption
	margin     vg.Length = 8
	labelRoom  vg.Length = 16 // for a title, the label of an axis, or a row of ticks
)

// A layout has the measures that all panels of a picture share.
type layout struct {
	Figure
	x     xAxis
	y     yAxis
	looks func(Curve, int) look

	columns int
	// plot is the size of a panel's axes. Left of them is the label of y with
	// its ticks, right of them the legend of a lone panel, and above them the
	// count of failures.
	plot               vg.Point
	left, right, above vg.Length
}

// key returns the lines of the caption that explain the signs in the picture.
func (l *layout) key() (lines []string) {
	switch failed := slices.ContainsFunc(l.Panels, Panel.failed); {
	case failed && l.Scatter:
		lines = append(lines,
			"Cross: some runs went wrong, as told above the axes. It stands only for those that succeeded.")
	case failed:
		lines = append(lines,
			"Crosses above the axes: where runs went wrong, and how many. No line passes over them.",
			"A cross within the axes stands only for the runs that succeeded there.")
	}
	if slices.ContainsFunc(l.marks(), func(m Mark) bool { return m.Forecast }) {
		lines = append(lines, "Hollow: a forecast, where the run could not finish.")
	}
	switch compressed := l.y.compressedFrom() < 1; {
	case compressed && l.Scatter:
		lines = append(lines, "Grey: a compressed scale.")
	case compressed:
		lines = append(lines, "Grey: a compressed scale, on which exponential growth comes close to a straight line.")
	}
	return lines
}

func (l *layout) measure() {
	l.columns = min(len(l.Panels), 3)
	if len(l.Panels) == 4 {
		l.columns = 2
	}
	switch lone := len(l.Panels) == 1; {
	case l.Scatter && lone:
		l.plot = vg.Point{X: 460, Y: 300}
	case l.Scatter:
		l.plot, l.columns = vg.Point{X: 340, Y: 260}, 2
	case lone:
		legend := l.legend(l.Panels[0])
		l.plot, l.right = vg.Point{X: 300, Y: max(270, legend.height())}, leaderRoom+legend.width()
	default:
		l.plot = vg.Point{X: 215, Y: 180}
	}
	for _, panel := range l.Panels {
		l.plot.X = max(l.plot.X, lettering(plainType, ink).Width(panel.Title))
		l.above = max(l.above, panel.failureRoom())
		for _, c := range panel.Curves {
			if l.Scatter && c.failed() {
				l.plot.X = max(l.plot.X, c.failureEntry().textWidth())
			}
		}
		if l.legendBelow() {
			l.plot.X = max(l.plot.X, l.legend(panel).width())
		}
	}
	for _, t := range l.y.ticks(l.plot.Y) {
		l.left = max(l.left, labelRoom+lettering(plainType, ink).Width(t.label)+2*tickLength)
	}
}

func (l *layout) legendBelow() bool { return !l.Scatter && len(l.Panels) > 1 }

func (l *layout) columnWidth() vg.Length { return l.left + l.plot.X + l.right + 1.5*margin }

func (l *layout) rowHeight(panels []Panel) vg.Length {
	var legend vg.Length
	if l.legendBelow() {
		for _, p := range panels {
			legend = max(legend, l.legend(p).height())
		}
	}
	return 3*labelRoom + l.above + l.plot.Y + legend + margin
}

func (l *layout) size() vg.Point {
	size := vg.Point{X: vg.Length(l.columns) * l.columnWidth(), Y: vg.Length(len(l.Caption)) * lineHeight}
	for _, line := range l.Caption {
		size.X = max(size.X, l.left+lettering(smallType, muted).Width(line))
	}
	for panels := range slices.Chunk(l.Panels, l.columns) {
		size.Y += l.rowHeight(panels)
	}
	return size.Add(vg.Point{X: 2 * margin, Y: 2 * margin})
}

func (l *layout) draw(page draw.Canvas) {
	page.SetColor(paper)
	page.Fill(page.Path())
	left, top := page.Min.X+margin+l.left, page.Max.Y-margin
	for panels := range slices.Chunk(l.Panels, l.columns) {
		for i, panel := range panels {
			area := page
			area.Min = vg.Point{X: left + vg.Length(i)*l.columnWidth(), Y: top - labelRoom - l.above - l.plot.Y}
			area.Max = area.Min.Add(l.plot)
			pen{area, l}.panel(panel)
		}
		top -= l.rowHeight(panels)
	}
	for _, line := range l.Caption {
		page.FillText(lettering(smallType, muted), vg.Point{X: left, Y: top - lineHeight/2}, line)
		top -= lineHeight
	}
}
