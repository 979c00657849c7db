package verify

import (
	"slices"

	"github.com/headcount-adn/headcount/internal/seeded"
)

// A shrinker makes a counterexample easier to read. It tries small changes, and keeps
// each that leaves the same fault in a simpler network.
type shrinker struct {
	best   *finding
	work   *allowance
	random dice
}

// shrink returns a finding that is at least as simple.
func shrink(f *finding, work *allowance) *finding {
	s := &shrinker{best: f, work: work, random: dice{seeded.Stream(f.network.seed)}}
	passes := []func(){s.dropNodes, s.dropPhases, s.shortenPhases, s.dropLinks, s.lowerDelta}
	for before := (*finding)(nil); before != s.best && work.left(); {
		before = s.best
		for _, pass := range passes {
			pass()
		}
	}
	s.tidy()
	return s.best
}

// size orders findings: by nodes, changes of the graph, links, rounds and Δ.
func (f *finding) size() []int {
	played, _ := f.network.cut(f.rounds)
	links := 0
	for _, p := range played {
		links += p.graph.size()
	}
	return []int{f.nodes, len(played), links, f.rounds, f.delta}
}

// run returns the finding of a network, if it has the same fault.
func (s *shrinker) run(in *instance, w network) *finding {
	if !s.work.left() {
		return nil
	}
	limit := min(2*s.best.rounds+4*in.nodes, in.maxRounds)
	f := in.repeat(in.fit(w, &s.random), max(limit, s.best.rounds), s.work)
	if f == nil || f.fault != s.best.fault {
		return nil
	}
	return f
}

func (s *shrinker) tryOn(in *instance, w network) (kept bool) {
	if in == s.best.instance && s.best.fault != Endless {
		played, _ := w.cut(s.best.rounds)
		if slices.Equal(played, s.best.network.head) {
			return false
		}
	}
	f := s.run(in, w)
	if f == nil || slices.Compare(f.size(), s.best.size()) >= 0 {
		return false
	}
	s.best = f
	return true
}

// try is tryOn for a network with other phases. Only an endless run has a loop of its own.
func (s *shrinker) try(head, loop []phase) (kept bool) {
	head, loop = join(head), join(loop)
	switch seed := s.best.network.seed; {
	case s.best.fault != Endless && len(head) > 0:
		return s.tryOn(s.best.instance, sequence(head, seed))
	case s.best.fault == Endless && len(loop) > 0:
		return s.tryOn(s.best.instance, network{head, loop, seed})
	}
	return false
}

// eachPart calls edit with the phases of the head and of the loop, and a function
// that tries others in their place.
func (s *shrinker) eachPart(edit func(phases func() []phase, try func(...[]phase) bool)) {
	edit(func() []phase { return s.best.network.head },
		func(parts ...[]phase) bool { return s.try(slices.Concat(parts...), s.best.network.loop) })
	if s.best.fault == Endless {
		edit(func() []phase { return s.best.network.loop },
			func(parts ...[]phase) bool { return s.try(s.best.network.head, slices.Concat(parts...)) })
	}
}

func (s *shrinker) dropNodes() {
	for node := s.best.nodes - 1; node >= 0 && s.best.nodes > 2; node-- {
		f := s.best
		delta := f.delta
		if !f.deltaMatters() {
			delta = min(delta, f.nodes-2)
		}
		smaller, err := f.subject.instance(f.nodes-1, delta)
		if err != nil {
			return
		}
		s.tryOn(smaller, f.without(f.network, node))
	}
}

// dropPhases leaves out runs of phases, long ones first, or has a neighbour take their rounds.
func (s *shrinker) dropPhases() {
	s.eachPart(func(phases func() []phase, try func(...[]phase) bool) {
		for span := len(phases()); span > 0; span /= 2 {
			for from := 0; from+span <= len(phases()) && s.work.left(); {
				all := phases()
				before, rounds, after := all[:from], length(all[from:from+span]), all[from+span:]
				takenBy := func(i int) bool {
					return 0 <= i && i < len(all) && try(before, []phase{{all[i].graph, rounds}}, after)
				}
				if !takenBy(from-1) && !takenBy(from+span) && !try(before, after) && (span == 1 || !takenBy(from)) {
					from += span
				}
			}
		}
	})
}

func (s *shrinker) shortenPhases() {
	s.eachPart(func(phases func() []phase, try func(...[]phase) bool) {
		for i := 0; i < len(phases()); i++ { //nolint:intrange // the phases become fewer
			for less := phases()[i].rounds / 2; less > 0 && i < len(phases()); {
				all := phases()
				if less >= all[i].rounds || !try(all[:i], []phase{{all[i].graph, all[i].rounds - less}}, all[i+1:]) {
					less /= 2
				}
			}
		}
	})
}

func (s *shrinker) dropLinks() {
	s.eachPart(func(phases func() []phase, try func(...[]phase) bool) {
		for i := 0; i < len(phases()); i++ { //nolint:intrange // the phases become fewer
			for j := phases()[i].graph.size() - 1; j >= 0 && i < len(phases()) && s.work.left(); j-- {
				all := phases()
				if thinner, ok := s.withoutLink(all[i].graph, j); ok {
					try(all[:i], []phase{{thinner, all[i].rounds}}, all[i+1:])
				}
			}
		}
	})
}

// withoutLink reports false if there is no such link, or if a repair would have to put
// another in its place.
func (s *shrinker) withoutLink(g graph, index int) (thinner graph, ok bool) {
	if index >= g.size() {
		return "", false
	}
	d := s.best.draft(g)
	d.remove(index)
	return d.graph(), s.best.model.Period() > 1 || s.best.connects(d.graph())
}

// lowerDelta keeps a Δ that the user has chosen, unless the nodes are not told it.
func (s *shrinker) lowerDelta() {
	f := s.best
	if f.config.Delta != 0 && f.deltaMatters() {
		return
	}
	for delta := f.degree(f.network); delta < f.delta; delta++ {
		tighter, err := f.subject.instance(f.nodes, delta)
		if err == nil && s.tryOn(tighter, f.network) {
			return
		}
	}
}

// tidy goes back to the seed that the user gave, and numbers the nodes by their distance
// from node 0 in the longest phase, if the fault stays.
func (s *shrinker) tidy() {
	keep := func(w network) {
		f := s.run(s.best.instance, w)
		if f != nil && slices.Compare(f.size(), s.best.size()) <= 0 {
			s.best = f
		}
	}
	keep(network{s.best.network.head, s.best.network.loop, s.best.scenario.Seed})

	f := s.best
	longest := slices.MaxFunc(f.network.phases(), func(a, b phase) int { return a.rounds - b.rounds })
	order := f.breadthFirst(longest.graph, 0, identityOrder(f.nodes))
	name := func(node int) int { return slices.Index(order, node) }
	keep(f.network.change(func(g graph) graph { return f.rename(g, name) }))
}
