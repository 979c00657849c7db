package judge

import (
	"math"

	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// unbounded is the StableBy of a scenario in which no round is proved.
const unbounded = math.MaxInt64

// settling is the rule for nodes that run on. If their outputs may be right and then
// wrong again, it waits for the round from which they are proved to stay right.
func (j *Judge) settling(r *round) *Ruling {
	if r.Halted > 0 {
		return wrong("a node halted in round %d, but the nodes of this protocol are to run on", r.Rounds)
	}
	// Only a protocol that has a StableBy claims that the leader's first right output is final.
	final := j.traits.StableBy != nil && j.stableBy == 0 && !j.census.sharesOnly
	if final && j.KnownRound == 0 && j.isRight(&r.Leader) {
		j.KnownRound = r.Rounds
	}
	right := j.allRight(r)
	switch {
	case j.stableBy == 0 && right:
		return &Ruling{Outcome: Settled}
	case j.stableBy == 0:
		return nil
	case !right && r.Rounds >= j.stableBy:
		j.StableRound = 0
		return wrong("the outputs were to be right from round %d on, but then %v", j.stableBy, j.dissent(r))
	case !right:
		j.StableRound = 0
		return nil
	case j.StableRound == 0:
		j.StableRound = r.Rounds
	}
	if r.Rounds >= j.stableBy || j.stableBy == unbounded && j.allProved(r) {
		return &Ruling{Outcome: Settled}
	}
	return nil
}

func (j *Judge) isRight(s *protocol.State) bool {
	return s.Estimate == j.scenario.Nodes && j.census.fits(s.Tally)
}

// allRight starts at the node that was wrong a round ago, which mostly still is.
func (j *Judge) allRight(r *round) bool {
	if !j.isRight(&r.Leader) {
		j.dissenter = 0
		return false
	}
	n := j.scenario.Nodes
	for range n {
		if state := r.State(j.dissenter); !j.isRight(&state) {
			return false
		}
		j.dissenter = (j.dissenter + 1) % n
	}
	return true
}

// dissent says what is wrong at the node at which allRight stopped.
func (j *Judge) dissent(r *round) settings.Phrase {
	state := r.State(j.dissenter)
	if !j.census.fits(state.Tally) {
		return j.census.fault(j.dissenter, state.Tally)
	}
	return settings.Phrasef("node %d had the estimate %d, and there are %d",
		j.dissenter, state.Estimate, j.scenario.Nodes)
}

// allProved reports whether every node has accounted for all others. No output
// can change after that, although no node can tell.
func (j *Judge) allProved(r *round) bool {
	for node := range j.scenario.Nodes {
		if r.State(node).Proved != j.scenario.Nodes {
			return false
		}
	}
	return true
}
