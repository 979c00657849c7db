package recording

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/protocol"
)

// A File is a recording that has been read through once. Any number of further
// passes may be made over it at a time.
type File struct {
	Header Header
	// Rounds is the number of whole rounds that can be read, and Links about how
	// many links one of them has.
	Rounds int64
	Links  int
	// End is zero unless the file is whole. Flaw then wraps [ErrCutShort] or
	// [ErrDamaged].
	End  End
	Flaw error

	data   io.ReaderAt
	inputs []string // those of the header, node by node
}

// Open reads a recording through, in constant memory, to learn how far it is
// sound. Its errors are those that are no flaw: another format, a failed read,
// or the end of ctx.
func Open(ctx context.Context, data io.ReaderAt) (*File, error) {
	f := &File{data: data}
	f.Flaw = f.scan(ctx)
	if f.Flaw != nil && !errors.Is(f.Flaw, ErrCutShort) && !errors.Is(f.Flaw, ErrDamaged) {
		return nil, f.Flaw
	}
	return f, nil
}

func (f *File) read() (*Reader, error) {
	return NewReader(io.NewSectionReader(f.data, 0, math.MaxInt64))
}

func (f *File) scan(ctx context.Context) error {
	reader, err := f.read()
	if err != nil {
		return err
	}
	var total, graphs int64
	countLink := func(_, _ int) { total++ }
	for err == nil {
		var round Round
		round, err = reader.Next(countLink)
		if round.Rewired {
			graphs++
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	f.Header, f.Rounds, f.Links = reader.Header, reader.Rounds, int(total/max(graphs, 1))
	f.inputs = f.Header.Inputs.expand()
	if reader.End == nil {
		return err
	}
	f.End = *reader.End
	return nil
}

// Loop returns a function that reads the next round, as [Reader.Next] does, and
// starts over after the last that is whole.
func (f *File) Loop() func(link func(u, v int)) (Round, error) {
	var reader *Reader
	return func(link func(u, v int)) (round Round, err error) {
		if reader == nil || reader.Rounds == f.Rounds {
			reader, err = f.read()
		}
		if err == nil {
			round, err = reader.Next(link)
		}
		if err != nil {
			return round, fmt.Errorf("the recording has changed since it was opened: %w", err)
		}
		return round, nil
	}
}

// Source returns the recorded links. command has the words that name the file.
func (f *File) Source(command []string) *links.Source {
	h := f.Header
	known, _ := adversary.Lookup(h.Adversary)
	s := &links.Source{
		Name: h.Adversary, Nodes: h.Nodes, Delta: h.Delta, LeastDelta: h.Delta, Open: f.Play, Command: command,
		Pinned: true, Fixed: true, Links: f.Links, Shape: known.Shape, Mixes: known.Mixes, Disconnected: h.Disconnected,
		Directed: h.Directed, Parallel: h.Parallel, Inputs: f.inputs,
	}
	s.Params, _ = protocol.NewParams(known.Params, h.AdversaryParams) // they are only shown
	return s
}

// Play returns the adversary of a replay. It hands out the recorded graphs in
// order, and starts over when they run out.
func (f *File) Play() adversary.Adversary { return playback(f.Loop()) }

type playback func(link func(u, v int)) (Round, error)

// Oblivious implements [adversary.Oblivious]: the links are long since picked.
func (playback) Oblivious() {}

// Pick implements [adversary.Adversary].
func (next playback) Pick(_ adversary.Round, g *adversary.Graph) error {
	// The first round always has links, so this ends.
	for {
		if round, err := next(g.Link); round.Rewired || err != nil {
			return err
		}
	}
}
