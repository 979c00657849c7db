package verify

import (
	"context"
	"slices"
)

// lineage returns the visits after each round up to parent's, and then one of last.
func (m *merger) lineage(parent, last int32) []visit {
	line := []visit{{configuration: last, parent: parent}}
	for at := parent; at > 0; at = m.visits[at].parent {
		line = append(line, m.visits[at])
	}
	slices.Reverse(line)
	return line
}

// retrace finds graphs that lead the real, unsorted nodes along a line of visits.
func (m *merger) retrace(at configuration, line []visit) (end configuration, graphs []graph) {
	for _, v := range line {
		for graph, c := range m.successors(context.Background(), at, m.visits[v.parent].settled) {
			if string(m.encode(c)) == m.met[v.configuration].key {
				at = configuration{slices.Clone(c.states), slices.Clone(c.past), c.haltedBefore, c.settled}
				graphs = append(graphs, m.graphs.graphs[graph])
				break
			}
		}
	}
	return at, graphs
}

// path returns a network that leads to a configuration by way of a visit.
func (m *merger) path(parent, number int32) network {
	_, graphs := m.retrace(m.start, m.lineage(parent, number))
	return sequence(phasesOf(graphs), m.scenario.Seed)
}

// lasso returns a network that comes back to a configuration again and again. One
// turn may exchange some nodes, so the loop goes on until each is in its own state.
func (m *merger) lasso(parent, number int32) network {
	line := m.lineage(parent, number)
	lead := 0
	if number != m.visits[0].configuration {
		lead = 1 + slices.IndexFunc(line, func(v visit) bool { return v.configuration == number })
	}
	at, graphs := m.retrace(m.start, line[:lead])
	var starts [][]int32
	isHere := func(states []int32) bool { return slices.Equal(states, at.states) }
	for !slices.ContainsFunc(starts, isHere) {
		starts = append(starts, at.states)
		var turn []graph
		at, turn = m.retrace(at, line[lead:])
		graphs = append(graphs, turn...)
	}
	lead += slices.IndexFunc(starts, isHere) * (len(line) - lead)
	return network{phasesOf(graphs[:lead]), phasesOf(graphs[lead:]), m.scenario.Seed}
}
