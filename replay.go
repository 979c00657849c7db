package headcount

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/planner"
	"github.com/headcount-adn/headcount/internal/recording"
	"github.com/headcount-adn/headcount/internal/settings"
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
		return nil, fmt.Errorf("%s has no round, since its run ended as %s before the first; record the run again", name, f.End.Outcome)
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
		return nil, fmt.Errorf("%s has settings that this headcount cannot run (%s); use the version that wrote it", name, err.Error())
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

// A ReplayResult is the [Result] of a replay, and how that compares with the
// recording. In JSON the comparison is the result's field "replay".
type ReplayResult struct {
	Result
	Replay Comparison
}

// A Comparison holds a replay against its recording.
type Comparison struct {
	Recording *Recording `json:"recording"`
	// Checked is false if the protocol, its parameters, τ, c, the leaders, T or the
	// inputs are not as recorded. The two runs then share only their links.
	Checked bool `json:"checked"`
	// Matches says that every round replayed was checked, and is as recorded.
	Matches bool `json:"matches"`
	// FirstDifference is the first round that is not as recorded, or 0.
	FirstDifference int64 `json:"first_difference,omitempty"`
	// LinksRepeated says that the replay outlasted the recording.
	LinksRepeated bool `json:"links_repeated"`
}

// MarshalJSON adds the comparison to the fields of the result.
func (r ReplayResult) MarshalJSON() ([]byte, error) {
	result, resultErr := json.Marshal(r.Result)
	comparison, err := json.Marshal(r.Replay)
	if err := cmp.Or(resultErr, err); err != nil {
		return nil, err
	}
	return fmt.Appendf(result[:len(result)-1], `,"replay":%s}`, comparison), nil
}

// Replay runs a recording again from its links, and checks each round's digest
// and verdict. The first difference ends it as [Failed]. Where the recorded run
// was stopped or the file is truncated, it ends there as [RoundLimit].
//
// The recording fixes n, Δ, the seed and the links, so cfg must leave those
// settings zero. It supplies the defaults for the protocol, τ, c and the
// scheduler. If cfg changes one of the first three, nothing is checked, and the
// links repeat from the first for as long as that protocol needs.
func Replay(ctx context.Context, rec *Recording, cfg Config) (ReplayResult, error) {
	plan, err := rec.Plan(cfg)
	if err != nil {
		return ReplayResult{}, err
	}
	return plan.Replay(ctx)
}

// Replay is [Replay] for a caller that has looked at the plan first. The plan must
// come from [Recording.Plan].
func (p *Plan) Replay(ctx context.Context) (ReplayResult, error) {
	plan, rec := new(*p), p.config.recording
	if rec == nil {
		return ReplayResult{}, errors.New("only a plan from Recording.Plan can be replayed; use Run")
	}
	comparer, checked := rec.file.Compare(), rec.isOf(plan)
	if checked {
		plan.config.recording = rec.withItsTau(ctx, plan.MaxRounds)
		plan.config.Observers = append(slices.Clip(plan.config.Observers), Observer{Round: comparer.Observe})
	}
	result, err := plan.Run(ctx)
	if result.Outcome == "" {
		return ReplayResult{}, err
	}
	if result.Network != nil && result.Rounds == rec.Rounds {
		result.Network = new(*result.Network)
		result.Network.DisconnectedRounds, result.Network.BridgesAdded = rec.file.End.DisconnectedRounds, rec.file.End.BridgesAdded
		var after networkAtEnd
		_ = json.Unmarshal(rec.file.End.Network, &after) // an older recording has none
		result.Network.Known, result.Network.End, result.Network.OwnLinks = after.Known, after.End, after.OwnLinks
	}
	comparison := Comparison{Recording: rec, Checked: checked, LinksRepeated: result.Rounds > rec.Rounds}
	if checked {
		end := recording.End{Outcome: string(result.Outcome), Count: result.Count, Rounds: result.Rounds, Digest: result.Digest}
		if difference := comparer.Difference(end); difference != "" {
			err = fmt.Errorf("round %d is the first that differs from the recording: %s", result.Rounds, difference)
			result.Outcome, result.Explanation, comparison.FirstDifference = Failed, err.Error(), result.Rounds
		}
		comparison.Matches = err == nil
	}
	return ReplayResult{result, comparison}, err
}

// withItsTau tries the likelier τ of a recording that may have had two.
func (rec *Recording) withItsTau(ctx context.Context, rounds int64) *Recording {
	if len(rec.taus) < 2 {
		return rec
	}
	tried := *rec
	tried.taus = rec.taus[:1]
	if trial, _ := Replay(ctx, &tried, Config{Scheduler: Pool, MaxRounds: rounds}); trial.Replay.FirstDifference != 0 {
		tried.taus = rec.taus[1:]
	}
	return &tried
}

// Plan returns the plan that [Replay] would follow. Running it uses the recorded
// links, but checks nothing.
func (rec *Recording) Plan(cfg Config) (*Plan, error) {
	if rec == nil || rec.file == nil {
		return nil, errors.New("a Recording must come from OpenRecording")
	}
	cfg, err := rec.admit(cfg)
	if err != nil {
		return nil, worded(err, cfg.Wording)
	}
	plan, err := cfg.plan(func(r *planner.Request) {
		if r.Protocol != nil && rec.isRunOf(r.Protocol, r.Params, r.Scenario) {
			r.Scenario.MaxRounds = min(cmp.Or(cfg.MaxRounds, rec.Rounds), rec.Rounds)
		}
	})
	if err != nil || rec.isOf(plan) {
		return plan, err
	}
	// Any 2T-1 rounds have T in a row before the links start over, or T after.
	if safe := 2*rec.file.Header.Period() - 1; plan.Model.Period() < safe {
		plan.Notes = append(plan.Notes, cfg.Wording.voice().Say(settings.Phrasef(
			"if the links start over after round %d, the rounds there may not connect the nodes; "+
				"to allow for that, use {--connected-every} %d", rec.Rounds, safe)))
	}
	if picker, err := adversary.New(plan.Adversary); err == nil {
		if _, blind := picker.(adversary.Oblivious); !blind {
			plan.Notes = append(plan.Notes, plan.Adversary+" picked these links against the recorded run, and does not read this one")
		}
	}
	return plan, nil
}

// admit checks that cfg can be run on the recording, and fills it in from there.
func (rec *Recording) admit(cfg Config) (Config, error) {
	if flag := cfg.linkFlag(); flag != "" {
		return cfg, settings.Refuse(flag, "is fixed by the recording").Advise("leave it out")
	}
	if given, recorded := cfg.Model.ConnectedEvery, rec.file.Header.Period(); given > 0 && given < recorded {
		return cfg, settings.Refuse("connected-every", "%d promises more than the recording, which has %d", given, recorded).
			Advise("leave it out, or use %d or more", recorded)
	}
	if rec.Damage != "" && (cfg.MaxRounds == 0 || cfg.MaxRounds > rec.Rounds) {
		return cfg, settings.Errorf("%s; use {--max-rounds} %d to replay the rounds before that", rec.Damage, rec.Rounds)
	}
	cfg = rec.configure(cfg)
	if cfg.Protocol == rec.file.Header.Protocol && rec.isForeign() {
		return cfg, settings.Errorf("%s is a run of the protocol %s, which this program lacks; "+
			"replay it with the program that registers %[2]s, or count on its links with another {--protocol}", rec.name, cfg.Protocol)
	}
	return cfg, nil
}

// linkFlag names a setting that decides the links, if one is set.
func (c Config) linkFlag() string {
	for _, s := range settings.All {
		if s.Links && s.IsSet(&c) {
			return s.Flag
		}
	}
	switch {
	case c.CustomAdversary != nil:
		return "adversary"
	case c.Network != nil:
		return "network"
	}
	return ""
}

// configure fills in cfg from the recording.
func (rec *Recording) configure(cfg Config) Config {
	h := rec.file.Header
	cfg.recording, cfg.Seed, cfg.RewireEvery = rec, h.Seed, &h.RewireEvery
	cfg.Model = protocol.Model{
		Leaders: cmp.Or(cfg.Model.Leaders, h.Leaders), ConnectedEvery: cmp.Or(cfg.Model.ConnectedEvery, h.ConnectedEvery),
	}
	cfg.Scheduler = cmp.Or(cfg.Scheduler, h.Scheduler)
	if cfg.Protocol == "" && cfg.Script == nil {
		cfg.Script = rec.Script
	}
	if cfg.Protocol == "" && cfg.Script == nil && cfg.tauFlag() != "" && h.Tau == "" {
		cfg.Protocol = builtin.ForTau()
	}
	if cfg.Script == nil {
		cfg.Protocol = cmp.Or(cfg.Protocol, h.Protocol)
	}
	p, _ := cfg.protocol() // planning reports the error
	if p != nil && rec.holds(p) && h.Params != nil {
		given := cfg.Params
		cfg.Params = maps.Clone(h.Params)
		maps.Copy(cfg.Params, given)
	}
	if p != nil && p.Told.Has(protocol.ToldTau) {
		cfg.Tau, cfg.C = cmp.Or(cfg.Tau, h.Tau), cmp.Or(cfg.C, h.C)
	}
	return cfg
}

// isOf reports whether p is the run that was recorded.
func (rec *Recording) isOf(p *Plan) bool {
	return rec.isRunOf(p.run.Protocol, p.Params, p.Scenario())
}

// isRunOf reports whether a protocol with these parameters, τ and c was recorded,
// with these leaders, inputs and T.
func (rec *Recording) isRunOf(t *catalog.Protocol, params map[string]any, s protocol.Scenario) bool {
	h := rec.file.Header
	tau, c := "", 0.0
	if t.Told.Has(protocol.ToldTau) {
		tau, c = s.Tau.String(), s.C
	}
	// The planner reports a value that is bad.
	given, _ := protocol.NewParams(t.Params, params)
	recorded, _ := protocol.NewParams(t.Params, h.Params)
	sameModel := s.Model.LeaderCount() == h.LeaderCount() && s.Model.Period() == h.Period()
	if !sameModel || !slices.Equal(s.Problem.Inputs, rec.source.Inputs) {
		return false
	}
	return rec.holds(t) && tau == h.Tau && c == h.C && maps.Equal(given.Map(), recorded.Map())
}

// holds reports whether p is the protocol that was recorded. A script is known by its
// source, whatever its file is called.
func (rec *Recording) holds(p *catalog.Protocol) bool {
	if p.Script != nil {
		return p.Script.Source == rec.file.Header.Script
	}
	return p.Name == rec.file.Header.Protocol
}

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
		Protocol: p.Protocol, Adversary: p.Adversary, Scheduler: p.Scheduler, Nodes: s.Nodes, Delta: s.Delta, Seed: s.Seed,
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
			end.Network, _ = json.Marshal(networkAtEnd{r.Network.Known, r.Network.End, r.Network.OwnLinks}) // its times are finite
		}
		return rec.Finish(end)
	}}
}
