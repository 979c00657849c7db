package sweep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A Spread describes a figure over the seeds.
type Spread struct {
	Min    float64 `json:"min"`
	Q1     float64 `json:"q1"`
	Median float64 `json:"median"`
	Q3     float64 `json:"q3"`
	Max    float64 `json:"max"`
}

// spreadOf interpolates between ranks, as R, NumPy and spreadsheets do by
// default. Neither kind of gonum's stat.Quantile gives the usual median.
func spreadOf(values []float64) Spread {
	if len(values) == 0 {
		return Spread{}
	}
	slices.Sort(values)
	quantile := func(p float64) float64 {
		rank := p * float64(len(values)-1)
		low, high := values[int(rank)], values[int(math.Ceil(rank))]
		return low + (high-low)*(rank-math.Floor(rank))
	}
	return Spread{quantile(0), quantile(0.25), quantile(0.5), quantile(0.75), quantile(1)}
}

// A Fit is the power law, Factor · n^Exponent, that is closest to the medians by
// least squares on log axes.
type Fit struct {
	Exponent float64 `json:"exponent"`
	Factor   float64 `json:"factor"`
	R2       float64 `json:"r2"`
	// Sizes is the number of medians. With fewer than two there is no fit.
	Sizes int `json:"sizes"`
	// UpTo is the largest of those sizes.
	UpTo int `json:"up_to"`
}

// fitOf stops below the first size at which a run went wrong. It leaves out a lone
// node, which has no protocol to follow, and a size whose slowest runs were skipped.
func fitOf(points []Point, figure func(Point) Spread) Fit {
	var x, y []float64
	var largest int
	for _, p := range points {
		if p.Failures.Runs() > 0 {
			break
		}
		if median := figure(p).Median; median > 0 && p.Nodes > 1 && p.Skipped == "" {
			largest = p.Nodes
			x, y = append(x, math.Log(float64(p.Nodes))), append(y, math.Log(median))
		}
	}
	switch {
	case len(x) < 2:
		return Fit{}
	case slices.Min(y) == slices.Max(y):
		return Fit{Factor: math.Exp(y[0]), R2: 1, Sizes: len(x), UpTo: largest}
	}
	intercept, slope := stat.LinearRegression(x, y, nil, false)
	return Fit{slope, math.Exp(intercept), stat.RSquared(x, y, nil, intercept, slope), len(x), largest}
}
