package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func measured(x, logY float64) Mark { return Mark{Point: Point{x, logY}, LogLow: logY, LogHigh: logY} }

func forecast(x, logY float64) Mark { return Mark{Point: Point{x, logY}, Forecast: true} }

func lone(marks ...Mark) Panel {
	return Panel{Title: "<b> & co", Curves: []Curve{{Name: "one", Marks: marks}}}
}

func labels(ticks []tick) string {
	var all []string
	for _, t := range ticks {
		all = append(all, strings.Trim(strings.TrimPrefix(t.label, "10^"), "{}"))
	}
	return strings.Join(strings.Fields(strings.Join(all, " ")), " ")
}

func TestBothFormatsShowTheFigure(t *testing.T) {
	panel := lone(measured(1, 0))
	panel.Guides = []Guide{{"far", Scientific(29.999), []Point{{1, 1}, {2, 29.999}}}}
	panel.Curves = append(panel.Curves, Curve{Name: "two", Bold: true, Marks: []Mark{forecast(2, 1e300)}})
	svg, raster, err := Figure{Panels: []Panel{panel}}.Render()
	if err != nil {
		t.Fatal(err)
	}
	var document struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(svg, &document); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"<b> & co", "one", "two", "far", "1.0×10", "30", "1e300", "Hollow: a forecast, where the run could not finish."} {
		if !slices.Contains(document.Texts, want) {
			t.Errorf("no %q among %q", want, document.Texts)
		}
	}
	picture, err := png.Decode(bytes.NewReader(raster))
	if err != nil {
		t.Fatal(err)
	}
	// The legend is on the right, so the colour can come only from a marker.
	bounds, found := picture.Bounds(), false
	for y := range bounds.Dy() {
		for x := range bounds.Dx() / 4 {
			found = found || color.NRGBAModel.Convert(picture.At(x, y)) == colors[0]
		}
	}
	if !found {
		t.Error("the lone point is not drawn")
	}
}

func TestAForecastIsShownWithoutPressingTheMeasurementsFlat(t *testing.T) {
	for top, want := range map[float64]string{
		1.7:   "1 2",
		5.3:   "1 2 3 4 5 6",
		45:    "1 2 3 4 5 10 20 50",
		1316:  "1 2 3 4 5 100 2000",
		2e14:  "1 2 3 4 5 1000 1e6 1e9 1e12 2e14",
		1e300: "",
	} {
		y := Figure{Panels: []Panel{lone(measured(4, 1.5), forecast(8, top))}}.yScale()
		if got := labels(y.ticks(270)); want != "" && got != want {
			t.Errorf("a forecast of 10^%g has the ticks %s, want %s", top, got, want)
		}
		if at := y.place(top); !(at > y.place(1.5) && at <= 1) || y.place(2)-y.place(1) < 1.0/plainDecades {
			t.Errorf("a forecast of 10^%g has the scale %+v", top, y)
		}
	}
}

func TestSizeTicks(t *testing.T) {
	for scale, want := range map[xScale]string{
		{0.97, 1.03}: "1", {3.9, 7.2}: "4 5 6 7", {3.8, 34}: "4 6 8 12 16 24 32", {970, 2060}: "1000 1200 1400 1600 1800 2000",
		{3.5, 300}: "4 8 16 32 64 128 256", {0.7, 1.5e6}: "1 16 256 4096 65536 1048576",
	} {
		if got := labels(scale.ticks()); got != want {
			t.Errorf("%v has the ticks %v, want %s", scale, got, want)
		}
	}
}

func TestNoTwoCurvesOfAPanelLookAlike(t *testing.T) {
	curves := make([]Curve, MaxCurves)
	for i := range curves {
		curves[i].Name = fmt.Sprint(i)
	}
	looks, seen := assignLooks(curves), map[string]bool{}
	for i, c := range curves {
		seen[fmt.Sprint(looks(c, i))] = true
	}
	if len(seen) != MaxCurves {
		t.Errorf("%d looks for %d curves", len(seen), MaxCurves)
	}
}

func TestNamesBesideTheAxesKeepApart(t *testing.T) {
	heights := []vg.Length{200, 199, 120, 70, 60, 60, 1, 0}
	separate(heights, 0, 200)
	for i, want := range []vg.Length{200, 188, 120, 75.33, 63.33, 51.33, 12.5, 0.5} {
		if math.Abs(float64(heights[i]-want)) > 0.51 {
			t.Fatalf("heights %v", heights)
		}
	}
}

func TestNamesOfCrowdedMarksKeepApart(t *testing.T) {
	var panel Panel
	for i := range MaxCurves {
		panel.Curves = append(panel.Curves, Curve{Name: "a rather long name", Marks: []Mark{measured(float64(64+i%2*9000), 1+float64(i)/100)}})
	}
	l := Figure{Panels: []Panel{panel}, Scatter: true}.Pictures()[0].layout
	p := pen{draw.Canvas{Rectangle: vg.Rectangle{Max: l.plot}}, l}
	boxes := p.placeNames(l.legend(panel))
	for i, box := range boxes {
		if !p.Contains(box.Min) || !p.Contains(box.Max) || slices.ContainsFunc(boxes[:i], func(other vg.Rectangle) bool { return overlap(box, other) }) {
			t.Errorf("name %d is at %v, among %v", i, box, boxes)
		}
	}
}

func TestManyPanelsAreSplitEvenly(t *testing.T) {
	for panels, want := range map[int][]int{6: {6}, 7: {3, 4}, 21: {5, 5, 5, 6}} {
		var got []int
		for _, p := range (Figure{Panels: slices.Repeat([]Panel{lone(measured(1, 1))}, panels)}).Pictures() {
			got = append(got, len(p.layout.Panels))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%d panels are split as %v, want %v", panels, got, want)
		}
	}
}

func TestAPanelWithAFailureIsTheLastToBeLeftOut(t *testing.T) {
	failed := Panel{Curves: []Curve{{Failures: []Failure{{1, 1}}}}}
	pictures := Figure{Panels: append(slices.Repeat([]Panel{lone(measured(1, 1))}, 130), failed)}.Pictures()
	first := pictures[0].layout
	if len(pictures) != MaxPictures || !first.Panels[0].failed() || !strings.Contains(first.Caption[0], "120 of 131") {
		t.Errorf("%d pictures, caption %q", len(pictures), first.Caption)
	}
}

func TestNoLinePassesOverAFailure(t *testing.T) {
	c := Curve{Failures: []Failure{{3, 1}, {6, 2}, {8, 1}}}
	for _, x := range []float64{1, 2, 3, 4, 5, 7, 8} {
		c.Marks = append(c.Marks, At(x, 1))
	}
	want := [][]Mark{{At(1, 1), At(2, 1)}, {At(4, 1), At(5, 1)}, {At(7, 1)}}
	if got := c.stretches(); !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("the lines join %v", got)
	}
}

func TestACurveOfFailuresAloneIsNamedAndCounted(t *testing.T) {
	// The last three are too close for a number each.
	c := Curve{Name: "broken", Remark: "all wrong", Failures: []Failure{{2, 17}, {998, 20}, {999, 20}, {1000, 3}}}
	for scatter, texts := range map[bool][]string{false: {"broken", "17", "43"}, true: {"broken", "all wrong"}} {
		svg, err := Figure{Panels: []Panel{{Curves: []Curve{c}}}, Scatter: scatter}.Pictures()[0].SVG()
		for _, text := range texts {
			if err != nil || !bytes.Contains(svg, []byte(">"+text+"<")) || bytes.Contains(svg, []byte("NaN")) {
				t.Errorf("scatter %t: no %q, error %v", scatter, text, err)
			}
		}
	}
}

func TestLinearTicks(t *testing.T) {
	for want, values := range map[string][]float64{
		"4 5 6": {4, 6}, "0 0.1 0.2 0.3 0.4 0.5": {0, 0.5}, "-10 0 10 20 30": {-10, 30}, "-1 0 1": {0},
	} {
		if got := labels(linearScaleOf(values).ticks()); got != want {
			t.Errorf("%v has the ticks %s, want %s", values, got, want)
		}
	}
	y := Figure{Panels: []Panel{lone(At(0, 0), At(1, 113))}, LinearY: true}.yScale()
	if got := labels(y.ticks(270)); got != "0 20 40 60 80 100" || y.place(At(0, 0).LogY) != 0 {
		t.Errorf("the ticks of y are %s", got)
	}
}

func TestAnAxisOfFractionsHasNoEmptyDecades(t *testing.T) {
	f := Figure{Panels: []Panel{{Curves: []Curve{{Marks: []Mark{At(1, 2e-6), At(1000, 5e-4)}}}}}}
	if got, want := f.yScale(), (yScale{-6, -3, -3}); got != want {
		t.Errorf("%+v, want %+v", got, want)
	}
}

func TestEveryTextOfAnSVGIsHeldToItsWidth(t *testing.T) {
	svg, _, err := Figure{XLabel: "<text ", YLabel: "rounds", Panels: []Panel{lone(measured(1, 0))}}.Render()
	var document struct {
		Texts []struct {
			Width float64 `xml:"textLength,attr"`
			Words string  `xml:",chardata"`
		} `xml:"g>text"`
	}
	if err := errors.Join(err, xml.Unmarshal(svg, &document)); err != nil || len(document.Texts) < 4 {
		t.Fatalf("%d texts, error %v", len(document.Texts), err)
	}
	for _, text := range document.Texts {
		if most := float64(lettering(plainType, ink).Width(text.Words)); text.Width > most+0.01 || text.Width < 0.7*most {
			t.Errorf("%q has the width %g, and %g in plain type", text.Words, text.Width, most)
		}
	}
}
