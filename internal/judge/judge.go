// Package judge holds the nodes' outputs against the true size of the network and
// the true inputs, which they never see. It reads only what any observer can.
package judge

import (
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// The outcomes that a judge can reach, as package headcount spells them.
const (
	Counted = "counted"
	Bounded = "bounded"
	Settled = "settled"
	Halted  = "halted"
	Wrong   = "wrong"
	Missed  = "missed"
)

// The outcomes of a run that ends before the judge has ruled.
const (
	Failed      = "failed"
	RoundLimit  = "round-limit"
	Interrupted = "interrupted"
)

// Nodes are all that a judge reads of a run, be it on actors or in a plain loop.
type Nodes interface {
	State(node int) protocol.State
}

// A round is a run after one of its rounds.
type round struct {
	Nodes
	Rounds int64
	Halted int
	Leader protocol.State
}

// A Ruling ends a run. It is an error so that an observer can return it.
type Ruling struct {
	Outcome string
	// Explanation says what went wrong. It is zero if nothing did.
	Explanation settings.Phrase
}

func (r *Ruling) Error() string { return r.Outcome + ": " + r.Explanation.String() }

// Succeeded reports whether the nodes reached their goal.
func (r *Ruling) Succeeded() bool { return r.Explanation.IsZero() }

func wrong(format string, values ...any) *Ruling {
	return &Ruling{Wrong, settings.Phrasef(format, values...)}
}

// Findings are what a judge has seen of a run so far.
type Findings struct {
	// Count is the output that all nodes agree on, right or wrong. Bound takes
	// its place if that is the goal.
	Count, Bound int
	Verdicts     []protocol.Verdict
	// For nodes that halt apart, these are the rounds in which the leader had
	// the count, the first node halted and the last did.
	KnownRound, FirstHalt, LastHalt int64
	// If none may halt before all know, these are the nodes that the leader has
	// accounted for, those that have the count, and the round in which all had.
	Proved, Informed int
	InformedRound    int64
	// StableRound is the round since which all outputs have been right, if the
	// protocol's may be right and then wrong again.
	StableRound int64
	// Tally is node 0's, once the nodes have reached their goal.
	Tally protocol.Tally
}

// A Judge follows one run.
type Judge struct {
	Findings
	traits   protocol.Traits
	scenario protocol.Scenario
	rule     func(*Judge, *round) *Ruling

	census     census
	leaderless leaderless
	stableBy   int64 // see [protocol.Traits]

	latest    round
	verdicts  VerdictFilter
	halted    int // as of the round before
	dissenter int // the node that last kept the estimates from settling
}

// New returns the judge of a protocol's goal.
func New(traits protocol.Traits, s protocol.Scenario) *Judge {
	j := &Judge{traits: traits, scenario: s, census: newCensus(s)}
	switch s.Problem.Goal {
	case protocol.CountApart, protocol.CountOnceAllKnow:
		j.rule = (*Judge).apart
	case protocol.Settle:
		j.rule = (*Judge).settling
		if traits.StableBy != nil {
			j.stableBy = traits.StableBy(s)
		}
	default:
		j.rule = (*Judge).together
	}
	return j
}

// Followed returns the judge of a count after which other machines run on, and
// halt when they like.
func Followed(traits protocol.Traits, s protocol.Scenario) *Judge {
	j := New(traits, s)
	j.rule = (*Judge).atTheEnd
	return j
}

// Unnamed returns the judge of machines that have no definition. They need not
// count, but one that halts with a count must have the right one.
func Unnamed(nodes int) *Judge {
	j := &Judge{scenario: protocol.Scenario{Nodes: nodes}}
	j.rule = (*Judge).anyCounts
	return j
}

// Resume has a new judge take up a run in which so many nodes have halted. Its rulings
// are then those of a judge that has seen every round, but its findings are not.
func (j *Judge) Resume(halted int) { j.halted = halted }

// Observe judges the nodes after a round, by which so many have halted. It returns
// nil until the outcome is certain.
func (j *Judge) Observe(number int64, halted int, nodes Nodes) *Ruling {
	if j.census.sharesOnly {
		j.leaderless = leaderless{nodes, j.scenario.Nodes}
		nodes = &j.leaderless
	}
	r := &j.latest
	r.Nodes, r.Rounds, r.Halted, r.Leader = nodes, number, halted, nodes.State(0)
	if verdict := j.verdicts.Fresh(&r.Leader, number); verdict != nil {
		j.Verdicts = append(j.Verdicts, *verdict)
	}
	if ruling := j.rule(j, r); ruling != nil {
		if ruling.Succeeded() && j.census.truth != nil {
			j.Tally = *r.Leader.Tally
		}
		return ruling
	}
	j.halted = r.Halted
	if n := j.scenario.Nodes; j.traits.Climbs && r.Leader.Estimate > n && r.Leader.Count == 0 {
		return &Ruling{Missed, settings.Phrasef("the estimate passed the true size of %d, "+
			"so the nodes would never halt; %v", n, j.whyMissed())}
	}
	return nil
}

func (j *Judge) whyMissed() settings.Phrase {
	switch {
	case j.scenario.Model.Disconnected:
		return settings.Phrasef("the network is not connected in every round, as the model requires")
	case j.traits.Told.Has(protocol.ToldTau):
		return settings.Phrasef("collection was too short, so use a longer {--tau}, or spectral")
	}
	return settings.Phrasef("the leader rejected the right estimate")
}
