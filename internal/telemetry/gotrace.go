package telemetry

import (
	"context"
	"io"
	"runtime/trace"
	"strconv"
	"sync/atomic"

	"github.com/headcount-adn/headcount/actors"
)

// A GoTrace runs the Go runtime's tracer from the first round on. The regions
// in the trace are the actors' own.
type GoTrace struct {
	Out io.Writer
	// Limit is the size after which the trace ends, with the round under way.
	Limit int64
	// Sample has the nodes whose steps get a region.
	Sample []int
	// Cut is told the last round of a trace that has reached its limit.
	Cut func(round int64)

	tracing bool
	sink    sink
}

// A sink keeps count of the bytes and the errors, which the tracer does not.
type sink struct {
	out     io.Writer
	written atomic.Int64
	err     atomic.Pointer[error]
}

func (s *sink) Write(data []byte) (int, error) {
	n, err := s.out.Write(data)
	s.written.Add(int64(n))
	if err != nil {
		s.err.CompareAndSwap(nil, new(err))
	}
	return n, err
}

// Observer returns what starts the trace, and logs the end of each round in it.
func (g *GoTrace) Observer() actors.Observer {
	start := func(*actors.Round) error {
		g.sink.out = g.Out
		err := trace.Start(&g.sink)
		g.tracing = err == nil
		return err
	}
	return actors.Observer{Start: start, Round: g.round, Sample: g.Sample}
}

func (g *GoTrace) round(r *actors.Round) error {
	if !g.tracing {
		return nil
	}
	trace.Log(context.Background(), "round", strconv.FormatInt(r.Rounds, 10))
	switch {
	case g.sink.err.Load() != nil:
		g.stop()
	case g.sink.written.Load() >= g.Limit:
		g.stop()
		g.Cut(r.Rounds)
	}
	return nil
}

func (g *GoTrace) stop() {
	if g.tracing {
		g.tracing = false
		trace.Stop()
	}
}

// Close ends the trace, and returns the first error in writing it.
func (g *GoTrace) Close() error {
	g.stop()
	if err := g.sink.err.Load(); err != nil {
		return *err
	}
	return nil
}
