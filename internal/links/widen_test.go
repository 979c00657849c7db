package links_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

type noBroadcasts struct{}

func (noBroadcasts) Message(int) protocol.Message { return nil }
func (noBroadcasts) Weight(int) uint64            { return 0 }

// play returns the links of each round, up to the first that the Picker refuses.
func play(a adversary.Adversary, s protocol.Scenario, rounds int) (all [][]adversary.Link, err error) {
	picker, g := links.Picker{Adversary: a, Scenario: s}, adversary.NewGraph(s.Nodes)
	for round := int64(1); round <= int64(rounds); round++ {
		if picker.Due(round) {
			if err := picker.Pick(round, noBroadcasts{}, g); err != nil {
				return all, err
			}
		}
		all = append(all, slices.Clone(g.Links()))
	}
	return all, nil
}

func playNamed(t *testing.T, name string, s protocol.Scenario, rounds int) [][]adversary.Link {
	t.Helper()
	source, _ := links.Named(name, s.Nodes, 0, nil)
	s.Delta = source.LeastDelta + int(s.Seed%3)
	source.Fit(&s)
	all, err := play(source.Open(), s, rounds)
	if err != nil {
		t.Fatalf("%s, %+v: %v", name, s, err)
	}
	return all
}

// connects is the transitive closure, which shares nothing with the Picker's check.
func connects(s protocol.Scenario, rounds ...[]adversary.Link) bool {
	reaches := make([]uint64, s.Nodes)
	for _, l := range slices.Concat(rounds...) {
		reaches[l.U] |= 1 << l.V
		if !s.Model.Directed {
			reaches[l.V] |= 1 << l.U
		}
	}
	for via := range reaches {
		reaches[via] |= 1 << via
		for u := range reaches {
			reaches[u] |= reaches[via] * (reaches[u] >> via & 1)
		}
	}
	return slices.Min(reaches) == 1<<s.Nodes-1
}

func TestEveryStrategyKeepsToEveryModel(t *testing.T) {
	random := seeded.Stream(1)
	for _, name := range adversary.Names() {
		for range 60 {
			s := protocol.Scenario{
				Nodes: 1 + random.Below(20), RewireEvery: random.Below(4), Seed: random.Uint64(),
				Model: protocol.Model{Directed: random.Below(2) == 0, ConnectedEvery: 1 + random.Below(7)},
			}
			all := playNamed(t, name, s, 24)
			for first := range len(all) - s.Model.Period() + 1 {
				if !connects(s, all[first:first+s.Model.Period()]...) {
					t.Fatalf("%s, %+v: the rounds from %d on are not connected", name, s, first+1)
				}
			}
		}
	}
}

func TestArcsAreOneWayAndLinksAreSpread(t *testing.T) {
	for _, name := range adversary.Names() {
		s := protocol.Scenario{Nodes: 40, RewireEvery: 1, Seed: 2, Model: protocol.Model{Directed: true}}
		for _, arcs := range playNamed(t, name, s, 10) {
			answered := func(l adversary.Link) bool { return slices.Contains(arcs, adversary.Link{U: l.V, V: l.U}) }
			// Only the arc that closes the cycle can have a twin.
			if oneWay := slices.DeleteFunc(slices.Clone(arcs), answered); len(arcs)-len(oneWay) > 2 {
				t.Errorf("%s: only %d of %d arcs are one-way", name, len(oneWay), len(arcs))
			}
		}
		for _, s.Model.Directed = range []bool{false, true} {
			s.Model.ConnectedEvery = 3
			for round, links := range playNamed(t, name, s, 30) {
				if len(links) == 0 || connects(s, links) {
					t.Errorf("%s, %+v: round %d has %d links, and is empty or connected",
						name, s.Model, round+1, len(links))
				}
			}
		}
	}
}

func TestAGraphWithoutBridgesIsOnlyOriented(t *testing.T) {
	s := protocol.Scenario{Nodes: 36, Model: protocol.Model{Directed: true}}
	if arcs := playNamed(t, "grid", s, 1)[0]; len(arcs) != 60 {
		t.Errorf("a grid of 60 links has %d arcs", len(arcs))
	}
}

func TestThePickerRefusesJustTheFirstRoundsThatDoNotConnect(t *testing.T) {
	random, refused := seeded.Stream(2), 0
	for range 1000 {
		s := protocol.Scenario{
			Nodes: 2 + random.Below(3), Delta: 99, RewireEvery: random.Below(4), Seed: random.Uint64(),
			Model: protocol.Model{Directed: random.Below(2) == 0, Parallel: true, ConnectedEvery: 1 + random.Below(9)},
		}
		sparse := adversary.Func(func(round adversary.Round, g *adversary.Graph) error {
			draw := seeded.Stream(round.Seed)
			for range draw.Below(7) {
				g.Link(draw.Below(s.Nodes), draw.Below(s.Nodes))
			}
			return nil
		})
		const rounds = 20
		period, free := s.Model.Period(), s
		free.Model.Disconnected = true
		all, _ := play(sparse, free, rounds+period)
		first := 0
		for first < rounds && connects(s, all[first:first+period]...) {
			first++
		}
		// A fault shows in the round that has the last new graph of its window.
		known := first
		for round := first; round < first+period; round++ {
			if s.RewireEvery > 0 && round%s.RewireEvery == 0 {
				known = round
			}
		}
		got, err := play(sparse, s, rounds)
		if len(got) != min(known, rounds) {
			t.Fatalf("%+v: %d rounds were played (%v), and the rounds from %d on are not connected",
				s, len(got), err, first+1)
		}
		if strings.Contains(fmt.Sprint(err), "over rounds") {
			if refused++; !strings.Contains(err.Error(), fmt.Sprintf("rounds %d to %d", first+1, first+period)) {
				t.Fatalf("%+v: %v; want the rounds from %d on", s, err, first+1)
			}
		}
	}
	if refused < 100 {
		t.Errorf("only %d runs were refused for a window", refused)
	}
}
