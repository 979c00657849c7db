package judge

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// A census holds tallies against the true inputs. Without inputs, any tally fits.
type census struct {
	truth protocol.Tally
	nodes int
	// sharesOnly says that there is no leader, so that only proportions count.
	sharesOnly bool
	// fitted is the latest tally that was right. Nodes often show the same one.
	fitted *protocol.Tally
}

func newCensus(s protocol.Scenario) census {
	truth := s.Problem.Tally()
	return census{truth: truth, nodes: s.Nodes, sharesOnly: truth != nil && s.Model.LeaderCount() == 0}
}

func (c *census) fits(tally *protocol.Tally) bool {
	if c.truth == nil {
		return true
	}
	if tally == nil {
		return false
	}
	if tally != c.fitted && !c.matches(*tally) {
		return false
	}
	c.fitted = tally
	return true
}

func (c *census) matches(tally protocol.Tally) bool {
	total := c.scale(tally)
	for value, count := range tally {
		if !c.isRight(value, count, total) {
			return false
		}
	}
	return total > 0 && total == tally.Total()
}

// scale returns what the counts of a tally are to add up to.
func (c *census) scale(tally protocol.Tally) int {
	if c.sharesOnly {
		return tally.Total()
	}
	return c.nodes
}

// isRight reports whether count is to total as the true count is to n.
func (c *census) isRight(value string, count, total int) bool {
	high, low := bits.Mul64(uint64(count), uint64(c.nodes))
	trueHigh, trueLow := bits.Mul64(uint64(c.truth[value]), uint64(total))
	return count >= 0 && high == trueHigh && low == trueLow
}

// fault names the first input on which a tally that does not fit is wrong.
func (c *census) fault(node int, tally *protocol.Tally) settings.Phrase {
	if tally == nil || tally.Total() <= 0 {
		return settings.Phrasef("node %d had no tally of the inputs", node)
	}
	values, total := slices.AppendSeq(slices.Collect(maps.Keys(*tally)), maps.Keys(c.truth)), c.scale(*tally)
	values = slices.DeleteFunc(values, func(value string) bool { return c.isRight(value, (*tally)[value], total) })
	value := slices.Min(values)
	return settings.Phrasef("node %d found the input %.40q at %d of %d nodes, and it is at %d of %d",
		node, value, (*tally)[value], tally.Total(), c.truth[value], c.nodes)
}

// leaderless are nodes that are to find only the shares of the inputs. Each is
// shown as if it had found n with its tally, so that the rules need no case for them.
type leaderless struct {
	Nodes
	n int
}

func (s *leaderless) State(node int) protocol.State {
	state := s.Nodes.State(node)
	state.Count, state.Estimate = 0, 0
	if state.Tally != nil {
		state.Count, state.Estimate = s.n, s.n
	}
	return state
}
