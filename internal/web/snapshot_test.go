package web

import (
	"encoding/json"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/display"
)

// BenchmarkFrame times the copy that holds a run of 5,000 nodes up, and the
// encoding that each viewer does beside it.
func BenchmarkFrame(b *testing.B) {
	cfg := headcount.Config{Nodes: 5000, Protocol: headcount.Adaptive, Scheduler: headcount.Pool, MaxRounds: 10}
	plan, err := cfg.Plan()
	if err != nil {
		b.Fatal(err)
	}
	p := display.For(plan)
	var taken *snapshot
	inLastRound := func(b *testing.B, act func(*headcount.Round)) {
		cfg.Observers = []headcount.Observer{{Round: func(r *headcount.Round) error {
			if r.Rounds == cfg.MaxRounds {
				taken = takeSnapshot(r, p, 0)
				for b.Loop() {
					act(r)
				}
			}
			return nil
		}}}
		if _, err := headcount.Run(b.Context(), cfg); err != nil {
			b.Fatal(err)
		}
	}
	b.Run("copy", func(b *testing.B) {
		inLastRound(b, func(r *headcount.Round) { takeSnapshot(r, p, 0) })
	})
	b.Run("encode", func(b *testing.B) {
		var data []byte
		inLastRound(b, func(*headcount.Round) { data, err = json.Marshal(frame{snapshot: taken}) })
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(len(data)), "bytes/frame")
	})
}
