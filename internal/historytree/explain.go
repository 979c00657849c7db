package historytree

import (
	"cmp"
	"slices"

	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// Explain returns what the leader has proved: by the early test if it runs that,
// and by the test of an estimate once one has passed. The leader keeps too little
// to tell, so Explain goes through its rounds again with a view of its own.
func Explain(leader *Agent, early bool) protocol.Proof {
	e := explanation{figures: map[place]protocol.ProvedClass{}, digests: digests(leader)}
	proof, shown := Proof{taken: e.noteTaken}, protocol.Proof{Total: -1}
	if early {
		e.figures[place{0, leaders}] = protocol.ProvedClass{Least: 1, Sized: true, Why: whyLeader}
	}
	then := Agent{store: leader.store, view: Message{body: uint32(leaders)}}
	for e.view.mark(&then); then.level < leader.level; {
		then.level++
		then.round++
		if early {
			proof.Advance(&e.view, &then)
		}
		if leader.count == 0 || then.round != leader.since() {
			continue
		}
		then.count, then.view.body = leader.count, leader.view.body
		if proof.count > 0 {
			shown.Total, shown.Why = int(proof.settledLevel), whySettledLevel(proof.settledLevel)
			continue
		}
		anchor := e.view.Test(&then).level
		shown.Total, shown.Why = int(anchor), whyAnchor(anchor, then.round)
		e.noteAnchor(anchor)
	}
	shown.Classes = e.classes()
	return shown
}

// An explanation names classes by their digests, and picks among them by those,
// so that their handles do not show.
type explanation struct {
	view    View
	digests [][]uint64 // by level and handle
	figures map[place]protocol.ProvedClass
}

type place struct {
	level   int32
	lineage handle
}

// digests returns those of the classes in an agent's view.
func digests(a *Agent) (all [][]uint64) {
	var v View
	var room shortBag
	v.mark(a)
	for _, l := range v.levels {
		here := make([]uint64, len(v.reach))
		for c := range v.classes(l.number) {
			if l.number == 0 {
				here[c] = a.store.root(c).digest()
			} else {
				above, sum := all[l.number-1], uint64(0)
				for _, sender := range l.bag(c, &room) {
					sum += above[sender]
				}
				here[c] = seeded.Mix(above[l.parent(c)], sum)
			}
		}
		all = append(all, here)
	}
	return all
}

// senders returns the different classes in the bag of a class, in order of digest.
func (e *explanation) senders(level int32, c handle) []handle {
	var room shortBag
	senders, digests := slices.Compact(slices.Clone(e.view.levels[level].bag(c, &room))), e.digests[level-1]
	slices.SortFunc(senders, func(a, b handle) int { return cmp.Compare(digests[a], digests[b]) })
	return senders
}

// noteTaken copies the figures that a proof has just found for a level.
func (e *explanation) noteTaken(level int32, above, found *figures) {
	for c := range e.view.classes(level - 1) {
		if class, ok := e.figures[place{level - 1, c}]; ok && above.status[c]&settled != 0 {
			class.Settled = true
			e.figures[place{level - 1, c}] = class
		}
	}
	l, links := e.view.levels[level], make([]int64, len(found.least))
	var room shortBag
	for c := range e.view.classes(level) {
		links[l.parent(c)] += int64(found.least[c]) * int64(len(l.bag(c, &room)))
	}
	for c := range e.view.classes(level) {
		class := protocol.ProvedClass{Least: int(found.least[c]), Sized: found.status[c]&sized != 0, Informed: found.status[c]&informed != 0}
		class.Why = whyLeast(level, class.Least)
		switch parent := l.parent(c); {
		case class.Informed:
			class.Why += whyInformed
		case !class.Sized:
		case above.status[parent]&settled != 0:
			class.Why, class.Witness = class.Why+whySettled(above.least[parent]), e.digests[level-1][parent]
		default:
			senders := e.senders(level, c)
			heard := senders[slices.IndexFunc(senders, func(h handle) bool { return above.status[h]&matched != 0 })]
			class.Why, class.Witness = class.Why+whyMatched(level, links[heard]), e.digests[level-1][heard]
		}
		e.figures[place{level, c}] = class
	}
}

// noteAnchor takes the sizes of an accepted anchor, and sums them up the tree.
func (e *explanation) noteAnchor(anchor int32) {
	sizes := e.view.solveLinks(anchor)
	e.noteSolution(anchor, sizes)
	for level := anchor - 1; level >= 0; level-- {
		e.view.sumUp(sizes, level+1, level)
		for c := range e.view.classes(level) {
			e.figures[place{level, c}] = protocol.ProvedClass{Least: int(sizes[c]), Sized: true, Settled: true, Why: whySum}
		}
	}
}

// noteSolution derives each size of the anchor from one that is nearer the leader's.
func (e *explanation) noteSolution(anchor int32, sizes []int64) {
	l, onlyChild := e.view.levels[anchor], make([]handle, len(sizes))
	for c := range e.view.classes(anchor) {
		onlyChild[l.parent(c)] = c
		delete(e.figures, place{anchor, c})
	}
	e.figures[place{anchor, leaders}] = protocol.ProvedClass{Least: 1, Sized: true, Why: whyLeader}
	var room shortBag
	for solved := []handle{leaders}; len(solved) > 0; solved = solved[1:] {
		known := solved[0]
		for _, sender := range e.senders(anchor, known) {
			c := onlyChild[sender]
			if _, done := e.figures[place{anchor, c}]; done {
				continue
			}
			out := l.bag(known, &room).count(sender)
			e.figures[place{anchor, c}] = protocol.ProvedClass{
				Least: int(sizes[c]), Sized: true, Witness: e.digests[anchor-1][l.parent(known)],
				Why: whyBalanced(anchor, sizes[known], out, l.bag(c, &room).count(l.parent(known))),
			}
			solved = append(solved, c)
		}
	}
}

func (e *explanation) classes() (all []protocol.ProvedClass) {
	for at, class := range e.figures {
		class.Level, class.Class = int(at.level), e.digests[at.level][at.lineage]
		all = append(all, class)
	}
	slices.SortFunc(all, func(a, b protocol.ProvedClass) int {
		return cmp.Or(cmp.Compare(a.Level, b.Level), cmp.Compare(a.Class, b.Class))
	})
	return all
}
