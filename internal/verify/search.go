package verify

import "github.com/headcount-adn/headcount/protocol"

// A tally is what the runs on one instance have shown.
type tally struct {
	// tried counts the runs, and unfinished those of them that were given up.
	tried, unfinished int
	slowest           specimen
	// longest is the longest run that was given up.
	longest specimen
	found   *finding
	// ordered says that a result has changed with the order of the inboxes.
	ordered bool
}

// count takes in a run that is over.
func (y *tally) count(t *trial) {
	y.add(tally{tried: 1})
	switch {
	case t.fault != "":
		y.add(tally{found: t.finding()})
	case t.right():
		y.add(tally{slowest: specimen{network: t.network, rounds: t.succeeded}})
	default:
		y.add(tally{unfinished: 1, longest: specimen{network: t.network, rounds: t.rounds}})
	}
}

func (y *tally) add(other tally) {
	y.tried += other.tried
	y.unfinished += other.unfinished
	y.ordered = y.ordered || other.ordered
	if other.slowest.rounds > y.slowest.rounds {
		y.slowest = other.slowest
	}
	if other.longest.rounds > y.longest.rounds {
		y.longest = other.longest
	}
	if y.found == nil {
		y.found = other.found
	}
}

// A searcher tries one network after another on a target. During an epoch it only
// reads the targets, and keeps what it learns to itself.
type searcher struct {
	target *target
	work   allowance
	random dice
	// table spares a script most of its steps, and room is the memory that it may take.
	table *table
	room  int64

	current *trial
	// original is set while the current run repeats it with the inboxes in another order.
	original *trial

	tally   tally
	records records
	// overdue is a network that has outlasted the target's limit.
	overdue *network
}

func (s *searcher) allowance() *allowance { return &s.work }
func (s *searcher) busy() bool            { return s.target.searching() }

func (s *searcher) run() {
	s.records = s.target.records.clone()
	for s.work.left() && s.tally.found == nil {
		if s.current == nil {
			s.current = s.next()
		}
		s.current.advance(&s.work)
		if s.current.over {
			s.learn(s.current)
		}
	}
}

// next chooses a network, and how long to follow it.
func (s *searcher) next() *trial {
	in, random := s.target.instance, &s.random
	b := &breeder{in.space, random, s.target.horizon(random)}
	t := &trial{instance: in, limit: s.target.limit(), probe: newProbe(in.space)}
	t.overdue = t.limit / 2

	parent := s.records.pick(random)
	switch kind := random.Below(16); {
	case kind == 0 && len(s.target.kin) > 0:
		t.network = s.borrow(b)
	case kind < 6 || parent == nil || s.target.proved:
		t.network = s.fresh(b)
	case kind == 6:
		t.network = in.repair(b.cross(parent, s.records.pick(random)), random)
	default:
		b.horizon = parent.rounds
		t.network = in.repair(b.mutate(parent), random)
	}
	// Most faults are haste, and short runs find those at a fraction of the cost.
	if !random.oneIn(4) {
		t.haste = max(2*b.horizon, 8*in.nodes)
	}
	if in.script && t.network.seed == in.scenario.Seed {
		if s.table == nil || s.table.bytes > s.room {
			s.table = newTable(in, &s.work)
		}
		t.table = s.table
	}
	return t
}

// fresh draws a network, and often other identifiers, coins and orders for its run.
func (s *searcher) fresh(b *breeder) network {
	w, in := b.repair(b.fresh(), b.dice), s.target.instance
	w.seed = in.scenario.Seed
	if in.seedMatters() && (s.target.proved || in.told(protocol.ToldCoin) || b.oneIn(16)) {
		w.seed += uint64(b.Below(1 << 20))
	}
	return w
}

// borrow adapts a network that did well on a target with a nearby size or another Δ.
func (s *searcher) borrow(b *breeder) network {
	other := s.target.kin[b.Below(len(s.target.kin))]
	if other.found != nil && b.oneIn(2) {
		return b.adopt(other.found.network, other.found.space)
	}
	if model := other.records.pick(b.dice); model != nil {
		return b.adopt(model.network, other.space)
	}
	return s.fresh(b)
}

func (s *searcher) learn(t *trial) {
	const reorderEvery = 8
	s.current = nil
	if s.original != nil {
		s.tally.ordered = s.tally.ordered || !t.sameResult(s.original)
		s.original = nil
		return
	}
	s.tally.count(t)
	tried := s.target.tried + s.tally.tried
	if t.cut() && t.rounds == t.limit && s.overdue == nil {
		s.overdue = &t.network
	}
	if !t.right() {
		return
	}
	s.records.enter(&specimen{t.network, t.succeeded, t.probe.decided}, t.probe.readings, tried)
	if !t.script && !s.target.ordered && tried%reorderEvery == 1 {
		s.original = t
		s.current = &trial{instance: t.instance, network: t.network, limit: t.rounds, overdue: t.rounds + 1, reorder: true}
	}
}
