package headcount

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/headcount-adn/headcount/internal/recording"
	"github.com/headcount-adn/headcount/protocol"
)

// A ReplayResult is the [Result] of a replay, and how that compares with the
// recording. In JSON the comparison is the result's field "replay".
type ReplayResult struct {
	Result
	Replay Comparison
}

// A Comparison holds a replay against its recording.
type Comparison struct {
	Recording *Recording `json:"recording"`
	// Checked is false if the protocol, τ or c is not the recorded one. The two
	// runs then share only their links.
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
	check, checked := &replayCheck{}, rec.isOf(plan)
	if checked {
		if check.reader, err = rec.read(); err != nil {
			return ReplayResult{}, cannotReread(err)
		}
		plan.config.Observers = append(slices.Clip(cfg.Observers), Observer{Round: check.observe})
	}
	result, err := plan.Run(ctx)
	if result.Outcome == "" {
		return ReplayResult{}, err
	}
	if result.Network != nil && result.Rounds == rec.Rounds {
		result.Network = new(*result.Network)
		result.Network.DisconnectedRounds, result.Network.BridgesAdded = rec.end.DisconnectedRounds, rec.end.BridgesAdded
	}
	comparison := Comparison{Recording: rec, Checked: checked, LinksRepeated: result.Rounds > rec.Rounds}
	if checked {
		// A difference ends the run, so it lies in the last round.
		if difference := cmp.Or(check.difference, rec.compareEnd(result)); difference != "" {
			err = fmt.Errorf("round %d is the first that differs from the recording: %s", result.Rounds, difference)
			result.Outcome, result.Explanation, comparison.FirstDifference = Failed, err.Error(), result.Rounds
		}
		comparison.Matches = err == nil
	}
	return ReplayResult{result, comparison}, err
}

// Plan returns the plan that [Replay] would follow. Running it uses the recorded
// links, but checks nothing.
func (rec *Recording) Plan(cfg Config) (*Plan, error) {
	if rec == nil || rec.file == nil {
		return nil, errors.New("a Recording must come from OpenRecording")
	}
	if setting := cfg.linkSetting(); setting != "" {
		return nil, badSetting(setting, "is fixed by the recording; leave it out")
	}
	if rec.Damage != "" && (cfg.MaxRounds == 0 || cfg.MaxRounds > rec.Rounds) {
		return nil, fmt.Errorf("%s; use --max-rounds %d to replay the rounds before that", rec.Damage, rec.Rounds)
	}
	cfg = rec.configure(cfg)
	plan, err := cfg.Plan()
	if err != nil {
		return nil, err
	}
	if rec.isOf(plan) {
		cfg.MaxRounds = min(cmp.Or(cfg.MaxRounds, rec.Rounds), rec.Rounds)
		return cfg.Plan()
	}
	if plan.Adversary == "starve" {
		plan.Notes = append(plan.Notes, "starve picked these links against the recorded run, and does not read this one")
	}
	return plan, nil
}

// linkSetting names a setting that decides the links, if one is set.
func (c Config) linkSetting() string {
	switch {
	case c.Nodes != 0:
		return "nodes"
	case c.Adversary != "" || c.CustomAdversary != nil:
		return "adversary"
	case c.Network != nil:
		return "network"
	case c.RewireEvery != nil:
		return "rewire-every"
	case c.Delta != 0:
		return "delta"
	case c.Seed != 0:
		return "seed"
	}
	return ""
}

// configure fills in cfg from the recording.
func (rec *Recording) configure(cfg Config) Config {
	h := rec.header
	cfg.source, cfg.Seed, cfg.RewireEvery = &rec.source, h.Seed, &h.RewireEvery
	cfg.Scheduler = cmp.Or(cfg.Scheduler, h.Scheduler)
	if cfg.Protocol == "" && cfg.incrementalSetting() != "" {
		cfg.Protocol = Incremental
	}
	if cfg.Protocol = cmp.Or(cfg.Protocol, h.Protocol); cfg.Protocol == Incremental {
		cfg.Tau, cfg.C = cmp.Or(cfg.Tau, h.Tau), cmp.Or(cfg.C, h.C)
	}
	return cfg
}

// isOf reports whether p is the run that was recorded.
func (rec *Recording) isOf(p *Plan) bool {
	return p.Protocol == rec.header.Protocol && p.Tau == rec.header.Tau && p.C == rec.header.C
}

// A replayCheck ends a replay in the first round that leaves its recording.
type replayCheck struct {
	reader     *recording.Reader
	difference string
}

func (c *replayCheck) observe(r *Round) error {
	want, err := c.reader.Next(func(_, _ int) {})
	if err != nil {
		return cannotReread(err)
	}
	if c.difference = compareRound(recordOf(r), want); c.difference != "" {
		return errors.New(c.difference)
	}
	return nil
}

func compareRound(got, want recording.Round) (difference string) {
	if got.Check != want.Check {
		return fmt.Sprintf("the digest of its links and broadcasts ends in %08x, not %08x", got.Check, want.Check)
	}
	if got, want := describeVerdict(got.Verdict), describeVerdict(want.Verdict); got != want {
		return fmt.Sprintf("the leader reaches %s, not %s", got, want)
	}
	return ""
}

// describeVerdict leaves out the detail, whose wording may change.
func describeVerdict(v *protocol.Verdict) string {
	if v == nil {
		return "no verdict"
	}
	return fmt.Sprintf("the verdict %s on %d", v.Reason, v.Estimate)
}

// compareEnd compares outcomes only where nothing from outside stopped a run.
func (rec *Recording) compareEnd(r Result) (difference string) {
	stopped := func(o Outcome) bool { return o == Interrupted || o == Failed }
	switch {
	case r.Rounds < rec.Rounds && r.Outcome != RoundLimit && !stopped(r.Outcome):
		return fmt.Sprintf("the replay ends there as %s, and the recording goes on", r.Outcome)
	case r.Rounds < rec.Rounds || rec.Outcome == "":
		return ""
	case r.Digest != rec.Digest:
		return fmt.Sprintf("the digest is %s, not %s", r.Digest, rec.Digest)
	case !stopped(r.Outcome) && !stopped(rec.Outcome) && (r.Outcome != rec.Outcome || r.Count != rec.Count):
		return fmt.Sprintf("it ends as %s with the count %d, not as %s with %d", r.Outcome, r.Count, rec.Outcome, rec.Count)
	}
	return ""
}
