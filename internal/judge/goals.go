package judge

import (
	"fmt"

	"github.com/headcount-adn/headcount/protocol"
)

// Each rule looks at a round, and returns a ruling or nil. In a round in which
// no node halts it mostly takes constant time, so a run hardly pays for being judged.

func (j *Judge) together(r *round) *Ruling {
	if n := j.scenario.Nodes; r.Halted > 0 && r.Halted < n {
		return wrong("only %d of the %d nodes halted in round %d, %s", r.Halted, n, r.Rounds, j.firstOutput(r))
	}
	return j.atTheEnd(r)
}

func (j *Judge) apart(r *round) *Ruling {
	if j.KnownRound == 0 && r.Leader.Count > 0 {
		j.KnownRound = r.Rounds
	}
	n, allMustKnow := j.scenario.Nodes, j.scenario.Problem.Goal == protocol.CountOnceAllKnow
	if allMustKnow {
		j.followNews(r)
	}
	if r.Halted == j.halted {
		return nil
	}
	if j.halted == 0 {
		j.FirstHalt = r.Rounds
	}
	if r.Halted == n {
		j.LastHalt = r.Rounds
		return j.atTheEnd(r)
	}
	if allMustKnow && j.halted > 0 {
		return nil
	}
	// A wrong output is ruled on at once, since the others may never halt.
	knowing := 0
	for node := range n {
		switch count := r.State(node).Count; {
		case count == n:
			knowing++
		case count != 0:
			return wrong("node %d has the count %d, but there are %d", node, count, n)
		case allMustKnow:
			return wrong("a node halted in round %d, when node %d did not have the count", r.Rounds, node)
		}
	}
	if knowing < r.Halted {
		return wrong("%d nodes have halted by round %d, but only %d have a count", r.Halted, r.Rounds, knowing)
	}
	return nil
}

// followNews notes how far the count has come. It looks at all nodes, but only in
// the rounds from the leader's having the count to everybody's having it.
func (j *Judge) followNews(r *round) {
	j.Proved = r.Leader.Proved
	if j.KnownRound == 0 || j.InformedRound > 0 {
		return
	}
	j.Informed = 0
	for node := range j.scenario.Nodes {
		if r.State(node).Count > 0 {
			j.Informed++
		}
	}
	if j.Informed == j.scenario.Nodes {
		j.InformedRound = r.Rounds
	}
}

// atTheEnd compares the outputs, once all nodes have halted.
func (j *Judge) atTheEnd(r *round) *Ruling {
	n, output := j.scenario.Nodes, r.Leader.Count
	if r.Halted < n {
		return nil
	}
	for node := range n {
		state := r.State(node)
		if !j.census.fits(state.Tally) {
			return &Ruling{Wrong, j.census.fault(node, state.Tally)}
		}
		if state.Count != output {
			return wrong("node %d output %d, %s", node, state.Count, j.firstOutput(r))
		}
	}
	if j.census.sharesOnly {
		return &Ruling{Outcome: Counted}
	}
	if j.scenario.Problem.Goal == protocol.Bound {
		j.Bound = output
		if output < n {
			return wrong("every node output the bound %d, but there are %d", output, n)
		}
		return &Ruling{Outcome: Bounded}
	}
	j.Count = output
	if output != n {
		return wrong("every node output %d, but there are %d", output, n)
	}
	return &Ruling{Outcome: Counted}
}

func (j *Judge) firstOutput(r *round) string {
	first := "node 0"
	if j.traits.Told.Has(protocol.ToldLeader) && j.scenario.Model.LeaderCount() == 1 {
		first = "the leader"
	}
	if j.census.sharesOnly {
		return "and they are to halt together"
	}
	if r.Leader.Count == 0 {
		return fmt.Sprintf("and %s has no count", first)
	}
	return fmt.Sprintf("and %s counted %d", first, r.Leader.Count)
}

func (j *Judge) anyCounts(r *round) *Ruling {
	n := j.scenario.Nodes
	if r.Halted < n {
		return nil
	}
	for node := range n {
		if count := r.State(node).Count; count != 0 && count != n {
			return wrong("node %d output %d, but there are %d", node, count, n)
		}
	}
	return &Ruling{Outcome: Halted}
}
