package judge

import "github.com/headcount-adn/headcount/protocol"

// A VerdictFilter tells a leader's new verdict from the one that it still shows.
// The zero value is for the start of a run.
type VerdictFilter struct{ decided int }

// Fresh returns a copy of the verdict that the leader reached in this round, with
// the round filled in, or nil. It must be shown every round.
func (f *VerdictFilter) Fresh(leader *protocol.State, round int64) *protocol.Verdict {
	if leader.Verdict == nil || leader.Verdict.Estimate == f.decided {
		return nil
	}
	fresh := *leader.Verdict
	f.decided, fresh.Round = fresh.Estimate, round
	return &fresh
}
