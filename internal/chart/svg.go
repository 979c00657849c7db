package chart

import (
	"bytes"
	"fmt"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// An svgCanvas remembers how wide each text is in the font of the layout.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	if text != "" {
		c.widths = append(c.widths, face.Width(text))
		c.Canvas.FillString(face, at, text)
	}
}

// forAnyFont prepares the canvas's SVG for the many machines that lack its font.
// It names others of the same metrics, and holds each text to its width, so that
// a wider font does not run into the next text.
func (c *svgCanvas) forAnyFont(svg []byte) []byte {
	svg = bytes.ReplaceAll(svg, []byte("font-family:Liberation Sans"),
		[]byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif"))
	// Within a text, the < would be escaped.
	parts := bytes.SplitAfter(svg, []byte("<text "))
	var out []byte
	for i, width := range c.widths {
		out = fmt.Appendf(out, `%stextLength="%.2f" lengthAdjust="spacingAndGlyphs" `, parts[i], width.Points())
	}
	return append(out, parts[len(c.widths)]...)
}
