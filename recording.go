package headcount

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/recording"
)

// A Recording is what a run wrote to [Config.Record], ready for [Replay].
type Recording struct {
	// Protocol is the one that was recorded.
	Protocol string `json:"protocol"`
	// Rounds is the number of whole rounds that can be read.
	Rounds int64 `json:"rounds"`
	// Outcome, Explanation, Count and Digest are those of the recorded [Result].
	// They are zero if the recording is truncated or damaged.
	Outcome     Outcome `json:"outcome,omitempty"`
	Explanation string  `json:"explanation,omitempty"`
	Count       int     `json:"count,omitempty"`
	Digest      string  `json:"digest,omitempty"`
	// Truncated says that the file ends early, as after a kill or a full disk.
	Truncated bool `json:"truncated"`
	// Damage says what is wrong with the file after those rounds, if anything.
	// A replay must then stop short of it, with MaxRounds.
	Damage string `json:"damage,omitempty"`

	file   io.ReaderAt
	header recording.Header
	end    recording.End
	source source
}

// OpenRecording reads a recording through, in constant memory, to learn how far
// it is sound. file must stay open for as long as the recording is replayed.
// An [os.File] or a [bytes.Reader] will do.
func OpenRecording(ctx context.Context, file io.ReaderAt) (*Recording, error) {
	rec, name := &Recording{file: file}, "the file"
	if named, ok := file.(interface{ Name() string }); ok {
		name, rec.source.command = named.Name(), []string{"replay", named.Name()}
	}
	switch err := rec.scan(ctx); {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case rec.Rounds == 0 && (errors.Is(err, recording.ErrCutShort) || errors.Is(err, recording.ErrDamaged)):
		return nil, fmt.Errorf("%s has no whole round, since it is %w; record the run again", name, err)
	case errors.Is(err, recording.ErrCutShort):
		rec.Truncated = true
	case errors.Is(err, recording.ErrDamaged):
		rec.Damage = fmt.Sprintf("%s is %v", name, err)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, err)
	case rec.Rounds == 0:
		return nil, fmt.Errorf("%s has no round, since its run ended as %s before the first; record the run again", name, rec.Outcome)
	}
	if err := rec.describeSource(); err != nil {
		return nil, fmt.Errorf("%s has settings that this headcount cannot run (%s); use the version that wrote it", name, err.Error())
	}
	return rec, nil
}

// read starts a pass over the file. Passes do not disturb each other.
func (rec *Recording) read() (*recording.Reader, error) {
	return recording.NewReader(io.NewSectionReader(rec.file, 0, math.MaxInt64))
}

func (rec *Recording) scan(ctx context.Context) error {
	reader, err := rec.read()
	if err != nil {
		return err
	}
	var links, graphs int64
	countLink := func(_, _ int) { links++ }
	for err == nil && ctx.Err() == nil {
		var round recording.Round
		if round, err = reader.Next(countLink); round.Rewired {
			graphs++
		}
	}
	rec.header, rec.Protocol, rec.Rounds = reader.Header, reader.Header.Protocol, reader.Rounds
	rec.source.links = int(links / max(graphs, 1))
	if end := reader.End; end != nil {
		rec.end = *end
		rec.Outcome, rec.Explanation, rec.Count, rec.Digest = Outcome(end.Outcome), end.Explanation, end.Count, end.Digest
		return nil
	}
	return err
}

// describeSource completes the source, and checks that the header is that of a
// run, so that a replay never blames a flag for the file.
func (rec *Recording) describeSource() error {
	h, s := rec.header, &rec.source
	s.name, s.nodes, s.delta, s.leastDelta, s.disconnected, s.pinned = h.Adversary, h.Nodes, h.Delta, h.Delta, h.Disconnected, true
	s.open = func() (adversary.Adversary, error) { return &playback{recording: rec}, nil }
	if h.Disconnected {
		s.notes = []string{"the recorded links are not connected in every round, so this run is outside the model"}
	}
	if h.Network != nil {
		if err := json.Unmarshal(h.Network, &s.network); err != nil {
			return err
		}
	}
	plan, err := rec.configure(Config{}).Plan()
	if err == nil && !rec.isOf(plan) {
		return errors.New("the protocol is not given in full")
	}
	return err
}

// playback is the adversary of a replay. It hands out the recorded graphs in
// order, and starts over when they run out. That also answers a request for a
// round beyond the last.
type playback struct {
	recording *Recording
	reader    *recording.Reader
}

// Oblivious implements [adversary.Oblivious]: the links are long since picked.
func (*playback) Oblivious() {}

// Pick implements [adversary.Adversary].
func (p *playback) Pick(_ adversary.Round, g *adversary.Graph) (err error) {
	// The first round always has links, so this ends.
	for round := (recording.Round{}); !round.Rewired && err == nil; {
		if p.reader == nil || p.reader.Rounds == p.recording.Rounds {
			p.reader, err = p.recording.read()
		}
		if err == nil {
			round, err = p.reader.Next(g.Link)
		}
	}
	return cannotReread(err)
}

func cannotReread(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the recording has changed since it was opened: %w", err)
}
