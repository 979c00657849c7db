package chart

import (
	"cmp"
	"math"
	"slices"

	"golang.org/x/image/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	sampleWidth vg.Length = 18
	leaderRoom  vg.Length = 16 // between the axes and a legend beside them
	wordGap     vg.Length = 5
	// lift centres small letters, and not capitals, on a line.
	lift vg.Length = 1
)

// An entry names a curve or a guide.
type entry struct {
	name, remark string
	end          Mark
	line         draw.LineStyle
	look         *look // nil for a guide
	// failed says that runs went wrong, and blank that the curve has no mark to end at.
	failed, blank bool
}

// A legend has a panel's entries, the one that ends highest first.
type legend []entry

func (l *layout) legend(panel Panel) (entries legend) {
	for i, g := range panel.Guides {
		end := Mark{Point: g.Points[len(g.Points)-1]}
		entries = append(entries, entry{name: g.Name, remark: g.Remark, end: end, line: guideLine(i)})
	}
	for i, c := range panel.Curves {
		e := entry{
			name: c.Name, remark: c.Remark, look: new(l.looks(c, i)), failed: c.failed(), blank: len(c.Marks) == 0,
		}
		switch {
		case e.blank && l.Scatter:
			continue
		case e.blank:
			e.end.LogY = math.Inf(1)
		default:
			e.end = c.Marks[len(c.Marks)-1]
		}
		if e.failed && l.Scatter { // the remark stands above the axes
			e.remark = ""
		}
		e.line = e.look.line(e.end.Forecast)
		entries = append(entries, e)
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(b.end.LogY, a.end.LogY) })
	return entries
}

func (e entry) styles() (name, remark draw.TextStyle) {
	name = lettering(smallType, ink)
	if e.look != nil && e.look.bold {
		name.Font.Weight = font.WeightBold
	}
	if e.failed {
		return name, lettering(smallType, alarm)
	}
	return name, lettering(smallType, muted)
}

func (e entry) textWidth() vg.Length {
	name, remark := e.styles()
	if e.remark == "" {
		return name.Width(e.name)
	}
	return name.Width(e.name) + wordGap + remark.Width(e.remark)
}

func (l legend) width() (width vg.Length) {
	for _, e := range l {
		width = max(width, sampleWidth+2*wordGap+e.textWidth())
	}
	return width
}

func (l legend) height() vg.Length { return vg.Length(len(l)) * lineHeight }

// text writes an entry's name from at, and its remark up to right.
func (p pen) text(e entry, at vg.Point, right vg.Length) {
	name, remark := e.styles()
	remark.XAlign = draw.XRight
	p.FillText(name, vg.Point{X: at.X, Y: at.Y + lift}, e.name)
	p.FillText(remark, vg.Point{X: right, Y: at.Y + lift}, e.remark)
}

func (p pen) entry(e entry, at vg.Point, width vg.Length) {
	p.StrokeLine2(e.line, at.X, at.Y, at.X+sampleWidth, at.Y)
	if e.look != nil {
		e.look.mark(p.Canvas, at.Add(vg.Point{X: sampleWidth / 2}), e.end.Forecast)
	}
	p.text(e, at.Add(vg.Point{X: sampleWidth + wordGap}), at.X+width)
}

func (p pen) legendBelow(l legend) {
	for i, e := range l {
		p.entry(e, vg.Point{X: p.Min.X, Y: p.Min.Y - 2*labelRoom - (vg.Length(i)+0.5)*lineHeight}, p.Size().X)
	}
}

// legendBeside puts each entry as near as it can to the end of its line.
func (p pen) legendBeside(l legend) {
	heights := make([]vg.Length, len(l))
	lastX := math.Inf(-1)
	for i, e := range l {
		heights[i] = p.Max.Y
		if !e.blank {
			heights[i], lastX = p.place(e.end.Point).Y, max(lastX, e.end.X)
		}
	}
	separate(heights, p.Min.Y, p.Max.Y)
	for i, e := range l {
		at, end := vg.Point{X: p.Max.X + leaderRoom, Y: heights[i]}, p.place(e.end.Point)
		// A line that stops early, or is broken, is not led on, which would look like data.
		if e.end.X == lastX && !e.failed {
			p.StrokeLines(leader,
				[]vg.Point{{X: end.X + markerGap*2/3, Y: end.Y}, {X: p.Max.X, Y: end.Y}, {X: at.X - 2, Y: at.Y}})
		}
		p.entry(e, at, l.width())
	}
}

// separate moves falling heights a line apart, and keeps them from low to high.
// Those that crowd each other are spread evenly around their mean.
func separate(heights []vg.Length, low, high vg.Length) {
	wanted := slices.Clone(heights)
	var starts []int // of the crowds so far
	for end := 1; end <= len(heights); end++ {
		for starts = append(starts, end-1); ; starts = starts[:len(starts)-1] {
			start := starts[len(starts)-1]
			var sum vg.Length
			for _, y := range wanted[start:end] {
				sum += y
			}
			span := vg.Length(end-start-1) * lineHeight
			top := min(high, max(low+span, sum/vg.Length(end-start)+span/2))
			for i := start; i < end; i++ {
				heights[i] = top - vg.Length(i-start)*lineHeight
			}
			if start == 0 || heights[start-1]-top >= lineHeight {
				break
			}
		}
	}
}

// nameInPlace writes each name next to its mark.
func (p pen) nameInPlace(l legend) {
	for i, box := range p.placeNames(l) {
		at := p.place(l[i].end.Point)
		near := vg.Point{X: min(max(at.X, box.Min.X-1), box.Max.X+1), Y: (box.Min.Y + box.Max.Y) / 2}
		if way := near.Sub(at); math.Abs(float64(way.Y)) > float64(lineHeight/3) {
			p.StrokeLines(leader, []vg.Point{at.Add(way.Scale(markerGap * 2 / 3 / length(way))), near})
		}
		p.text(l[i], vg.Point{X: box.Min.X, Y: near.Y}, box.Max.X)
	}
}

// placeNames gives each entry the nearest room within the axes that covers no
// mark and no earlier name. If there is none, it is right of its mark anyway.
func (p pen) placeNames(l legend) []vg.Rectangle {
	box := func(left, middle, width, height vg.Length) vg.Rectangle {
		return vg.Rectangle{
			Min: vg.Point{X: left, Y: middle - height/2}, Max: vg.Point{X: left + width, Y: middle + height/2},
		}
	}
	var taken []vg.Rectangle
	for _, e := range l {
		at := p.place(e.end.Point)
		taken = append(taken, box(at.X-markerGap/2, at.Y, markerGap, markerGap))
	}
	free := func(r vg.Rectangle) bool {
		// Two names on one line must not read as one.
		wide := r
		wide.Min.X, wide.Max.X = r.Min.X-lineHeight, r.Max.X+lineHeight
		return p.Contains(r.Min) && p.ContainsX(r.Max.X) && r.Max.Y <= p.Max.Y+lineHeight/2 &&
			!slices.ContainsFunc(taken[:len(l)], func(mark vg.Rectangle) bool { return overlap(r, mark) }) &&
			!slices.ContainsFunc(taken[len(l):], func(name vg.Rectangle) bool { return overlap(wide, name) })
	}
	for _, e := range l {
		at, width := p.place(e.end.Point), e.textWidth()
		var choices []vg.Rectangle
		for shift := vg.Length(0); shift < p.Size().Y; shift += lineHeight / 4 {
			gap := markerGap + min(shift, lineHeight)/2
			for _, y := range []vg.Length{at.Y + shift, at.Y - shift} {
				choices = append(choices, box(at.X+gap, y, width, lineHeight-1),
					box(at.X-gap-width, y, width, lineHeight-1))
			}
		}
		taken = append(taken, choices[max(0, slices.IndexFunc(choices, free))])
	}
	return taken[len(l):]
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

func length(v vg.Point) vg.Length { return vg.Length(math.Hypot(float64(v.X), float64(v.Y))) }
