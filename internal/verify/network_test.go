package verify

import (
	"slices"
	"testing"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

func TestBredNetworksKeepToTheModel(t *testing.T) {
	for seed := range scaled(200) {
		random := &dice{seeded.Stream(seed)}
		model := protocol.Model{ConnectedEvery: random.upTo(4), Directed: random.oneIn(2), Parallel: random.oneIn(3)}
		b := &breeder{space: space{random.upTo(MaxNodes), 1 + random.upTo(8), model}, dice: random, horizon: 12}
		other := new(*b)
		other.nodes, other.delta = 1+random.Below(min(b.nodes+1, MaxNodes)), 1+random.upTo(8)

		parent := &specimen{b.repair(b.fresh(), random), 12, 8}
		borrowed := &specimen{b.adopt(other.fresh(), other.space), 12, 8}
		for kind, w := range map[string]network{
			"fresh": parent.network, "borrowed": borrowed.network,
			"mutated": b.repair(b.mutate(parent), random), "crossed": b.repair(b.cross(parent, borrowed), random),
		} {
			scenario := protocol.Scenario{Nodes: b.nodes, Delta: b.delta, Model: model, RewireEvery: 1}
			picker := links.Picker{Adversary: w.play(), Scenario: scenario}
			g := adversary.NewGraph(b.nodes)
			for round := range length(w.head) + 2*length(w.loop) + model.Period() {
				if err := picker.Pick(int64(round+1), nil, g); err != nil {
					t.Fatalf("seed %d, %+v, a %s network: %v", seed, b.space, kind, err)
				}
			}
		}
	}
}

func TestCutChangesNoRound(t *testing.T) {
	first := func(w network) (graphs []graph) {
		for player := w.play(); len(graphs) < 60; {
			graphs = append(graphs, player.next())
		}
		return graphs
	}
	for seed := range scaled(200) {
		b := &breeder{space: space{nodes: 5, delta: 3}, dice: &dice{seeded.Stream(seed)}, horizon: 20}
		w, rounds := b.fresh(), b.Below(40)
		before, rest := w.cut(rounds)
		if length(before) != rounds || !slices.Equal(first(rest.after(before)), first(w)) {
			t.Fatalf("seed %d: the network is another after a cut at round %d", seed, rounds)
		}
	}
}

func TestMagnitude(t *testing.T) {
	for text, want := range map[string]float64{
		"12": 12, "-0.5": -0.5, "3/4": 0.75, "False": 0, "True": 1, "set([7, 8, 9])": 3, "0/0": 1, "1e999": 1, "": 0,
	} {
		if got := magnitude(text); got != want {
			t.Errorf("%q is measured as %v, want %v", text, got, want)
		}
	}
}
