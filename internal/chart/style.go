package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	smallType vg.Length = 8.5
	plainType vg.Length = 9.5
)

var (
	paper = color.White
	ink   = color.Gray{0x20}
	muted = color.Gray{0x60}
	faint = color.Gray{0xe6}
)

func lettering(size vg.Length, c color.Color) text.Style {
	return text.Style{Color: c, Font: sans(size), Handler: typesetter, YAlign: text.YCenter}
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// A look tells a curve from the others.
type look struct {
	color color.NRGBA
	shape draw.GlyphDrawer
}

// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
var palette = [MaxCurves]look{
	{color.NRGBA{0x00, 0x72, 0xb2, 0xff}, draw.CircleGlyph{}},
	{color.NRGBA{0xd5, 0x5e, 0x00, 0xff}, draw.BoxGlyph{}},
	{color.NRGBA{0x00, 0x9e, 0x73, 0xff}, draw.PyramidGlyph{}},
	{color.NRGBA{0xcc, 0x79, 0xa7, 0xff}, draw.RingGlyph{}},
	{color.NRGBA{0xe6, 0x9f, 0x00, 0xff}, draw.SquareGlyph{}},
	{color.NRGBA{0x56, 0xb4, 0xe9, 0xff}, draw.TriangleGlyph{}},
	{color.NRGBA{0x00, 0x00, 0x00, 0xff}, draw.CrossGlyph{}},
}

// assignLooks returns the look of a panel's ith curve. It goes by name while
// there are looks enough.
func assignLooks(panels []Panel) func(c Curve, i int) look {
	var names []string
	for _, c := range (Figure{Panels: panels}).curves() {
		if !slices.Contains(names, c.Name) {
			names = append(names, c.Name)
		}
	}
	return func(c Curve, i int) look {
		if len(names) <= len(palette) {
			i = slices.Index(names, c.Name)
		}
		return palette[i%len(palette)]
	}
}

func (l look) line() draw.LineStyle { return draw.LineStyle{Color: l.color, Width: 1.1} }

func (l look) dotted() draw.LineStyle {
	return draw.LineStyle{Color: l.color, Width: 1.1, Dashes: []vg.Length{1.1, 1.8}}
}

func (l look) marker() draw.GlyphStyle {
	return draw.GlyphStyle{Color: l.color, Radius: 2, Shape: l.shape}
}

func (l look) shade() color.Color {
	l.color.A = 0x38
	return l.color
}

// guideLine gives each guide of a panel longer dashes than the one before.
func guideLine(i int) draw.LineStyle {
	return draw.LineStyle{Color: ink, Width: 0.9, Dashes: []vg.Length{vg.Length(3 + 4*i), 2}}
}
