package cluster

import (
	"time"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

// encodeTiming gives the moments of a worker's step as times since it began.
func encodeTiming(report actors.Report, began time.Time) *wire.Timing {
	since := func(moment time.Time) int64 { return int64(max(0, moment.Sub(began))) }
	timing := &wire.Timing{
		Delivered: since(report.Delivered), FirstArrival: since(report.FirstArrival),
		LastArrival: since(report.LastArrival),
	}
	for _, s := range report.Spans {
		timing.Spans = append(timing.Spans, &wire.Span{
			Node: uint32(s.Node), Woken: since(s.Woken), Stepping: since(s.Stepping), Stepped: since(s.Stepped),
			Crashed: s.Crashed,
		})
	}
	return timing
}

// mergeTimings puts the workers' moments on the coordinator's clock. It takes
// the way there and the way back to be equally long.
func mergeTimings(report *actors.Report, holders []*member) {
	report.Spans = nil
	for i, m := range holders {
		t := m.reply.Timing
		began := m.asked.Add(max(0, m.answered.Sub(m.asked)-time.Duration(t.GetLastArrival())) / 2)
		at := func(ns int64) time.Time { return began.Add(time.Duration(ns)) }
		if delivered := at(t.GetDelivered()); i == 0 || delivered.After(report.Delivered) {
			report.Delivered = delivered
		}
		if first := at(t.GetFirstArrival()); i == 0 || first.Before(report.FirstArrival) {
			report.FirstArrival = first
		}
		if last := at(t.GetLastArrival()); i == 0 || last.After(report.LastArrival) {
			report.LastArrival = last
		}
		for _, s := range t.GetSpans() {
			report.Spans = append(report.Spans, actors.Span{
				Node: m.First + int(s.Node), Woken: at(s.Woken), Stepping: at(s.Stepping), Stepped: at(s.Stepped),
				Crashed: s.Crashed,
			})
		}
	}
}
