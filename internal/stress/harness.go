package stress

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"

	"github.com/headcount-adn/headcount"
)

// A Step is a rung that is still to be measured.
type Step struct {
	headcount.Settings
	// Timeline and GoTrace must be set if the ladder's Config has them.
	Timeline, GoTrace io.Writer
}

// A Harness climbs a ladder.
type Harness struct {
	// Args are those with which this program comes to call [Serve].
	Args []string
	// Stderr receives the logs of the rungs.
	Stderr io.Writer
	// Metrics, if set, is the address that each rung in turn serves. Listening
	// is told once what it came to be.
	Metrics   string
	Listening func(address string)
	// Progress is told the rounds that a step has finished, beginning with 0.
	Progress func(step int, rounds int64)

	bound string
}

// Climb measures the steps in order, until one does not end well or ctx ends.
// Its error is why the first could not begin.
func (h *Harness) Climb(ctx context.Context, steps []Step) (Report, error) {
	report := newReport()
	for i, step := range steps {
		rung, err := h.run(ctx, i, step)
		var refused refusal
		switch {
		case err == nil:
		case ctx.Err() != nil:
			// Ctrl-C reaches the rung's process too, perhaps before it can take it.
			rung.Outcome = headcount.Interrupted
		case i == 0 && errors.As(err, &refused):
			return Report{}, err
		default:
			rung.Settings, rung.Outcome, rung.Explanation = step.Settings, headcount.Failed, err.Error()
		}
		report.add(rung)
		if report.Outcome != Completed {
			break
		}
	}
	return report, nil
}

// A refusal is why a rung's process would not begin its run.
type refusal string

func (r refusal) Error() string { return string(r) }

func (h *Harness) run(ctx context.Context, index int, step Step) (Rung, error) {
	program, err := os.Executable()
	if err != nil {
		return Rung{}, fmt.Errorf("cannot find this program, to start it again: %w", err)
	}
	process := exec.CommandContext(ctx, program, h.Args...)
	process.Env, process.Stderr = append(os.Environ(), rungVariable+"=1"), h.Stderr
	in, inErr := process.StdinPipe()
	out, outErr := process.StdoutPipe()
	if err := cmp.Or(inErr, outErr); err != nil {
		return Rung{}, err
	}
	process.Cancel = in.Close
	if err := process.Start(); err != nil {
		return Rung{}, fmt.Errorf("cannot start a process: %w", err)
	}
	// If this fails the process has ended, and Wait tells how.
	_ = json.NewEncoder(in).Encode(job{step.Nodes, step.Scheduler, cmp.Or(h.bound, h.Metrics)})

	rung, err := h.follow(json.NewDecoder(out), in, index, step)
	_ = in.Close()
	_, _ = io.Copy(io.Discard, out)
	exit := process.Wait()
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = fmt.Errorf("its process ended with no result (%w); if memory ran out, use fewer nodes", cmp.Or(exit, err))
	}
	return rung, err
}

// follow acts on a rung's updates, up to the last. If a file cannot be written it
// interrupts the rung, which fails but keeps its figures.
func (h *Harness) follow(updates *json.Decoder, input io.Closer, index int, step Step) (Rung, error) {
	var unwritten error
	write := func(what string, file io.Writer, data []byte) {
		if unwritten != nil {
			return
		}
		if _, err := file.Write(data); err != nil {
			unwritten = fmt.Errorf("cannot write the %s: %w; make room for it, or name another file", what, err)
			_ = input.Close()
		}
	}
	for {
		var u update
		switch err := updates.Decode(&u); {
		case err != nil:
			return Rung{}, err
		case u.Refusal != "":
			return Rung{}, refusal(u.Refusal)
		case u.Rung != nil:
			if unwritten != nil {
				u.Rung.Outcome, u.Rung.Explanation = headcount.Failed, unwritten.Error()
			}
			return *u.Rung, nil
		case u.Timeline != nil:
			write("timeline", step.Timeline, u.Timeline)
		case u.GoTrace != nil:
			write("Go trace", step.GoTrace, u.GoTrace)
		case u.Listening == "":
			h.Progress(index, u.Rounds)
		case h.bound == "":
			h.bound = u.Listening
			h.Listening(h.bound)
		}
	}
}
