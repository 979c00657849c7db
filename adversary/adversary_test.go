package adversary_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// weights are made-up broadcasts.
type weights uint64

func (w weights) Weight(node int) uint64            { return seeded.Mix(uint64(w), uint64(node)) % 50 }
func (w weights) Message(node int) protocol.Message { return protocol.Signal(w.Weight(node)) }

// picker returns a function that gives the adversary's next graph, sealed.
func picker(t testing.TB, name string, n, delta int) func() *adversary.Graph {
	return pickerWith(t, name, nil, n, delta)
}

func pickerWith(t testing.TB, name string, values map[string]any, n, delta int) func() *adversary.Graph {
	d, _ := adversary.Lookup(name)
	params, err := protocol.NewParams(d.Params, values)
	if err != nil {
		t.Fatal(err)
	}
	a := d.New()
	if values != nil {
		a = d.NewWith(params)
	}
	g, round, broadcasts := adversary.NewGraph(n), int64(0), new(weights)
	return func() *adversary.Graph {
		round++
		*broadcasts = weights(round)
		g.Reset()
		err := a.Pick(adversary.Round{Number: round, Delta: delta, Seed: seeded.Key(1, seeded.Links, round), Broadcasts: broadcasts}, g)
		if err == nil {
			err = g.Seal(delta)
		}
		if err != nil {
			t.Fatalf("%s, n = %d, Δ = %d, round %d: %v", name, n, delta, round, err)
		}
		return g
	}
}

func TestEveryAdversaryKeepsToTheModelAndItsShape(t *testing.T) {
	for _, name := range adversary.Names() {
		d, _ := adversary.Lookup(name)
		for _, n := range []int{1, 2, 3, 4, 5, 17, 100, 600} {
			for _, delta := range []int{1, 2, 3, 4, 9, 1000} {
				if delta < d.LeastDelta(n) {
					continue
				}
				next := picker(t, name, n, delta)
				for range 20 {
					if g := next(); !hasShape(name, g) {
						t.Fatalf("this is no %s: %v", name, g.Links())
					}
				}
			}
		}
	}
}

func hasShape(name string, g *adversary.Graph) bool {
	n, links, leader, widest := g.Nodes(), len(g.Links()), len(g.Neighbours(0)), 0
	for node := range n {
		widest = max(widest, len(g.Neighbours(node)))
	}
	switch {
	case n <= 2 || name == "tree":
		return links == n-1
	case name == "path" || name == "starve":
		return links == n-1 && widest == 2 && leader == 1
	case name == "ring":
		return links == n && widest == 2
	case name == "markov":
		return true // see markov_test.go
	case name == "star":
		return links == n-1 && leader == n-1
	default:
		return n < 100 || widest == 2 || links > n
	}
}

func TestAdversariesRewireWithoutAllocating(t *testing.T) {
	for _, name := range adversary.Names() {
		next, seen := picker(t, name, 200, 199), map[uint64]bool{}
		for range 50 {
			seen[next().Digest()] = true
		}
		if name != "star" && len(seen) != 50 {
			t.Errorf("%s picked only %d different graphs in 50 rounds", name, len(seen))
		}
		if allocations := testing.AllocsPerRun(50, func() { next() }); allocations > 0 {
			t.Errorf("%s allocates %v times a round", name, allocations)
		}
	}
}

func TestStarveSortsThePathByWeight(t *testing.T) {
	g := picker(t, "starve", 100, 2)()
	for _, link := range g.Links()[1:] {
		if near, far := weights(1).Weight(int(link.U)), weights(1).Weight(int(link.V)); near > far {
			t.Fatalf("weight %d is nearer the leader than %d", near, far)
		}
	}
}

func TestMobileNodesMoveSlowlyAndLinkNearby(t *testing.T) {
	const n = 900
	next, spacing := picker(t, "mobile", n, 4), 1/math.Sqrt(n)
	position := func(g *adversary.Graph, node int32) complex128 {
		x, y, ok := g.Position(int(node))
		if !ok || min(x, y) < 0 || max(x, y) > 1 {
			t.Fatalf("node %d is at %g, %g, %v", node, x, y, ok)
		}
		return complex(x, y)
	}
	distance := func(d complex128) float64 { return math.Hypot(real(d), imag(d)) }
	before := position(next(), 7)
	for range 200 {
		g, length := next(), 0.0
		for _, link := range g.Links() {
			length += distance(position(g, link.U) - position(g, link.V))
		}
		mean, step := length/float64(len(g.Links())), distance(position(g, 7)-before)
		if before = position(g, 7); mean > 1.2*spacing || step > spacing/4 || step == 0 {
			t.Fatalf("mean link %g and step %g, at a spacing of %g", mean, step, spacing)
		}
	}
}

func TestGridsHaveTheirRowsAndColumns(t *testing.T) {
	for _, c := range []struct {
		n, columns    int
		torus         bool
		links, leader int
	}{
		{16, 0, false, 24, 2}, {16, 0, true, 32, 4}, {12, 6, false, 16, 2}, {12, 6, true, 18, 3},
		{7, 3, false, 8, 2}, {7, 3, true, 11, 4}, {9, 1, false, 8, 1}, {9, 50, true, 9, 2}, {2, 0, true, 1, 1},
	} {
		g := pickerWith(t, "grid", map[string]any{"columns": c.columns, "torus": c.torus}, c.n, 4)()
		if links, leader := len(g.Links()), len(g.Neighbours(0)); links != c.links || leader != c.leader {
			t.Errorf("%+v: %d links, and %d at the leader", c, links, leader)
		}
	}
}

func TestUnknownName(t *testing.T) {
	if _, err := adversary.New("hypercube"); err == nil {
		t.Error("no error")
	}
}

// BenchmarkPick includes the check of the graph.
func BenchmarkPick(b *testing.B) {
	for _, name := range adversary.Names() {
		for _, n := range []int{64, 4096, 100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				delta := 4
				if name == "star" {
					delta = n
				}
				next := picker(b, name, n, delta)
				next() // the first graph allocates
				for b.Loop() {
					next()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/node")
			})
		}
	}
}
