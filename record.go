package headcount

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/headcount-adn/headcount/internal/recording"
)

// A recorder writes a run to Config.Record. It writes nothing until the nodes
// have started, so a run that cannot begin leaves no recording.
type recorder struct {
	plan   *Plan
	writer *recording.Writer
	// These are of the last round recorded. A result can be a round ahead, if
	// another observer panicked.
	rounds int64
	digest uint64
}

func (p *Plan) openRecording() (attachments, error) {
	if p.config.Record == nil {
		return nil, nil
	}
	r := &recorder{plan: p}
	return attachments{{Observer{Start: r.start, Round: r.observe}, r.finish}}, nil
}

func (r *recorder) start(*Round) (err error) {
	p := r.plan
	header := recording.Header{
		Protocol: p.Protocol, Adversary: p.Adversary, Scheduler: p.Scheduler, Nodes: p.Nodes, Delta: p.Delta,
		Seed: p.Seed, RewireEvery: p.RewireEvery, Tau: p.Tau, C: p.C, Disconnected: p.source.disconnected,
	}
	if p.Network != nil {
		header.Network, err = json.Marshal(p.Network)
	}
	if err == nil {
		r.writer, err = recording.NewWriter(p.config.Record, header)
	}
	return cannotRecord(err)
}

func (r *recorder) observe(round *Round) error {
	r.rounds, r.digest = round.Rounds, round.Digest
	return cannotRecord(r.writer.Round(recordOf(round), round.Graph.Links()))
}

func recordOf(r *Round) recording.Round {
	return recording.Round{Rewired: r.Rewired, Verdict: r.Verdict, Check: uint32(r.Digest)}
}

func (r *recorder) finish(result Result) error {
	if r.writer == nil {
		return nil
	}
	end := recording.End{
		Outcome: string(result.Outcome), Explanation: result.Explanation, Count: result.Count,
		Rounds: r.rounds, Digest: fmt.Sprintf("%016x", r.digest),
	}
	if n := result.Network; n != nil {
		end.DisconnectedRounds, end.BridgesAdded = n.DisconnectedRounds, n.BridgesAdded
	}
	return cannotRecord(r.writer.End(end))
}

var errCutShort = errors.New("the recording is cut short")

func cannotRecord(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w; make room for it, or record elsewhere", errCutShort, err)
}
