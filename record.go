package headcount

import (
	"encoding/json"

	"github.com/headcount-adn/headcount/internal/recording"
)

// networkAtEnd is the part of a [NetworkSummary] that a recording's end holds.
type networkAtEnd struct {
	Known    *FileTime `json:"known,omitempty"`
	End      *FileTime `json:"end,omitempty"`
	OwnLinks int64     `json:"own_links,omitempty"`
}

// recorder returns what writes the run to Config.Record.
func (p *Plan) recorder() attachment {
	s := p.run.Scenario
	rec := recording.Recorder{Out: p.config.Record, Header: recording.Header{
		Protocol: p.Protocol, Adversary: p.Adversary, Scheduler: p.Scheduler, Nodes: s.Nodes,
		Delta: s.Delta, Seed: s.Seed,
		RewireEvery: s.RewireEvery, Tau: p.Tau, C: s.C, Model: s.Model, Inputs: recording.InputsOf(s.Problem.Inputs),
		Params: s.Params.Map(), AdversaryParams: p.run.Links.Params.Map(),
	}}
	if program := p.run.Protocol.Script; program != nil {
		rec.Header.Script = program.Source
	}
	if p.Network != nil {
		rec.Header.Network, _ = json.Marshal(p.Network) // it has only strings and whole numbers
	}
	return attachment{rec.Observer(), func(r *Result) error {
		end := recording.End{Outcome: string(r.Outcome), Explanation: r.Explanation, Count: r.Count}
		if r.Network != nil {
			end.DisconnectedRounds, end.BridgesAdded = r.Network.DisconnectedRounds, r.Network.BridgesAdded
			after := networkAtEnd{r.Network.Known, r.Network.End, r.Network.OwnLinks}
			end.Network, _ = json.Marshal(after) // its times are finite
		}
		return rec.Finish(end)
	}}
}
