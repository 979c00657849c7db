package chart

import (
	"image/color"
	"math"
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
	faint = color.Gray{0xe0}
	wash  = color.Gray{0xf2}

	// These two tell of failures.
	alarm     = color.NRGBA{0xb0, 0x10, 0x10, 0xff}
	alarmWash = color.NRGBA{0xfd, 0xe8, 0xe6, 0xff}

	// A leader joins a name to what it names.
	leader = draw.LineStyle{Color: color.Gray{0xa0}, Width: 0.4}
)

func lettering(size vg.Length, c color.Color) text.Style {
	sans := font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
	return text.Style{Color: c, Font: sans, Handler: typesetter, YAlign: text.YCenter}
}

// The first seven colours are Okabe and Ito's, which colour-blind readers can
// tell apart. Curves that share a colour never share a shape.
var (
	colors = []color.NRGBA{
		{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
		{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x00, 0x00, 0x00, 0xff}, {0x6a, 0x3d, 0x9a, 0xff},
		{0x8a, 0x9a, 0x1b, 0xff}, {0xa0, 0x10, 0x30, 0xff}, {0x80, 0x80, 0x80, 0xff}, {0x7a, 0x4a, 0x10, 0xff},
	}
	shapes = [][]vg.Point{
		polygon(16, 0, 2.3),     // a circle
		polygon(4, 45, 2.9),     // a square
		polygon(3, 90, 3.1),     // a triangle
		polygon(4, 0, 3),        // a diamond
		polygon(3, 270, 3.1),    // a triangle on its tip
		polygon(10, 90, 3.6, 2), // a star
		polygon(3, 0, 3.1),      // an arrowhead
	}
)

// polygon has its first corner at this angle, and takes the radii in turn.
func polygon(corners int, degrees float64, radii ...vg.Length) (outline []vg.Point) {
	for i := range corners {
		y, x := math.Sincos(2 * math.Pi * (degrees/360 + float64(i)/float64(corners)))
		outline = append(outline, vg.Point{X: vg.Length(x), Y: vg.Length(y)}.Scale(radii[i%len(radii)]))
	}
	return outline
}

// A look tells a curve from the others.
type look struct {
	color color.NRGBA
	shape []vg.Point
	bold  bool
}

// assignLooks returns the look of a panel's ith curve. It goes by name while
// there are looks enough.
func assignLooks(all []Curve) func(c Curve, i int) look {
	var names []string
	for _, c := range all {
		if !slices.Contains(names, c.Name) {
			names = append(names, c.Name)
		}
	}
	return func(c Curve, i int) look {
		if len(names) <= MaxCurves {
			i = slices.Index(names, c.Name)
		}
		return look{colors[i%len(colors)], shapes[i%len(shapes)], c.Bold}
	}
}

func (l look) line(dotted bool) draw.LineStyle {
	style := draw.LineStyle{Color: l.color, Width: 1}
	if l.bold {
		style.Width = 2.2
	}
	if dotted {
		style.Dashes = []vg.Length{1.1, 1.8}
	}
	return style
}

func (l look) mark(c draw.Canvas, at vg.Point, hollow bool) {
	var outline vg.Path
	outline.Move(at.Add(l.shape[0]))
	for _, corner := range l.shape[1:] {
		outline.Line(at.Add(corner))
	}
	outline.Close()
	c.SetColor(l.color)
	if hollow {
		c.SetColor(paper)
	}
	c.Fill(outline)
	if hollow {
		c.SetLineStyle(draw.LineStyle{Color: l.color, Width: 0.8})
		c.Stroke(outline)
	}
}

func (l look) shade() color.Color {
	l.color.A = 0x38
	return l.color
}

// guideLine gives each guide of a panel longer dashes than the one before.
func guideLine(i int) draw.LineStyle {
	return draw.LineStyle{Color: ink, Width: 0.9, Dashes: []vg.Length{vg.Length(3 + 4*i), 2}}
}
