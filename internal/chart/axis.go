package chart

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// Guides and forecasts stretch the y axis to this many powers of ten at most,
// since an exponential one would press all that was measured flat.
const stretchTo = 12

// An extent is the range of an axis.
type extent struct{ min, max float64 }

func emptyExtent() extent { return extent{math.Inf(1), 0} }

func (e *extent) cover(v float64) { e.min, e.max = min(e.min, v), max(e.max, v) }

// axes returns the ranges that all panels share. That of y is whole powers of ten.
func (f Figure) axes() (x, y extent) {
	x, y = emptyExtent(), emptyExtent()
	drawn := emptyExtent()
	coverLine := func(points []XY) {
		for _, p := range points {
			x.cover(p.X)
			drawn.cover(p.Y)
		}
	}
	for _, panel := range f.Panels {
		for _, curve := range panel.Curves {
			for _, p := range curve.Points {
				x.cover(p.X)
				y.cover(p.Low)
				y.cover(p.High)
			}
			coverLine(curve.Forecast)
		}
		for _, guide := range panel.Guides {
			coverLine(guide.Points)
		}
	}
	low := math.Floor(math.Log10(min(y.min, drawn.min)))
	high := math.Ceil(max(math.Log10(y.max), min(math.Log10(drawn.max), low+stretchTo), low+1))
	room := max(math.Pow(x.max/x.min, 0.03), 1.03)
	return extent{x.min / room, x.max * room}, extent{math.Pow(10, low), math.Pow(10, high)}
}

// sizeTicks marks powers of two, with the halfway sizes if there is room, or
// even steps over a range too narrow for that.
func sizeTicks(low, high float64) (ticks []plot.Tick) {
	const mostLabels = 7
	next := func(v float64) float64 { return v * math.Exp2(math.Ceil(math.Log2(high/low)/mostLabels)) }
	first := math.Exp2(math.Ceil(math.Log2(low)))
	if high/low < 4 {
		step := 1.0
		for i := 0; (high-low)/step > mostLabels; i++ {
			step *= []float64{2, 2.5, 2}[i%3]
		}
		first, next = math.Ceil(low/step)*step, func(v float64) float64 { return v + step }
	}
	mark := func(v float64) {
		if low <= v && v <= high && v == math.Floor(v) {
			ticks = append(ticks, plot.Tick{Value: v, Label: strconv.FormatFloat(v, 'f', 0, 64)})
		}
	}
	for v := first; v <= high; v = next(v) {
		if mark(v); high/low >= 4 && high/low < 20 {
			mark(1.5 * v)
		}
	}
	return ticks
}

// decadeTicks marks powers of ten, and the digits between if there is room.
func decadeTicks(low, high float64) (ticks []plot.Tick) {
	first, last := int(math.Round(math.Log10(low))), int(math.Round(math.Log10(high)))
	for power := first; power <= last; power++ {
		tick := plot.Tick{Value: math.Pow(10, float64(power))}
		if last-first <= 8 || (power-first)%2 == 0 {
			tick.Label = powerOfTen(power)
		}
		ticks = append(ticks, tick)
		for digit := 2.0; digit < 10 && power < last && last-first <= 6; digit++ {
			ticks = append(ticks, plot.Tick{Value: digit * tick.Value})
		}
	}
	return ticks
}

func powerOfTen(power int) string { return fmt.Sprintf("10^{%d}", power) }

// Scientific returns the number with this logarithm, to one digit, for a label.
func Scientific(log10 float64) string {
	power := math.Floor(log10)
	digit := math.Round(math.Pow(10, log10-power))
	if digit == 10 {
		digit, power = 1, power+1
	}
	return fmt.Sprintf("%.0f×%s", digit, powerOfTen(int(power)))
}
