package recording

import (
	"errors"
	"fmt"
	"io"

	"github.com/headcount-adn/headcount/actors"
)

// ErrUnwritten is wrapped by the errors of a [Recorder].
var ErrUnwritten = errors.New("the recording is cut short")

// A Recorder writes a run to Out. It writes nothing until the nodes have started,
// so a run that cannot begin leaves no recording.
type Recorder struct {
	Out    io.Writer
	Header Header

	writer *Writer
	// last is the last round recorded. The run can be a round ahead, if another
	// observer panicked.
	last actors.Tally
}

// Observer returns what the run must be given.
func (rec *Recorder) Observer() actors.Observer {
	start := func(*actors.Round) (err error) {
		rec.writer, err = NewWriter(rec.Out, rec.Header)
		return cannotRecord(err)
	}
	round := func(r *actors.Round) error {
		rec.last = r.Tally
		return cannotRecord(rec.writer.Round(recordOf(r), r.Graph.Links()))
	}
	return actors.Observer{Start: start, Round: round}
}

// Finish ends the recording. It fills in the rounds and the digest.
func (rec *Recorder) Finish(end End) error {
	if rec.writer == nil {
		return nil
	}
	end.Rounds, end.Digest = rec.last.Rounds, Hex(rec.last.Digest)
	return cannotRecord(rec.writer.End(end))
}

// Hex spells a digest as recordings and results do.
func Hex(digest uint64) string { return fmt.Sprintf("%016x", digest) }

func recordOf(r *actors.Round) Round {
	return Round{Rewired: r.Rewired, Verdict: r.Verdict, Check: uint32(r.Digest)}
}

func cannotRecord(err error) error {
	if err == nil {
		return nil
	}
	if errors.Is(err, errTooLarge) {
		return fmt.Errorf("%w: %w; use fewer or shorter inputs, or do not record", ErrUnwritten, err)
	}
	return fmt.Errorf("%w: %w; make room for it, or record elsewhere", ErrUnwritten, err)
}
