// Package chart draws curves in panels that share their scales, which are
// logarithmic unless the figure says otherwise.
//
// It is sized so that one panel, or two, fill the width of a page. Curves differ
// in marker as well as colour, and are named in the order of their last points,
// so that they survive grey print.
package chart

import (
	"math"
	"slices"
)

// MaxCurves is the most that one panel can keep apart.
const MaxCurves = 16

// A Figure is a grid of panels.
type Figure struct {
	XLabel, YLabel string
	Caption        []string
	Panels         []Panel
	// Scatter says that every curve has one mark at most, to be named where it stands.
	Scatter bool
	// LinearX and LinearY give an axis even steps. A linear y axis starts at zero.
	LinearX, LinearY bool
}

// A Panel is one pair of axes, with its legend.
type Panel struct {
	Title  string
	Curves []Curve
	Guides []Guide
}

// A Curve has at least one mark or one failure, each by rising X. Curves of one
// name look alike in every panel.
type Curve struct {
	Name, Remark string
	Marks        []Mark
	// Failures are counted above the axes. The line stops short of each, and a
	// mark at the same X is a cross.
	Failures []Failure
	// Bold makes the curve and its name stand out.
	Bold bool
	// Unmarked leaves out the markers, for a line whose corners mean nothing.
	Unmarked bool
}

// A Failure says that so many runs went wrong at X.
type Failure struct {
	X    float64
	Runs int
}

// A Guide is a dashed line of at least one point, to hold curves against.
type Guide struct {
	Name, Remark string
	Points       []Point
}

// A Point has its Y as a logarithm, up to 1e300, since a forecast can be too large
// for a float64.
type Point struct{ X, LogY float64 }

// A Mark is a point that was measured, or else forecast.
type Mark struct {
	Point
	// LogLow and LogHigh are the least and the most that were measured.
	LogLow, LogHigh float64
	Forecast        bool
}

// At returns the mark of one measurement. A value must be above zero if its axis
// is logarithmic.
func At(x, y float64) Mark {
	logY := math.Log10(y)
	return Mark{Point: Point{x, logY}, LogLow: logY, LogHigh: logY}
}

// Render returns the figure as SVG and as PNG. It needs at least one curve, and is
// for a few panels: more take several [Figure.Pictures].
func (f Figure) Render() (svg, png []byte, err error) {
	picture := f.Pictures()[0]
	if svg, err = picture.SVG(); err != nil {
		return nil, nil, err
	}
	png, err = picture.PNG()
	return svg, png, err
}

func (f Figure) curves() (all []Curve) {
	for _, p := range f.Panels {
		all = append(all, p.Curves...)
	}
	return all
}

func (f Figure) marks() (all []Mark) {
	for _, c := range f.curves() {
		all = append(all, c.Marks...)
	}
	return all
}

func (c Curve) failed() bool { return len(c.Failures) > 0 }
func (p Panel) failed() bool { return slices.ContainsFunc(p.Curves, Curve.failed) }
