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

// Verdict puts f into words.
func (f Finding) Verdict() *protocol.Verdict {
	return &protocol.Verdict{
		Estimate: int(f.estimate), Accepted: f.reason == accepted,
		Reason: f.reason, Detail: f.detail(), Round: 2*int64(f.estimate) - 1,
	}
}

func (f Finding) detail() string {
	switch f.reason {
	case tooWide:
		return fmt.Sprintf("at least %d nodes could be told apart %s", f.figure, after(f.level))
	case noLeader:
		return "no news of the leader has arrived"
	case childless:
		return fmt.Sprintf("some nodes were heard of as they were %s, but not since", after(f.level))
	case noSizes:
		return fmt.Sprintf("no class sizes fit the links of round %d, so some nodes are still hidden", f.level)
	case wrongTotal:
		return fmt.Sprintf("the links of round %d give class sizes that add up to %d, not %d", f.level, f.figure, f.estimate)
	case unbalanced:
		return fmt.Sprintf("the class sizes add up to %d, but do not fit the links of round %d", f.estimate, f.level)
	case oversplit:
		return fmt.Sprintf("a class of round %d later splits into more classes than it would have nodes", f.level)
	default:
		return fmt.Sprintf("the links of round %d give class sizes that add up to %d, and they pass every check", f.level, f.estimate)
	}
}

func after(level int32) string {
	if level == 0 {
		return "at the start"
	}
	return fmt.Sprintf("after round %d", level)
}
