package headcount

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/recording"
	"github.com/headcount-adn/headcount/protocol"
)

// A Recording is what a run wrote to [Config.Record], ready for [Replay].
type Recording struct {
	// Protocol is the one that was recorded.
	Protocol string `json:"protocol"`
	// Script is set if that is a script. OpenRecording executes none of it, but
	// [Replay] and [Recording.Plan] do, unless they are given another protocol.
	Script *Script `json:"-"`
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

	name    string
	file    *recording.File
	source  *links.Source
	network *NetworkSummary
	taus    []protocol.Tau // see [recording.File.Taus]
}

// OpenRecording reads a recording through, in constant memory, to learn how far
// it is sound. file must stay open for as long as the recording is replayed.
// An [os.File] or a [bytes.Reader] will do.
func OpenRecording(ctx context.Context, file io.ReaderAt) (*Recording, error) {
	name, command := "the file", []string(nil)
	if named, ok := file.(interface{ Name() string }); ok {
		name, command = named.Name(), []string{"replay", named.Name()}
	}
	f, err := recording.Open(ctx, file)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, err)
	case f.Rounds == 0 && f.Flaw != nil:
		return nil, fmt.Errorf("%s has no whole round, since it is %w; record the run again", name, f.Flaw)
	case f.Rounds == 0:
		return nil, fmt.Errorf("%s has no round, since its run ended as %s before the first; record the run again",
			name, f.End.Outcome)
	}
	rec := &Recording{
		Protocol: f.Header.Protocol, Rounds: f.Rounds, Truncated: errors.Is(f.Flaw, recording.ErrCutShort),
		Outcome: Outcome(f.End.Outcome), Explanation: f.End.Explanation, Count: f.End.Count, Digest: f.End.Digest,
		name: name, file: f, source: f.Source(command),
	}
	if f.Header.Script != "" {
		rec.Script = NewScript(f.Header.Protocol, f.Header.Script)
	}
	if errors.Is(f.Flaw, recording.ErrDamaged) {
		rec.Damage = fmt.Sprintf("%s is %v", name, f.Flaw)
	}
	if err := rec.checkHeader(); err != nil {
		return nil, fmt.Errorf("%s has settings that this headcount cannot run (%s); use the version that wrote it",
			name, err.Error())
	}
	if rec.taus, err = f.Taus(ctx); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return rec, nil
}

// checkHeader makes sure that the header is that of a run, so that a replay never
// blames a setting for the file. If this program lacks the protocol, the links
// can still serve another.
func (rec *Recording) checkHeader() error {
	if summary := rec.file.Header.Network; summary != nil {
		if err := json.Unmarshal(summary, &rec.network); err != nil {
			return err
		}
	}
	if rec.Script != nil && rec.Script.Name() != rec.Protocol {
		return errors.New("the script has no proper name")
	}
	if rec.Script != nil || rec.isForeign() {
		_, err := new(rec.configure(Config{Protocol: builtin.Lightest()})).request()
		return err
	}
	plan, err := rec.configure(Config{}).Plan()
	if err == nil && !rec.isOf(plan) {
		return errors.New("the protocol is not given in full")
	}
	return err
}

func (rec *Recording) isForeign() bool { return catalog.Lacks(rec.file.Header.Protocol) }
