package headcount

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/headcount-adn/headcount/internal/recording"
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
		result.Network = rec.networkAfter(*result.Network)
	}
	comparison := Comparison{Recording: rec, Checked: checked, LinksRepeated: result.Rounds > rec.Rounds}
	if checked {
		end := recording.End{
			Outcome: string(result.Outcome), Count: result.Count, Rounds: result.Rounds, Digest: result.Digest,
		}
		if difference := comparer.Difference(end); difference != "" {
			err = fmt.Errorf("round %d is the first that differs from the recording: %s", result.Rounds, difference)
			result.Outcome, result.Explanation, comparison.FirstDifference = Failed, err.Error(), result.Rounds
		}
		comparison.Matches = err == nil
	}
	return ReplayResult{result, comparison}, err
}

// networkAfter adds to a summary what the end of the recording says of the file.
func (rec *Recording) networkAfter(s NetworkSummary) *NetworkSummary {
	end := rec.file.End
	s.DisconnectedRounds, s.BridgesAdded = end.DisconnectedRounds, end.BridgesAdded
	var after networkAtEnd
	_ = json.Unmarshal(end.Network, &after) // an older recording has none
	s.Known, s.End, s.OwnLinks = after.Known, after.End, after.OwnLinks
	return &s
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
