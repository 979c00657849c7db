package chart

import (
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// raising is a text.Handler that sets one "^{…}" in a level line as an exponent.
// The font lacks some of Unicode's raised digits, and draws nothing for them.
type raising struct{ text.Handler }

var typesetter = raising{plot.DefaultTextHandler}

// An exponent's size and rise, as fractions of the size of the type.
const exponentSize, exponentRise = 0.72, 0.36

func cutExponent(line string) (before, exponent, after string) {
	before, rest, _ := strings.Cut(line, "^{")
	exponent, after, _ = strings.Cut(rest, "}")
	return before, exponent, after
}

func (r raising) Box(line string, f font.Font) (width, height, depth vg.Length) {
	before, exponent, after := cutExponent(line)
	width, height, depth = r.Handler.Box(before+after, f)
	raised, _, _ := r.Handler.Box(exponent, f)
	return width + raised*exponentSize, height, depth
}

func (r raising) Draw(c vg.Canvas, line string, style text.Style, at vg.Point) {
	before, exponent, after := cutExponent(line)
	if exponent == "" {
		r.Handler.Draw(c, line, style, at)
		return
	}
	at.X += vg.Length(style.XAlign) * style.Width(line)
	style.XAlign = text.XLeft
	small := style
	small.Font.Size *= exponentSize

	r.Handler.Draw(c, before, style, at)
	at.X += style.Width(before)
	r.Handler.Draw(c, exponent, small, at.Add(vg.Point{Y: exponentRise * style.Font.Size}))
	// SVG drops a space at the start of a text.
	words := strings.TrimLeft(after, " ")
	at.X += small.Width(exponent) + style.Width(after) - style.Width(words)
	r.Handler.Draw(c, words, style, at)
}
