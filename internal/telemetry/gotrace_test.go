package telemetry

import (
	"io"
	"runtime/trace"
	"testing"
	"time"

	"github.com/headcount-adn/headcount/actors"
)

func TestAGoTraceEndsAtItsLimit(t *testing.T) {
	var cuts []int64
	g := &GoTrace{Out: io.Discard, Limit: 1, Cut: func(round int64) { cuts = append(cuts, round) }}
	observer := g.Observer()
	if err := observer.Start(new(actors.Round)); err != nil || !trace.IsEnabled() {
		t.Fatal("the tracer has not started:", err)
	}
	for g.sink.written.Load() == 0 {
		time.Sleep(time.Millisecond)
	}
	for round := int64(1); round <= 2; round++ {
		if err := observer.Round(&actors.Round{Tally: actors.Tally{Rounds: round}}); err != nil {
			t.Error(err)
		}
	}
	if len(cuts) != 1 || cuts[0] != 1 || trace.IsEnabled() {
		t.Errorf("cut in the rounds %v, still tracing: %t", cuts, trace.IsEnabled())
	}
	if err := g.Close(); err != nil {
		t.Error(err)
	}
}
