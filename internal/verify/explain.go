package verify

import (
	"context"
	"fmt"
	"math/bits"
	"strconv"

	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/protocol"
)

func (f *finding) phases() (phases []Phase) {
	played, _ := f.network.cut(f.rounds)
	last := 0
	for _, p := range played {
		shown := Phase{First: last + 1, Last: last + p.rounds, Links: [][2]int{}}
		for l := range p.graph.links {
			shown.Links = append(shown.Links, [2]int{int(l.u), int(l.v)})
		}
		phases, last = append(phases, shown), shown.Last
	}
	return phases
}

// cause finds the round in which a node takes the wrong count that the run ends with.
// A run without one has its fault in its last round.
func (f *finding) cause() (round int, cause string) {
	leaderless := f.model.LeaderCount() == 0 && len(f.scenario.Problem.Inputs) > 0
	if f.fault == Endless {
		return f.since + 1, ""
	} else if f.fault != Wrong || leaderless || !f.protocol.Goal.Halts() {
		return f.rounds, ""
	}
	t := &trial{instance: f.instance, network: f.network, limit: f.rounds, probe: newProbe(f.space)}
	for !t.over {
		t.advanceTo(t.rounds+1, unlimited())
		node := f.mistaken(&t.loop)
		if node < 0 {
			round, cause = 0, ""
		} else if round == 0 {
			round = t.rounds
			cause = fmt.Sprintf("node %d takes the %s %d in round %d%s", node, f.protocol.Goal.Output(),
				t.loop.State(node).Count, round, spellUnheard(f.everyone()&^t.probe.news[node]))
		}
	}
	if round == 0 {
		return f.rounds, ""
	}
	return round, cause
}

// mistaken returns a node that has a wrong count, or -1.
func (in *instance) mistaken(nodes judge.Nodes) int {
	for node := range in.nodes {
		count := nodes.State(node).Count
		if count != 0 && count < in.nodes || count > in.nodes && in.protocol.Goal.Exact() {
			return node
		}
	}
	return -1
}

func spellUnheard(nodes uint64) string {
	var names []string
	for ; nodes != 0; nodes &= nodes - 1 {
		names = append(names, strconv.Itoa(bits.TrailingZeros64(nodes)))
	}
	switch len(names) {
	case 0:
		return ""
	case 1:
		return ", before any news of node " + names[0] + " can have reached it"
	}
	return ", before any news of nodes " + spellList(names) + " can have reached it"
}

// readsDelta reports whether the count follows Δ on a ring that stays the same.
func (f *finding) readsDelta(ctx context.Context) bool {
	if !f.told(protocol.ToldDelta) || f.fault != Wrong {
		return false
	}
	w := sequence([]phase{{f.ring(identityOrder(f.nodes)), 1}}, f.network.seed)
	for _, delta := range []int{f.nodes + 1, f.nodes + 2} {
		in, err := f.subject.instance(f.nodes, delta)
		if err != nil {
			return false
		}
		t := &trial{instance: in, network: w, limit: in.maxRounds}
		t.advance(&allowance{ctx, shrinkWork / 10})
		if t.fault != Wrong || t.loop.State(0).Count != delta+1 {
			return false
		}
	}
	return true
}
