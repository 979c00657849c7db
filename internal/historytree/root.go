package historytree

import (
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// A root is a class of level 0: the nodes that are alike before the first round.
type root struct {
	leads bool
	input string
}

// role returns the handle that the class would have without its input.
func (r root) role() handle {
	if r.leads {
		return leaders
	}
	return others
}

func (r root) digest() uint64 {
	digest := seeded.Mix(rootKey, uint64(r.role()))
	for _, b := range []byte(r.input) {
		digest = seeded.Mix(digest, uint64(b))
	}
	return digest
}

// internRoot returns the handle of a root. The store must be locked.
func (s *Store) internRoot(r root) handle {
	if r.input == "" {
		return r.role()
	}
	if s.byInput == nil {
		s.byInput = map[root]handle{}
	}
	if _, known := s.byInput[r]; !known {
		s.byInput[r] = roots + handle(len(s.inputs))
		s.inputs = append(s.inputs, r)
	}
	return s.byInput[r]
}

func (s *Store) root(h handle) root {
	if h < roots {
		return root{leads: h == leaders}
	}
	return s.inputs[h-roots]
}

// A Census adds up sizes of the classes of level 0.
type Census struct {
	Nodes, Leaders int
	// Inputs is nil if the nodes have none.
	Inputs *protocol.Tally
}

// census takes sizes by handle, and ignores those after the last root.
func (s *Store) census(sizes []int64) (c Census) {
	inputs := protocol.Tally{}
	for h, size := range sizes[:min(len(sizes), int(roots)+len(s.inputs))] {
		r := s.root(handle(h))
		c.Nodes += int(size)
		if r.leads {
			c.Leaders += int(size)
		}
		if r.input != "" && size > 0 {
			inputs[r.input] += int(size)
			c.Inputs = &inputs
		}
	}
	return c
}

func (v *View) store() *Store { return v.levels[0].store }

func (v *View) hasLeader() bool {
	for h := range v.classes(0) {
		if v.store().root(h).leads {
			return true
		}
	}
	return false
}

// leading says for each lineage in the view whether its nodes are leaders.
func (v *View) leading() []bool {
	leads := make([]bool, len(v.reach))
	for h, reach := range v.reach {
		switch {
		case reach == 0:
		case v.lineages[h].born == 0:
			leads[h] = v.store().root(handle(h)).leads
		default:
			leads[h] = leads[v.lineages[h].parent]
		}
	}
	return leads
}
