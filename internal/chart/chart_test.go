package chart

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"image/png"
	"slices"
	"strings"
	"testing"
)

func lone(x, y float64) Panel {
	return Panel{Title: "<b> & co", Curves: []Curve{{Name: "one", Points: []Range{{XY{x, y}, y, y}}}}}
}

func TestBothFormatsShowTheFigure(t *testing.T) {
	panel := lone(1, 1)
	panel.Guides = []Guide{{"far, at " + Scientific(299.99), []XY{{1, 10}, {2, 1e300}}}}
	panel.Curves = append(panel.Curves, Curve{Name: "two", Forecast: []XY{{2, 1e300}}})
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
	for _, want := range []string{"<b> & co", "one", "far, at 1×10", "300", "Dotted: calculated, not run."} {
		if !slices.Contains(document.Texts, want) {
			t.Errorf("no %q among %q", want, document.Texts)
		}
	}
	picture, err := png.Decode(bytes.NewReader(raster))
	if err != nil {
		t.Fatal(err)
	}
	// The legend is lower down, so the colour can come only from a marker.
	bounds, found := picture.Bounds(), false
	for y := range bounds.Dy() * 3 / 4 {
		for x := range bounds.Dx() / 4 {
			found = found || color.NRGBAModel.Convert(picture.At(x, y)) == palette[0].color
		}
	}
	if !found {
		t.Error("the lone point is not drawn")
	}
}

func TestAGuideStretchesTheAxisOnlySoFar(t *testing.T) {
	for top, want := range map[float64]extent{50: {10, 100}, 2e5: {10, 1e6}, 1e300: {10, 1e13}} {
		panel := lone(4, 30)
		panel.Guides = []Guide{{Points: []XY{{4, top}}}}
		if x, y := (Figure{Panels: []Panel{panel}}).axes(); y != want || x.min >= 4 || x.max <= 4 {
			t.Errorf("a guide at %g gives the axes %v and %v", top, x, y)
		}
	}
}

func TestSizeTicks(t *testing.T) {
	for e, want := range map[extent]string{
		{0.97, 1.03}: "1", {3.9, 7.2}: "4 5 6 7", {3.8, 34}: "4 6 8 12 16 24 32", {970, 2060}: "1000 1200 1400 1600 1800 2000",
		{3.5, 300}: "4 8 16 32 64 128 256", {0.7, 1.5e6}: "1 16 256 4096 65536 1048576",
	} {
		var got []string
		for _, tick := range sizeTicks(e.min, e.max) {
			got = append(got, tick.Label)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%v has the ticks %v, want %s", e, got, want)
		}
	}
}

func TestTheCaptionTellsOfPanelsLeftOut(t *testing.T) {
	lines := Figure{Panels: slices.Repeat([]Panel{lone(1, 1)}, maxPanels+2)}.captionLines()
	if !strings.Contains(lines[len(lines)-1], "first 24 of 26") {
		t.Errorf("caption %q", lines)
	}
}
