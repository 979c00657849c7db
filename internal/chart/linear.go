package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"
)

// A linearScale has even steps.
type linearScale struct {
	low, high float64
	// whole says that the values are whole numbers, so the ticks are too.
	whole bool
}

func linearScaleOf(values []float64) linearScale {
	s := linearScale{math.Inf(1), math.Inf(-1), true}
	for _, v := range values {
		s.low, s.high = min(s.low, v), max(s.high, v)
		s.whole = s.whole && v == math.Floor(v)
	}
	room := 0.04*s.high - 0.04*s.low
	if room == 0 {
		room = max(1, math.Abs(s.low)/10)
	}
	s.low, s.high = s.low-room, s.high+room
	return s
}

func (s linearScale) place(v float64) float64 { return (v - s.low) / (s.high - s.low) }

func (s linearScale) ticks() (ticks []tick) {
	step := roundUp((s.high - s.low) / mostLabels)
	if s.whole {
		step = max(step, 1)
	}
	for i := range mostLabels + 1 {
		v := (math.Ceil(s.low/step) + float64(i)) * step
		if v <= s.high {
			// Twelve digits hide the error of a product such as 3 · 0.1.
			ticks = append(ticks, tick{s.place(v), strconv.FormatFloat(v, 'g', 12, 64)})
		}
	}
	return ticks
}

// A linearY is a linear scale from zero, for values that are given as logarithms.
type linearY struct{ scale linearScale }

func (f Figure) linearY() linearY {
	top := 0.0
	for _, p := range f.points() {
		top = max(top, p.LogY)
	}
	for _, m := range f.marks() {
		top = max(top, m.LogHigh)
	}
	return linearY{linearScale{0, 1.04 * math.Pow(10, top), top > 0}}
}

func (y linearY) place(logY float64) float64 { return y.scale.place(math.Pow(10, logY)) }
func (y linearY) ticks(vg.Length) []tick     { return y.scale.ticks() }
func (linearY) compressedFrom() float64      { return 1 }
