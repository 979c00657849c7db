package stress

import (
	"cmp"
	"slices"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/chart"
)

// Under returns the rungs of one scheduler that have a speed, smallest first.
func (r Report) Under(scheduler string) []Rung {
	rungs := slices.DeleteFunc(slices.Clone(r.Rungs), func(rung Rung) bool {
		return rung.Scheduler != scheduler || rung.NodeRoundsPerSecond == 0
	})
	slices.SortFunc(rungs, func(a, b Rung) int { return cmp.Compare(a.Nodes, b.Nodes) })
	return rungs
}

// Speed returns the plot of throughput against n. It has no panel if no rung
// has that figure.
func (r Report) Speed(caption []string) chart.Figure {
	return r.figure("node-rounds a second", caption,
		series{"", func(rung Rung) float64 { return rung.NodeRoundsPerSecond }})
}

// Latency is as [Report.Speed], for the time of a round.
func (r Report) Latency(caption []string) chart.Figure {
	const nanoseconds = 1e3 // in a microsecond
	return r.figure("microseconds for a round", caption,
		series{", median", func(rung Rung) float64 { return float64(rung.Latency.P50) / nanoseconds }},
		series{", 99th percentile", func(rung Rung) float64 { return float64(rung.Latency.P99) / nanoseconds }})
}

// A series is a curve for each scheduler.
type series struct {
	suffix string
	of     func(Rung) float64
}

func (r Report) figure(label string, caption []string, all ...series) chart.Figure {
	var curves []chart.Curve
	for _, s := range all {
		for _, scheduler := range headcount.Schedulers() {
			curve := chart.Curve{Name: scheduler + s.suffix}
			for _, rung := range r.Under(scheduler) {
				if y := s.of(rung); y > 0 {
					curve.Marks = append(curve.Marks, chart.At(float64(rung.Nodes), y))
				}
			}
			if len(curve.Marks) > 0 {
				curves = append(curves, curve)
			}
		}
	}
	if len(curves) == 0 {
		return chart.Figure{}
	}
	return chart.Figure{XLabel: "nodes", YLabel: label, Caption: caption, Panels: []chart.Panel{{Curves: curves}}}
}
