package stress

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/telemetry"
)

// rungVariable is set in the environment of a rung's process.
const rungVariable = "HEADCOUNT_STRESS_RUNG"

// A job is all that a rung's process reads. The end of its input interrupts it,
// which works on every system, and also when the harness has been killed.
type job struct {
	Nodes     int
	Scheduler string
	// Metrics is the address to listen on, if any.
	Metrics string
}

// An update is a line that a rung's process writes. It has at most one field
// set; an empty one says that the run is starting.
type update struct {
	Listening string `json:",omitempty"`
	Rounds    int64  `json:",omitempty"`
	// The harness owns the files, so that it can refuse a ladder before any is written.
	Timeline []byte `json:",omitempty"`
	GoTrace  []byte `json:",omitempty"`
	// One of these two comes last.
	Refusal string `json:",omitempty"`
	Rung    *Rung  `json:",omitempty"`
}

// InRung reports whether a [Harness] started this process.
func InRung() bool { return os.Getenv(rungVariable) != "" }

// Serve measures the rung that the harness asks for. cfg is [Ladder.Config].
// Any writer in its Watch only stands for the one that the harness has.
func Serve(ctx context.Context, cfg headcount.Config, in io.Reader, out io.Writer) error {
	var j job
	if err := json.NewDecoder(in).Decode(&j); err != nil {
		return fmt.Errorf("%s is set, but no rung is asked for (%w); unset it", rungVariable, err)
	}
	ctx, interrupt := context.WithCancel(ctx)
	defer interrupt()
	go func() {
		_, _ = io.Copy(io.Discard, in)
		interrupt()
	}()

	s := &sender{encoder: json.NewEncoder(out)}
	rung, err := s.run(ctx, cfg, j)
	if err != nil {
		return s.send(update{Refusal: err.Error()})
	}
	return s.send(update{Rung: &rung})
}

// A sender is shared by the observers and the runtime's tracer.
type sender struct {
	mu      sync.Mutex
	encoder *json.Encoder
}

func (s *sender) send(u update) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.encoder.Encode(u)
}

func (s *sender) run(ctx context.Context, cfg headcount.Config, j job) (Rung, error) {
	cfg.Nodes, cfg.Scheduler = j.Nodes, j.Scheduler
	if cfg.Watch.Timeline != nil {
		cfg.Watch.Timeline = relay(func(data []byte) error { return s.send(update{Timeline: data}) })
	}
	if cfg.Watch.GoTrace != nil {
		cfg.Watch.GoTrace = relay(func(data []byte) error { return s.send(update{GoTrace: data}) })
	}
	// If a send fails the harness has gone, and so has the input.
	if j.Metrics != "" {
		listener, err := telemetry.Listen(j.Metrics)
		if err != nil {
			return Rung{}, fmt.Errorf("--metrics %w", err)
		}
		cfg.Watch.Metrics = listener
		_ = s.send(update{Listening: listener.Addr().String()})
	}
	return measure(ctx, cfg, func(rounds int64) { _ = s.send(update{Rounds: rounds}) })
}

// A relay is a writer that passes on what it is given.
type relay func([]byte) error

func (r relay) Write(data []byte) (int, error) {
	if err := r(data); err != nil {
		return 0, err
	}
	return len(data), nil
}
