package historytree

import (
	"fmt"

	"github.com/headcount-adn/headcount/protocol"
)

// A Finding is the result of testing one estimate.
type Finding struct {
	reason          string
	estimate, level int32
	figure          int64 // the number of classes at that level, or their total size
	round, period   int32 // of the test, and how many rounds make a level
	inputs          *protocol.Tally
}

// The reasons, in the order in which they are tested.
const (
	tooWide    = "too-many-classes"
	noLeader   = "leader-not-seen"
	childless  = "class-without-child"
	noSizes    = "no-sizes-fit"
	wrongTotal = "wrong-total"
	unbalanced = "links-unbalanced"
	oversplit  = "too-many-splits"
	accepted   = "accepted"
)

// Count returns the estimate if it was accepted, and 0 if not.
func (f Finding) Count() int {
	if f.reason != accepted {
		return 0
	}
	return int(f.estimate)
}

// Inputs returns how many nodes have each input, if they have any and the estimate
// was accepted.
func (f Finding) Inputs() *protocol.Tally { return f.inputs }

// Verdict puts f into words.
func (f Finding) Verdict() *protocol.Verdict {
	return &protocol.Verdict{
		Estimate: int(f.estimate), Accepted: f.reason == accepted,
		Reason: f.reason, Detail: f.detail(), Round: int64(f.round),
	}
}

func (f Finding) detail() string {
	switch f.reason {
	case tooWide:
		return fmt.Sprintf("at least %d nodes could be told apart %s", f.figure, f.after())
	case noLeader:
		return "no news of the leader has arrived"
	case childless:
		return fmt.Sprintf("some nodes were heard of as they were %s, but not since", f.after())
	case noSizes:
		return fmt.Sprintf("no class sizes fit the links of %s, so some nodes are still hidden", f.rounds())
	case wrongTotal:
		return fmt.Sprintf("the links of %s give class sizes that add up to %d, not %d",
			f.rounds(), f.figure, f.estimate)
	case unbalanced:
		return fmt.Sprintf("the class sizes add up to %d, but do not fit the links of %s", f.estimate, f.rounds())
	case oversplit:
		return fmt.Sprintf("a class of %s later splits into more classes than it would have nodes", f.rounds())
	}
	if f.level == 0 {
		return "only leaders have been heard of, and news of any other node would have arrived by now"
	}
	return fmt.Sprintf("the links of %s give class sizes that add up to %d, and they pass every check",
		f.rounds(), f.estimate)
}

// rounds names those that made the level.
func (f Finding) rounds() string {
	if f.period == 1 {
		return fmt.Sprintf("round %d", f.level)
	}
	return fmt.Sprintf("rounds %d to %d", (f.level-1)*f.period+1, f.level*f.period)
}

func (f Finding) after() string {
	if f.level == 0 {
		return "at the start"
	}
	return fmt.Sprintf("after round %d", f.level*f.period)
}
