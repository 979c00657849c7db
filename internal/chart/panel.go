package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	legendIndent vg.Length = 40
	labelRoom    vg.Length = 14
	sampleWidth  vg.Length = 20
	// A marker is left out if it would be this close to the one before.
	markerGap vg.Length = 6
)

// plotterFunc is a plot.Plotter made of one function.
type plotterFunc func(draw.Canvas, *plot.Plot)

func (f plotterFunc) Plot(c draw.Canvas, p *plot.Plot) { f(c, p) }

func (f Figure) drawPanel(area draw.Canvas, panel Panel, x, y extent, looks func(Curve, int) look) {
	p := plot.New()
	p.BackgroundColor = nil
	styleAxis(&p.X, x, sizeTicks)
	styleAxis(&p.Y, y, decadeTicks)
	rule := draw.LineStyle{Color: faint, Width: 0.5}
	p.Add(&plotter.Grid{Vertical: rule, Horizontal: rule}, plotterFunc(func(c draw.Canvas, p *plot.Plot) {
		toX, toY := p.Transforms(&c)
		// The lines of the axes come after the grid, which would draw over them.
		c.StrokeLines(p.X.Tick.LineStyle, []vg.Point{{X: c.Min.X, Y: c.Max.Y}, c.Min, {X: c.Max.X, Y: c.Min.Y}})
		pen := pen{c, func(at XY) vg.Point { return vg.Point{X: toX(at.X), Y: toY(at.Y)} }}
		for i, curve := range panel.Curves {
			pen.curve(curve, looks(curve, i))
		}
		for i, guide := range panel.Guides {
			pen.line(guideLine(i), guide.Points)
		}
	}))
	axes := draw.Crop(area, labelRoom, 0, labelRoom, -labelRoom)
	p.Draw(axes)

	// The library would pad a log axis as if its label stood near the far end.
	middle, label := p.DataCanvas(axes), lettering(plainType, ink)
	label.XAlign = draw.XCenter
	area.FillText(label, vg.Point{X: middle.Center().X, Y: area.Max.Y - labelRoom/2}, panel.Title)
	area.FillText(label, vg.Point{X: middle.Center().X, Y: area.Min.Y + labelRoom/2}, f.XLabel)
	label.Rotation = math.Pi / 2
	area.FillText(label, vg.Point{X: area.Min.X + labelRoom/3, Y: middle.Center().Y}, f.YLabel)
	drawLegend(area, panel, looks)
}

func styleAxis(a *plot.Axis, e extent, ticks plot.TickerFunc) {
	a.Scale, a.Min, a.Max, a.Padding = plot.LogScale{}, e.min, e.max, 0
	a.Tick.Marker, a.Tick.Label.Font, a.Tick.Label.Color, a.Tick.Length = ticks, sans(plainType), ink, 4
	a.Width, a.Tick.Color, a.Tick.Label.Handler = 0, muted, typesetter
}

// A pen draws data on the axes of a panel.
type pen struct {
	draw.Canvas
	place func(XY) vg.Point
}

func (p pen) placeAll(points []XY) []vg.Point {
	placed := make([]vg.Point, len(points))
	for i, point := range points {
		placed[i] = p.place(point)
	}
	return placed
}

// line draws a lone point as a short level stroke, which would otherwise vanish.
func (p pen) line(style draw.LineStyle, points []XY) {
	placed := p.placeAll(points)
	if len(placed) == 1 {
		half := vg.Point{X: sampleWidth / 2}
		placed = []vg.Point{placed[0].Sub(half), placed[0].Add(half)}
	}
	p.StrokeLines(style, p.ClipLinesXY(placed)...)
}

func (p pen) curve(c Curve, l look) {
	var middle, low, high []XY
	for _, r := range c.Points {
		middle, low, high = append(middle, r.XY), append(low, XY{r.X, r.Low}), append(high, XY{r.X, r.High})
	}
	if len(middle) == 1 {
		p.line(draw.LineStyle{Color: l.shade(), Width: markerGap}, append(low, high...))
	} else if !slices.Equal(low, high) {
		slices.Reverse(high)
		p.FillPolygon(l.shade(), p.placeAll(append(low, high...)))
	}
	if len(c.Forecast) > 0 {
		p.line(l.dotted(), slices.Concat(middle[max(0, len(middle)-1):], c.Forecast))
	}
	placed := p.placeAll(middle)
	if len(placed) > 1 {
		p.StrokeLines(l.line(), placed)
	}
	free := p.Min.X
	for _, at := range placed {
		if at.X >= free {
			p.DrawGlyphNoClip(l.marker(), at)
			free = at.X + markerGap
		}
	}
}

// drawLegend writes below the area, where it can hide no data.
func drawLegend(area draw.Canvas, panel Panel, looks func(Curve, int) look) {
	const lift = 1 // centres small letters, and not capitals, on the sample
	at := vg.Point{X: area.Min.X + legendIndent, Y: area.Min.Y - lineHeight*3/4}
	entry := func(line draw.LineStyle, label, remark string) {
		area.StrokeLine2(line, at.X, at.Y, at.X+sampleWidth, at.Y)
		area.FillText(lettering(smallType, ink), vg.Point{X: at.X + sampleWidth + 5, Y: at.Y + lift}, label)
		right := lettering(smallType, muted)
		right.XAlign = draw.XRight
		area.FillText(right, vg.Point{X: area.Max.X, Y: at.Y + lift}, remark)
	}
	for i, curve := range panel.Curves {
		if l := looks(curve, i); len(curve.Points) == 0 {
			entry(l.dotted(), curve.Name, curve.Remark)
		} else {
			entry(l.line(), curve.Name, curve.Remark)
			area.DrawGlyphNoClip(l.marker(), vg.Point{X: at.X + sampleWidth/2, Y: at.Y})
		}
		at.Y -= lineHeight
	}
	for i, guide := range panel.Guides {
		entry(guideLine(i), guide.Label, "")
		at.Y -= lineHeight
	}
}
