package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	tickLength vg.Length = 4
	// A marker is left out if it would be this close to the one before.
	markerGap vg.Length = 7
)

// A pen draws one panel. Its canvas is the rectangle within the axes.
type pen struct {
	draw.Canvas
	layout *layout
}

func (p pen) place(at Point) vg.Point {
	return vg.Point{X: p.X(p.layout.x.place(at.X)), Y: p.Y(p.layout.y.place(at.LogY))}
}

func (p pen) placeAll(points []Point) []vg.Point {
	placed := make([]vg.Point, len(points))
	for i, point := range points {
		placed[i] = p.place(point)
	}
	return placed
}

func (p pen) panel(panel Panel) {
	p.axes()
	p.labels(panel)
	p.failures(panel)
	for i, guide := range panel.Guides {
		p.guide(guide, guideLine(i))
	}
	for i, curve := range panel.Curves {
		p.curve(curve, p.layout.looks(curve, i))
	}
	switch legend := p.layout.legend(panel); {
	case p.layout.Scatter:
		p.nameInPlace(legend)
	case p.layout.legendBelow():
		p.legendBelow(legend)
	default:
		p.legendBeside(legend)
	}
}

func (p pen) axes() {
	if from := p.layout.y.compressedFrom(); from < 1 {
		knee := p.Y(from)
		p.FillPolygon(wash, []vg.Point{{X: p.Min.X, Y: knee}, {X: p.Max.X, Y: knee}, p.Max, {X: p.Min.X, Y: p.Max.Y}})
	}
	rule, edge := draw.LineStyle{Color: faint, Width: 0.5}, draw.LineStyle{Color: muted, Width: 0.5}
	label := lettering(plainType, ink)
	label.XAlign = draw.XCenter
	for _, t := range p.layout.x.ticks() {
		x := p.X(t.at)
		p.StrokeLine2(rule, x, p.Min.Y, x, p.Max.Y)
		p.StrokeLine2(edge, x, p.Min.Y, x, p.Min.Y-tickLength)
		p.FillText(label, vg.Point{X: x, Y: p.Min.Y - tickLength - lineHeight/2}, t.label)
	}
	label.XAlign = draw.XRight
	for _, t := range p.layout.y.ticks(p.Size().Y) {
		y, length := p.Y(t.at), tickLength/2
		if t.label != "" {
			length = tickLength
			p.StrokeLine2(rule, p.Min.X, y, p.Max.X, y)
			p.FillText(label, vg.Point{X: p.Min.X - 1.5*tickLength, Y: y}, t.label)
		}
		p.StrokeLine2(edge, p.Min.X, y, p.Min.X-length, y)
	}
	p.StrokeLines(edge, []vg.Point{{X: p.Min.X, Y: p.Max.Y}, p.Min, {X: p.Max.X, Y: p.Min.Y}})
}

func (p pen) labels(panel Panel) {
	label := lettering(plainType, ink)
	label.XAlign = draw.XCenter
	p.FillText(label, vg.Point{X: p.Center().X, Y: p.Max.Y + panel.failureRoom() + labelRoom*2/3}, panel.Title)
	p.FillText(label, vg.Point{X: p.Center().X, Y: p.Min.Y - labelRoom*3/2}, p.layout.XLabel)
	label.Rotation = math.Pi / 2
	p.FillText(label, vg.Point{X: p.Min.X - p.layout.left + labelRoom/3, Y: p.Center().Y}, p.layout.YLabel)
}

// guide draws a lone point as a short level stroke, which would otherwise vanish.
func (p pen) guide(g Guide, style draw.LineStyle) {
	placed := p.placeAll(g.Points)
	if len(placed) == 1 {
		half := vg.Point{X: sampleWidth / 2}
		placed = []vg.Point{placed[0].Sub(half), placed[0].Add(half)}
	}
	p.StrokeLines(style, p.ClipLinesX(placed)...)
}

func (p pen) curve(c Curve, l look) {
	for _, stretch := range c.stretches() {
		p.spread(stretch, l)
		p.line(stretch, l)
	}
	free := p.Min.X
	for _, m := range c.Marks {
		at := p.place(m.Point)
		switch {
		case c.failedAt(m.X) && !m.Forecast:
			p.cross(at, l.color)
		case at.X >= free && !c.Unmarked:
			l.mark(p.Canvas, at, m.Forecast)
			free = at.X + markerGap
		}
	}
}

// line is dotted wherever one of its ends is a forecast.
func (p pen) line(marks []Mark, l look) {
	dotted := func(to int) bool { return marks[to-1].Forecast || marks[to].Forecast }
	line := []vg.Point{p.place(marks[0].Point)}
	for i := 1; i < len(marks); i++ {
		line = append(line, p.place(marks[i].Point))
		if i+1 == len(marks) || dotted(i+1) != dotted(i) {
			p.StrokeLines(l.line(dotted(i)), line)
			line = line[len(line)-1:]
		}
	}
}

// spread shades from the least that was measured to the most.
func (p pen) spread(marks []Mark, l look) {
	var low, high []Point
	for _, m := range marks {
		if !m.Forecast {
			low, high = append(low, Point{m.X, m.LogLow}), append(high, Point{m.X, m.LogHigh})
		}
	}
	if slices.Equal(low, high) {
		return
	}
	slices.Reverse(high)
	if outline := p.placeAll(append(low, high...)); len(low) == 1 {
		p.StrokeLines(draw.LineStyle{Color: l.shade(), Width: markerGap}, outline)
	} else {
		p.FillPolygon(l.shade(), outline)
	}
}
