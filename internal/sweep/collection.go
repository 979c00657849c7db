package sweep

import (
	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/protocol"
)

// A collection describes the collection phase for the estimate k = n.
type collection struct {
	// needed is the first round of the phase, counted from 1, after which the
	// leader held the k-1-1/k^c that Theorem 1 asks for, or 0 if there was none.
	needed int64
	// spent is the rounds that the phase got: τ(n), unless the run was stopped.
	spent int64
}

// hasCollection reports whether the columns of a [collection] apply. They are
// defined by Theorem 1, which is about rising estimates that each get τ rounds.
func hasCollection(t protocol.Traits) bool { return t.Told.Has(protocol.ToldTau) && t.Climbs }

// watch returns the observer that fills in c. It compares integers, as the
// leader does, so that a τ of needed counts and one round less does not.
func (c *collection) watch(k key) headcount.Observer {
	enough, threshold := protocol.Whole(k.Nodes-1), protocol.Incremental{C: k.C}.Threshold(k.Nodes)
	// A state tells of the coming round, so the one before tells of this round.
	var before protocol.State
	observe := func(r *headcount.Round) error {
		if before.Estimate == k.Nodes && before.Phase == protocol.Collection {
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
