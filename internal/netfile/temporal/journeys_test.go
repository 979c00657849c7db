package temporal

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/netfile"
	"github.com/headcount-adn/headcount/protocol"
)

// drawPlayed returns a trace of any kind, and the arcs of more rounds than news can need.
func drawPlayed(t *rapid.T) (*Trace, [][]adversary.Link) {
	f, directed := drawFile(t), rapid.Bool().Draw(t, "directed")
	for i, c := range f.Contacts {
		if rapid.Bool().Draw(t, "backwards") {
			f.Contacts[i].U, f.Contacts[i].V = c.V, c.U
		}
	}
	if directed && rapid.Bool().Draw(t, "scenario") {
		f.Scenario = &netfile.Scenario{RepeatLast: rapid.Bool().Draw(t, "repeats")}
	}
	trace := New(f, directed)
	player, g := trace.Play(false), adversary.NewGraph(len(f.Nodes))
	g.SetModel(protocol.Model{Directed: true, Parallel: true})
	rounds := make([][]adversary.Link, (len(f.Nodes)+2)*trace.Snapshots())
	for i := range rounds {
		g.Reset()
		if err := player.Pick(adversary.Round{Number: int64(i + 1)}, g); err != nil {
			t.Fatal(err)
		}
		rounds[i] = slices.Clone(g.Links())
	}
	return trace, rounds
}

// flood returns whom each node has heard from after one more round, as sets of bits.
func flood(heard []int, arcs []adversary.Link) []int {
	after := slices.Clone(heard)
	for _, arc := range arcs {
		after[arc.V] |= heard[arc.U]
	}
	return after
}

func alone(n int) (heard []int) {
	for node := range n {
		heard = append(heard, 1<<node)
	}
	return heard
}

func TestEarliestIsWhenFloodedIdentifiersHaveAllArrived(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		trace, rounds := drawPlayed(t)
		n, want, links := len(trace.Nodes()), int64(0), int64(0)
		heard := alone(n)
		for i, arcs := range rounds {
			heard, links = flood(heard, arcs), links+int64(len(arcs))
			if want == 0 && heard[0] == 1<<n-1 {
				want = int64(i + 1)
			}
			if got := trace.Links(int64(i + 1)); trace.Directed() && got != links {
				t.Fatalf("%d links in %d rounds, want %d", got, i+1, links)
			}
		}
		if got := trace.Earliest(); got != want {
			t.Fatalf("round %d, want %d", got, want)
		}
	})
}

func TestPeriodIsTheShortestWindowThatAlwaysConnects(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		trace, rounds := drawPlayed(t)
		n := len(trace.Nodes())
		connects := func(window [][]adversary.Link) bool {
			heard, arcs := alone(n), slices.Concat(window...)
			for range n {
				heard = flood(heard, arcs)
			}
			return slices.Min(heard) == 1<<n-1
		}
		want := 0
		for period := trace.Snapshots(); period > 0; period-- {
			always := true
			for start := range trace.Snapshots() {
				always = always && connects(rounds[start:start+period])
			}
			if always {
				want = period
			}
		}
		if got := trace.Period(); got != want {
			t.Fatalf("connected every %d, want %d", got, want)
		}
	})
}
