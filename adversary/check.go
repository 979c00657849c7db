package adversary

import (
	"errors"
	"fmt"
)

// ErrDisconnected is wrapped by Seal for a graph whose only fault is that it is
// not connected. Such a graph is sealed all the same.
var ErrDisconnected = errors.New("the graph is not connected")

// Seal prepares the graph for use, and checks it against the model: it must be
// simple and connected, with no degree above delta.
func (g *Graph) Seal(delta int) error {
	if g.err != nil {
		return g.err
	}
	g.index()
	if err := g.checkNeighbours(delta); err != nil {
		return err
	}
	return g.checkConnected()
}

func (g *Graph) checkNeighbours(delta int) error {
	lastSeenBy := zeroed(g.scratch, g.nodes) // holds node+1
	g.scratch = lastSeenBy
	for node := range g.nodes {
		neighbours := g.Neighbours(node)
		// A loop shows as a neighbour twice, so two that differ need no marks.
		if len(neighbours) == 2 && neighbours[0] != neighbours[1] && delta >= 2 {
			continue
		}
		for _, other := range neighbours {
			if lastSeenBy[other] != int32(node+1) {
				lastSeenBy[other] = int32(node + 1)
				continue
			}
			if int(other) == node {
				return fmt.Errorf("node %d is linked to itself", node)
			}
			return fmt.Errorf("link %d-%d is there twice", node, other)
		}
		if len(neighbours) > delta {
			return fmt.Errorf("node %d has %d neighbours, above Δ = %d", node, len(neighbours), delta)
		}
	}
	return nil
}

// checkConnected merges the ends of every link in a union-find forest. Unlike
// a search, that reads the links in order, so cache misses overlap.
func (g *Graph) checkConnected() error {
	parent := g.scratch
	for i := range parent {
		parent[i] = int32(i)
	}
	root := func(v int32) int32 {
		for parent[v] != v {
			parent[v] = parent[parent[v]]
			v = parent[v]
		}
		return v
	}
	parts := g.nodes
	for _, l := range g.links {
		if parts == 1 {
			break
		}
		if u, v := root(l.U), root(l.V); u != v {
			parent[v] = u
			parts--
		}
	}
	if parts == 1 {
		return nil
	}
	stray := int32(1)
	for root(stray) == root(0) {
		stray++
	}
	return fmt.Errorf("%w: it has %d parts, and node %d cannot reach the leader", ErrDisconnected, parts, stray)
}
