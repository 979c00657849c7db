package adversary_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/protocol"
)

// sealed returns a graph of three nodes, given the two ends of each link in turn.
func sealed(m protocol.Model, delta int, ends ...int) (*adversary.Graph, error) {
	g := adversary.NewGraph(3)
	g.SetModel(m)
	for link := range slices.Chunk(ends, 2) {
		g.Link(link[0], link[1])
	}
	return g, g.Seal(delta)
}

var (
	directed = protocol.Model{Directed: true}
	parallel = protocol.Model{Parallel: true}
	both     = protocol.Model{Directed: true, Parallel: true}
)

func TestWiderGraphsAreHeldToTheirModel(t *testing.T) {
	copies := func(count int, ends ...int) []int { return append(slices.Repeat(ends, count), 0, 1, 1, 2, 2, 0) }
	for _, c := range []struct {
		model protocol.Model
		delta int
		ends  []int
		fault string
	}{
		{directed, 1, copies(0), ""},
		{directed, 2, copies(1, 1, 0), ""},
		{directed, 2, []int{0, 1, 1, 2, 2, 1}, "no arcs lead from node 1 to node 0"},
		{directed, 2, []int{1, 0, 2, 1, 0, 1}, "no arcs lead from node 0 to node 2"},
		{directed, 2, copies(1, 0, 1), "the arc from 0 to 1 is there twice"},
		{directed, 2, copies(1, 1, 1), "node 1 is linked to itself"},
		{directed, 1, copies(1, 0, 2), "node 0 has indegree 1 and outdegree 2"},
		{directed, 1, copies(1, 1, 0), "node 0 has indegree 2 and outdegree 1"},
		{both, 2, copies(1, 1, 1), ""},
		{both, 2, copies(2, 0, 1), "node 0 has indegree 1 and outdegree 3"},
		{both, 5000, copies(adversary.MaxMultiplicity-1, 0, 1), ""},
		{both, 5000, copies(adversary.MaxMultiplicity, 0, 1), "link 0-1 is there 1001 times"},
		{parallel, 5000, copies(adversary.MaxMultiplicity, 2, 2), ""},
		{parallel, 3, copies(1, 2, 2), "node 2 has indegree 4"},
		{parallel, 3, []int{0, 1, 1, 0, 2, 2}, "not connected"},
	} {
		_, err := sealed(c.model, c.delta, c.ends...)
		if (err == nil) != (c.fault == "") || !strings.Contains(fmt.Sprint(err), c.fault) {
			t.Errorf("%+v, Δ = %d: %v, want %q", c.model, c.delta, err, c.fault)
		}
	}
}

func TestANodeHearsTheTailsOfItsArcs(t *testing.T) {
	g, _ := sealed(both, 9, 0, 1, 1, 1, 0, 1, 1, 2, 2, 0, 0, 2)
	if heard := g.Neighbours(1); !slices.Equal(heard, []int32{0, 1, 0}) || g.Outdegree(0) != 3 || g.Outdegree(2) != 1 {
		t.Errorf("node 1 hears %v, and the outdegrees of 0 and 2 are %d and %d", heard, g.Outdegree(0), g.Outdegree(2))
	}
}

func TestTheDigestShowsDirectionsAndCopiesButNoOrder(t *testing.T) {
	digest := func(m protocol.Model, ends ...int) uint64 {
		g, _ := sealed(m, 9, ends...)
		return g.Digest()
	}
	digests := []uint64{
		digest(both, 0, 1), digest(both, 1, 0), digest(both, 0, 1, 0, 1),
		digest(parallel, 0, 1), digest(parallel, 0, 1, 1, 0),
	}
	if slices.Sort(digests); len(slices.Compact(digests)) != 5 || digest(both, 0, 1, 1, 2) != digest(both, 1, 2, 0, 1) {
		t.Errorf("the digests are %x", digests)
	}
}
