package sweep

import (
	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/protocol"
)

// A collection describes incremental's collection phase for the estimate k = n.
type collection struct {
	// needed is the first round of the phase, counted from 1, after which the
	// leader held the k-1-1/k^c that Theorem 1 asks for, or 0 if there was none.
	needed int64
	// spent is the rounds that the phase got: τ(n), unless the run was stopped.
	spent int64
}

// watch returns the observer that fills in c. It compares integers, as the
// leader does, so that a τ of needed counts and one round less does not.
func (c *collection) watch(nodes int, threshold protocol.Energy) headcount.Observer {
	enough := protocol.Whole(nodes - 1)
	// A state tells of the coming round, so the one before tells of this round.
	var before protocol.State
	observe := func(r *headcount.Round) error {
		if before.Estimate == nodes && before.Phase == protocol.Collection {
			c.spent = before.Elapsed + 1
			if c.needed == 0 && !r.Leader.Energy.Add(threshold).Less(enough) {
				c.needed = c.spent
			}
		}
		before = r.Leader
		return nil
	}
	return headcount.Observer{Start: observe, Round: observe}
}
