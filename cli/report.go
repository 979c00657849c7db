package cli

import (
	"fmt"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/display"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// printResult prints the result of a run, if it began.
func printResult(cmd *cobra.Command, r headcount.Result, goal protocol.Goal, asJSON bool) error {
	if r.Outcome == "" {
		return nil
	}
	if asJSON {
		return printJSON(cmd, r)
	}
	var t table
	t.row(describe(r.Settings))
	t.row()
	addVerdicts(&t, r.Verdicts)
	t.row("outcome", describeOutcome(r, goal))
	if r.Count != 0 {
		t.row("count", humanize.Comma(int64(r.Count)))
	}
	if r.Bound != 0 {
		t.row("bound", humanize.Comma(int64(r.Bound)))
	}
	addInputRows(&t, r)
	addStageRows(&t, r)
	t.row("rounds", humanize.Comma(r.Rounds)+describeBounds(r.Forecast))
	t.row("messages", describeMessages(r))
	addNetworkRows(&t, r)
	if r.CrashRate > 0 {
		t.row("restarts", humanize.Comma(r.Restarts))
	}
	addBarrierRows(&t, r.Barrier)
	addClusterRows(&t, r)
	if r.Check && r.Outcome != headcount.Failed {
		t.row("check", "held in every round")
	}
	elapsed := time.Duration(r.Seconds * float64(time.Second))
	t.row("time", fmt.Sprintf("%v, %s node-rounds a second", roundDuration(elapsed), perSecond(r.NodeRoundsPerSecond)))
	t.row("digest", r.Digest)
	return t.print(cmd)
}

func describe(s headcount.Settings) string {
	name := s.Protocol
	if s.Tau != "" {
		name += fmt.Sprintf(" (τ %s, c = %g)", s.Tau, s.C)
	}
	return fmt.Sprintf("%s, n = %s, Δ = %d, %s, %s%s%s, seed %d",
		name, humanize.Comma(int64(s.Nodes)), s.Delta, s.Adversary, display.Rewiring(s.RewireEvery),
		describeModel(s.Model), describeParams(s.Params), s.Seed)
}

func describeOutcome(r headcount.Result, goal protocol.Goal) string {
	switch r.Outcome {
	case headcount.Counted:
		if r.Shares != nil {
			return "counted: every node output the right shares, and halted"
		}
		if r.FirstHalt != r.LastHalt {
			return "counted: every node output the right size, and halted"
		}
		return "counted: all nodes output the right size, in the same round"
	case headcount.Bounded:
		return "bounded: all nodes output one upper bound, in the same round"
	case headcount.Settled:
		if r.Shares != nil {
			return "settled: every node has the right shares, but none knows that"
		}
		return "settled: every estimate is right, but no node knows that"
	case headcount.RoundLimit:
		if r.StableRound > 0 {
			return "round-limit: every output is right, but stopped before that is sure to last"
		}
		if !goal.Halts() {
			return "round-limit: stopped before the estimates settled"
		}
		return "round-limit: stopped before the nodes halted"
	case headcount.Interrupted, headcount.Failed:
		// The reason for a failure goes to stderr.
		return string(r.Outcome) + ": this is the result so far"
	default:
		return string(r.Outcome) + ": " + r.Explanation
	}
}

func describeMessages(r headcount.Result) string {
	if r.MessageBits == 0 {
		return humanize.Comma(r.Messages)
	}
	return fmt.Sprintf("%s, of up to %s bits", humanize.Comma(r.Messages), humanize.Comma(r.MessageBits))
}

func describeMemory(f headcount.Forecast) string {
	text := "about " + humanize.IBytes(uint64(f.Memory))
	if f.WorstMemory > f.Memory {
		text += " (worst case: " + humanize.IBytes(uint64(f.WorstMemory)) + ", unless --memory-limit ends the run)"
	}
	return text
}

func describeBounds(f headcount.Forecast) string {
	if f.WorstRounds != nil {
		return fmt.Sprintf(" (worst case: %v)", f.WorstRounds)
	}
	var bounds []string
	if f.Theorem1 != nil {
		bounds = append(bounds, fmt.Sprintf("under %v by Theorem 1", f.Theorem1))
	}
	if f.Corollary1 != nil {
		bounds = append(bounds, fmt.Sprintf("under %v by Corollary 1", f.Corollary1))
	}
	if len(bounds) == 0 {
		return ""
	}
	return " (the paper's bound: " + strings.Join(bounds, ", ") + ")"
}

// addVerdicts adds the first and the last few verdicts, and sums up the rest.
func addVerdicts(t *table, verdicts []protocol.Verdict) {
	const first, last = 3, 4
	if len(verdicts) == 0 {
		return
	}
	t.row("estimate", "round", "verdict")
	for i, v := range verdicts {
		switch {
		case i < first || i >= len(verdicts)-last || len(verdicts) == first+last+1:
			word := "rejected: "
			if v.Accepted {
				word = "accepted: "
			}
			t.row(humanize.Comma(int64(v.Estimate)), humanize.Comma(v.Round), word+v.Detail)
		case i == first:
			skipped := verdicts[first : len(verdicts)-last]
			t.row(humanize.Comma(int64(v.Estimate))+" to "+humanize.Comma(int64(skipped[len(skipped)-1].Estimate)),
				"", "rejected: "+tallyReasons(skipped))
		}
	}
	t.row()
}

func tallyReasons(verdicts []protocol.Verdict) string {
	counts := map[string]int{}
	var reasons []string
	for _, v := range verdicts {
		counts[v.Reason]++
		if counts[v.Reason] == 1 {
			reasons = append(reasons, v.Reason)
		}
	}
	for i, reason := range reasons {
		reasons[i] = fmt.Sprintf("%s (%s)",
			strings.ReplaceAll(reason, "-", " "), settings.Counted(counts[reason], "time"))
	}
	return strings.Join(reasons, ", ")
}

func printPlan(cmd *cobra.Command, p *headcount.Plan, asJSON bool) error {
	var refusal string
	if p.Refusal != nil {
		refusal = p.Refusal.Error()
	}
	if asJSON {
		return printJSON(cmd, struct {
			Format int `json:"format"`
			*headcount.Plan
			Command string `json:"command"`
			Refusal string `json:"refusal,omitempty"`
		}{headcount.Format, p, p.Command(), refusal})
	}
	about := ""
	if !p.Forecast.Exact {
		about = "about "
	}
	var t table
	t.row(describe(p.Settings))
	t.row()
	t.row("scheduler", p.Scheduler)
	switch {
	case p.Forecast.Unknown && p.Forecast.WorstRounds != nil:
		t.row("rounds", "not known for these links"+describeBounds(p.Forecast))
	case p.Forecast.Unknown:
		t.row("rounds", "not known, since the protocol has no forecast for this run")
	default:
		t.row("rounds", about+p.Forecast.Rounds.String()+describeBounds(p.Forecast))
		t.row("node-rounds", about+p.Forecast.NodeRounds.String())
	}
	t.row("memory", describeMemory(p.Forecast))
	t.row("command", p.Command())
	if refusal != "" {
		t.row("refused", refusal)
	}
	return t.print(cmd)
}

// perSecond returns a rate such as "1.5M".
func perSecond(rate float64) string {
	if rate < 1 {
		return fmt.Sprintf("%.2g", rate)
	}
	return strings.ReplaceAll(humanize.SIWithDigits(rate, 1, ""), " ", "")
}

// roundDuration keeps three digits of d, and whole seconds at least.
func roundDuration(d time.Duration) time.Duration {
	unit := time.Nanosecond
	for d/unit >= 1000 && unit < time.Second {
		unit *= 10
	}
	return d.Round(unit)
}
