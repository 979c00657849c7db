package headcount

import (
	"fmt"

	"github.com/headcount-adn/headcount/protocol"
)

// A ruling ends a run whose nodes have gone astray.
type ruling struct {
	outcome     Outcome
	explanation string
}

func (r *ruling) Error() string { return r.explanation }

// A judge holds the nodes' outputs against the true size, which they never see.
type judge struct {
	plan *Plan
	// chained says that machines run on after the count, and may halt apart.
	chained  bool
	count    int
	verdicts []protocol.Verdict
}

func (j *judge) observe(r *Round) error {
	n := j.plan.Nodes
	if r.Verdict != nil {
		j.verdicts = append(j.verdicts, *r.Verdict)
	}
	switch {
	case r.Halted == n:
		return j.compareOutputs(r)
	case r.Halted > 0 && !j.chained:
		return &ruling{Wrong, fmt.Sprintf("only %d of the %d nodes halted in round %d, %s", r.Halted, n, r.Rounds, leaderOutput(r.Leader))}
	case j.plan.Protocol != Adaptive && r.Leader.Estimate > n && r.Leader.Count == 0:
		return &ruling{Missed, fmt.Sprintf("the estimate passed the true size of %d, so the nodes would never halt; %s", n, j.remedy())}
	}
	return nil
}

func leaderOutput(leader protocol.State) string {
	if leader.Count == 0 {
		return "and the leader has no count"
	}
	return fmt.Sprintf("and the leader counted %d", leader.Count)
}

func (j *judge) remedy() string {
	if j.plan.source.disconnected {
		return "the network is not connected in every round, as the model requires"
	}
	return "collection was too short, so use a longer --tau, or spectral"
}

func (j *judge) compareOutputs(r *Round) error {
	count := r.Leader.Count
	for node := 1; node < j.plan.Nodes; node++ {
		if other := r.State(node).Count; other != count {
			return &ruling{Wrong, fmt.Sprintf("node %d output %d, %s", node, other, leaderOutput(r.Leader))}
		}
	}
	if j.count = count; count != j.plan.Nodes {
		return &ruling{Wrong, fmt.Sprintf("every node output %d, but there are %d", count, j.plan.Nodes)}
	}
	return nil
}
