// Package chart draws curves on log axes, in panels that share their scales.
//
// It is a layout for gonum/plot, sized so that two panels fill the width of a
// page. Curves differ in marker as well as colour, and so survive grey print.
package chart

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	// MaxCurves is the most that one panel can keep apart.
	MaxCurves = 7
	// maxPanels are drawn. The caption tells of any more.
	maxPanels = 24
)

// A Figure is a grid of panels. All its coordinates must be above zero.
type Figure struct {
	XLabel, YLabel, Caption string
	Panels                  []Panel
}

// A Panel is one pair of axes, with its legend below.
type Panel struct {
	Title  string
	Curves []Curve
	Guides []Guide
}

// A Curve is a measured series. Curves of one name look alike in every panel.
type Curve struct {
	Name, Remark string
	Points       []Range
	// Forecast goes on, dotted, where nothing was measured.
	Forecast []XY
}

// A Guide is a dashed line to hold curves against. It may leave the axes.
type Guide struct {
	Label  string
	Points []XY
}

// An XY is a point.
type XY struct{ X, Y float64 }

// A Range is a point with the least and the most that Y stands for.
type Range struct {
	XY
	Low, High float64
}

const (
	panelWidth  vg.Length = 270
	panelHeight vg.Length = 225
	lineHeight  vg.Length = 12 // in a legend or the caption
	margin      vg.Length = 8
	dotsPerInch           = 200
)

// Render returns the figure as SVG and as PNG. It needs at least one panel.
func (f Figure) Render() (svg, png []byte, err error) {
	caption := f.captionLines()
	f.Panels = f.Panels[:min(len(f.Panels), maxPanels)]
	columns := columnsFor(len(f.Panels))
	width, height := 2*margin+vg.Length(columns)*f.widthOfPanel(), 2*margin+vg.Length(len(caption))*lineHeight
	for panels := range slices.Chunk(f.Panels, columns) {
		height += rowHeight(panels)
	}
	vector, raster := vgsvg.New(width, height), vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))
	var files [2]bytes.Buffer
	for i, canvas := range []vg.CanvasWriterTo{vector, vgimg.PngCanvas{Canvas: raster}} {
		f.draw(draw.New(canvas), columns, caption)
		if _, err := canvas.WriteTo(&files[i]); err != nil {
			return nil, nil, err
		}
	}
	// Few machines have the font, and these have its metrics.
	svg = bytes.ReplaceAll(files[0].Bytes(), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif"))
	return svg, files[1].Bytes(), nil
}

func columnsFor(panels int) int {
	switch {
	case panels == 4:
		return 2
	case panels > 9:
		return 4
	}
	return min(panels, 3)
}

// widthOfPanel gives a lone panel more room.
func (f Figure) widthOfPanel() vg.Length {
	if len(f.Panels) == 1 {
		return panelWidth * 4 / 3
	}
	return panelWidth
}

func rowHeight(panels []Panel) vg.Length {
	entries := 0
	for _, p := range panels {
		entries = max(entries, len(p.Curves)+len(p.Guides))
	}
	return panelHeight + vg.Length(entries+1)*lineHeight
}

func (f Figure) captionLines() []string {
	lines := []string{f.Caption}
	if slices.ContainsFunc(f.curves(), func(c Curve) bool { return len(c.Forecast) > 0 }) {
		lines[0] = strings.TrimSpace(f.Caption + " Dotted: calculated, not run.")
	}
	if len(f.Panels) > maxPanels {
		lines = append(lines, fmt.Sprintf("These are the first %d of %d panels.", maxPanels, len(f.Panels)))
	}
	return lines
}

func (f Figure) curves() (all []Curve) {
	for _, p := range f.Panels {
		all = append(all, p.Curves...)
	}
	return all
}

func (f Figure) draw(page draw.Canvas, columns int, caption []string) {
	page.SetColor(paper)
	page.Fill(page.Path())
	x, y := f.axes()
	looks := assignLooks(f.Panels)
	top := page.Max.Y - margin
	for panels := range slices.Chunk(f.Panels, columns) {
		for i, panel := range panels {
			left := page.Min.X + margin + vg.Length(i)*f.widthOfPanel()
			area := page
			area.Min, area.Max = vg.Point{X: left, Y: top - panelHeight}, vg.Point{X: left + f.widthOfPanel() - 1.5*margin, Y: top}
			f.drawPanel(area, panel, x, y, looks)
		}
		top -= rowHeight(panels)
	}
	for _, line := range caption {
		page.FillText(lettering(smallType, muted), vg.Point{X: page.Min.X + margin + legendIndent, Y: top - lineHeight/2}, line)
		top -= lineHeight
	}
}
