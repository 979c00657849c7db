package chart

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
)

// A tick is a place on an axis, from 0 to 1. One without a label is minor.
type tick struct {
	at    float64
	label string
}

// mostLabels fit along an x axis.
const mostLabels = 7

// An xAxis gives each X its place.
type xAxis interface {
	place(x float64) float64
	ticks() []tick
}

// A yAxis gives each LogY its place.
type yAxis interface {
	place(logY float64) float64
	ticks(height vg.Length) []tick
	// compressedFrom is the place above which the scale is compressed, or 1.
	compressedFrom() float64
}

// An xScale is logarithmic.
type xScale struct{ low, high float64 }

func (f Figure) xScale() xAxis {
	var xs []float64
	for _, p := range f.points() {
		xs = append(xs, p.X)
	}
	for _, c := range f.curves() {
		for _, failure := range c.Failures {
			if !f.Scatter || len(xs) == 0 {
				xs = append(xs, failure.X)
			}
		}
	}
	if f.LinearX {
		return linearScaleOf(xs)
	}
	s := xScale{slices.Min(xs), slices.Max(xs)}
	if f.Scatter { // the names go on the right
		return xScale{s.low / max(math.Pow(s.high/s.low, 0.06), 1.5), s.high * max(math.Pow(s.high/s.low, 0.3), 1.5)}
	}
	room := max(math.Pow(s.high/s.low, 0.03), 1.03)
	return xScale{s.low / room, s.high * room}
}

// points returns those of the curves and of the guides.
func (f Figure) points() (all []Point) {
	for _, m := range f.marks() {
		all = append(all, m.Point)
	}
	for _, panel := range f.Panels {
		for _, guide := range panel.Guides {
			all = append(all, guide.Points...)
		}
	}
	return all
}

func (s xScale) place(x float64) float64 { return math.Log(x/s.low) / math.Log(s.high/s.low) }

// ticks marks powers of two, with the halfway sizes if there is room, or even
// steps over a range too narrow for that.
func (s xScale) ticks() (ticks []tick) {
	ratio := s.high / s.low
	next := func(v float64) float64 { return v * math.Exp2(math.Ceil(math.Log2(ratio)/mostLabels)) }
	first := math.Exp2(math.Ceil(math.Log2(s.low)))
	even := ratio < 4 || s.high < 2*mostLabels
	if even {
		step := 1.0
		for i := 0; (s.high-s.low)/step > mostLabels; i++ {
			step *= []float64{2, 2.5, 2}[i%3]
		}
		first, next = math.Ceil(s.low/step)*step, func(v float64) float64 { return v + step }
	}
	mark := func(v float64) {
		if s.low <= v && v <= s.high && v == math.Floor(v) {
			ticks = append(ticks, tick{s.place(v), strconv.FormatFloat(v, 'f', 0, 64)})
		}
	}
	for v := first; v <= s.high; v = next(v) {
		mark(v)
		if !even && ratio < 20 {
			mark(1.5 * v)
		}
	}
	return ticks
}

const (
	// A y axis is not compressed for up to this many powers of ten.
	plainDecades = 12
	// compressedShare is the part of the height that lies above the knee.
	compressedShare = 0.4
)

// A yScale is logarithmic from 10^low to 10^knee, where all that was measured
// lies. From there to 10^high it goes by the logarithm of the exponent, since an
// exponential forecast would otherwise press the measurements flat.
type yScale struct{ low, knee, high float64 }

func (f Figure) yScale() yAxis {
	switch {
	case f.LinearY:
		return f.linearY()
	case len(f.points()) == 0: // every run went wrong
		return yScale{0, 1, 1}
	}
	s := yScale{math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for _, p := range f.points() {
		s.low, s.high = min(s.low, p.LogY), max(s.high, p.LogY)
	}
	for _, m := range f.marks() {
		if !m.Forecast {
			s.low, s.knee = min(s.low, m.LogLow), max(s.knee, m.LogHigh)
		}
	}
	s.low = math.Floor(min(s.low, plainDecades))
	s.high = math.Ceil(max(s.high, s.knee, s.low+1))
	s.knee = math.Ceil(max(s.knee, s.low+4))
	if s.high <= max(s.low+plainDecades, 2*s.knee) {
		return yScale{s.low, s.high, s.high}
	}
	return yScale{s.low, s.knee, roundUp(s.high)}
}

// roundUp returns the first of 1, 2, 5, 10, 20, … that is at least v.
func roundUp(v float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(v)))
	for _, digit := range []float64{1, 2, 5} {
		if digit*power >= v {
			return digit * power
		}
	}
	return 10 * power
}

func (s yScale) compressed() bool { return s.knee < s.high }

func (s yScale) compressedFrom() float64 { return s.place(s.knee) }

func (s yScale) place(logY float64) float64 {
	plain := (logY - s.low) / (s.knee - s.low)
	switch {
	case !s.compressed():
		return plain
	case logY <= s.knee:
		return plain * (1 - compressedShare)
	}
	return 1 - compressedShare*math.Log(s.high/logY)/math.Log(s.high/s.knee)
}

// ticks marks powers of ten, and the digits between, as far as an axis of this
// height has room.
func (s yScale) ticks(height vg.Length) (ticks []tick) {
	gap := float64(1.4 * lineHeight / height)
	decade := s.place(s.low + 1)
	for power := s.low; power <= s.knee; power++ {
		t := tick{at: s.place(power)}
		if math.Mod(s.knee-power, math.Ceil(gap/decade)) == 0 {
			t.label = powerOfTen(power)
		}
		ticks = append(ticks, t)
		for digit := 2.0; digit < 10 && power < s.knee && decade > 2*gap; digit++ {
			ticks = append(ticks, tick{at: s.place(power + math.Log10(digit))})
		}
	}
	if !s.compressed() {
		return ticks
	}
	last := s.place(s.knee)
	for power := roundUp(s.knee + 1); power < s.high; power = roundUp(power * 1.5) {
		// Where there is no room for 2 and 5, the exponents that start with 1 are kept.
		digit, _ := split(math.Log10(power))
		round := digit == 1 || s.place(2*power)-s.place(power) > gap
		if at := s.place(power); round && at-last > gap && 1-at > gap {
			ticks, last = append(ticks, tick{at, powerOfTen(power)}), at
		}
	}
	return append(ticks, tick{1, powerOfTen(s.high)})
}

func powerOfTen(power float64) string {
	if power < 1e6 {
		return fmt.Sprintf("10^{%.0f}", power)
	}
	digits, exponent := split(math.Log10(power))
	return fmt.Sprintf("10^{%ge%.0f}", digits, exponent)
}

// split returns the number with this logarithm as two digits and a power of ten.
func split(log10 float64) (digits, power float64) {
	power = math.Floor(log10)
	digits = math.Round(math.Pow(10, log10-power)*10) / 10
	if digits == 10 {
		return 1, power + 1
	}
	return digits, power
}

// Scientific returns the number with this logarithm, to two digits, for a label.
func Scientific(log10 float64) string {
	digits, power := split(log10)
	if power >= 100 { // the digits no longer matter
		return powerOfTen(math.Round(log10))
	}
	return fmt.Sprintf("%.1f×%s", digits, powerOfTen(power))
}
