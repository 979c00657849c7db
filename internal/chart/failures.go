package chart

import (
	"image/color"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// crossArm is half the width of a cross.
const crossArm vg.Length = 2.6

func (c Curve) failedAt(x float64) bool { return c.failedWithin(x, x) }

func (c Curve) failedWithin(from, to float64) bool {
	return slices.ContainsFunc(c.Failures, func(f Failure) bool { return from <= f.X && f.X <= to })
}

// stretches returns the sequences of marks that a line may join.
func (c Curve) stretches() (all [][]Mark) {
	for i, m := range c.Marks {
		switch {
		case c.failedAt(m.X):
		case i == 0 || c.failedWithin(c.Marks[i-1].X, m.X):
			all = append(all, []Mark{m})
		default:
			all[len(all)-1] = append(all[len(all)-1], m)
		}
	}
	return all
}

// failureEntry tells of a curve's failures in a scatter, where they have no X to stand at.
func (c Curve) failureEntry() entry { return entry{name: c.Name, remark: c.Remark, failed: true} }

// failureRoom returns the height of a panel's rows of failures.
func (p Panel) failureRoom() (room vg.Length) {
	for _, c := range p.Curves {
		if c.failed() {
			room = max(room, margin) + lineHeight
		}
	}
	return room
}

// failures gives each curve that has some a row, which begins with its marker.
func (p pen) failures(panel Panel) {
	y := p.Max.Y + panel.failureRoom() - lineHeight/2
	for i, c := range panel.Curves {
		if !c.failed() {
			continue
		}
		look, half := p.layout.looks(c, i), lineHeight/2-0.5
		band := vg.Rectangle{
			Min: vg.Point{X: p.Min.X - labelRoom, Y: y - half}, Max: vg.Point{X: p.Max.X + 1.5*margin, Y: y + half},
		}
		p.SetColor(alarmWash)
		p.Fill(band.Path())
		start := vg.Point{X: p.Min.X - labelRoom*2/3, Y: y}
		if p.layout.Scatter {
			p.cross(start, look.color)
			e := c.failureEntry()
			p.text(e, vg.Point{X: p.Min.X, Y: y}, p.Min.X+e.textWidth())
		} else {
			look.mark(p.Canvas, start, false)
			p.countFailures(c.Failures, y, look.color)
		}
		y -= lineHeight
	}
}

// countFailures puts a number after each cross. Crosses that leave no room for it
// are underlined together, and share the sum.
func (p pen) countFailures(failures []Failure, y vg.Length, c color.Color) {
	style := lettering(smallType, ink)
	at := func(i int) vg.Length { return p.X(p.layout.x.place(failures[i].X)) }
	first, sum := 0, 0
	for i, f := range failures {
		p.cross(vg.Point{X: at(i), Y: y}, c)
		sum += f.Runs
		label, from := strconv.Itoa(sum), at(i)+crossArm+1
		if i+1 < len(failures) && from+style.Width(label)+1 > at(i+1)-crossArm {
			continue
		}
		p.FillText(style, vg.Point{X: from, Y: y + lift}, label)
		if under := y - crossArm - 2; first < i {
			p.StrokeLine2(draw.LineStyle{Color: c, Width: 0.6}, at(first)-crossArm, under,
				from+style.Width(label), under)
		}
		first, sum = i+1, 0
	}
}

func (p pen) cross(at vg.Point, c color.Color) {
	style := draw.LineStyle{Color: c, Width: 1.3}
	p.StrokeLine2(style, at.X-crossArm, at.Y-crossArm, at.X+crossArm, at.Y+crossArm)
	p.StrokeLine2(style, at.X-crossArm, at.Y+crossArm, at.X+crossArm, at.Y-crossArm)
}
