package verify

import (
	"cmp"

	"github.com/headcount-adn/headcount/protocol"
)

// A tally is what the runs on one instance have shown.
type tally struct {
	// tried counts the runs, and unfinished those of them that were given up.
	tried, unfinished int
	slowest           specimen
	// longest is the longest run that was given up, or still goes on.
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

	// cost is the work that the current run has taken.
	current *trial
	cost    int64
	burst   burst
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
		before := s.work.units
		s.current.advance(&s.work)
		s.cost += before - s.work.units
		if s.current.over {
			s.learn(s.current)
		}
	}
}

// next chooses a network, and how long to follow it.
func (s *searcher) next() *trial {
	in := s.target.instance
	b := &breeder{space: in.space, dice: &s.random, led: in.told(protocol.ToldLeader) && in.model.LeaderCount() > 0}
	b.horizon, b.sparse = s.target.horizon(b.dice), b.oneIn(2)
	t := &trial{instance: in, limit: s.target.limit(), probe: newProbe(in.space)}
	t.overdue = t.limit / 2

	bursting := s.burst.credit > 0
	if bursting {
		s.vary(t, b)
	} else {
		s.choose(t, b)
	}
	if in.script && t.network.seed == in.scenario.Seed {
		// Half of the room is left for this run and its burst.
		if s.table == nil || !bursting && s.table.bytes > s.room/2 {
			s.table = newTable(in, &s.work)
		}
		t.table, t.room = s.table, s.room
	}
	return t
}

// choose gives a trial a network that is new, or is bred from those with records.
func (s *searcher) choose(t *trial, b *breeder) {
	parent := s.records.pick(b.dice)
	switch kind := b.Below(16); {
	case kind < 3 && len(s.target.kin) > 0 && !s.target.proved:
		t.network = s.borrow(b)
	case kind < 8 || parent == nil || s.target.proved:
		t.network = s.fresh(b)
	case kind == 8:
		t.network = b.repair(b.cross(parent, s.records.pick(b.dice)), b.dice)
	default:
		b.horizon = parent.rounds
		t.network = b.repair(b.mutate(parent), b.dice)
	}
	if b.oneIn(8) {
		t.diversion = b.diversion(b.Below(b.horizon))
	}
	// Most faults are haste, and short runs find those at a fraction of the cost. Each
	// doubling of the length gets about the same work.
	t.haste = max(b.horizon+b.horizon/2, 4*b.nodes)
	for t.haste < t.limit && b.oneIn(2) {
		t.haste *= 2
	}
}

// A burst is a series of runs that differ only just before a round in which nodes may
// decide. A script's table has the rounds before that, so they cost next to nothing.
type burst struct {
	network
	// reached is the round up to which the network has been run without a count.
	reached int
	// credit is the work that is left: as much in all as the first run took.
	credit int64
}

// vary gives a trial the network of the burst, changed shortly before a round in which
// some other run has decided.
func (s *searcher) vary(t *trial, b *breeder) {
	critical := s.burst.reached
	for range 4 {
		witness := s.records.pick(b.dice)
		if len(s.target.kin) > 0 && b.oneIn(3) {
			witness = s.target.kin[b.Below(len(s.target.kin))].records.pick(b.dice)
		}
		if witness != nil && witness.decided < s.burst.reached {
			critical = witness.decided
			break
		}
	}
	lead := b.upTo(critical/4 + 2)
	kept := max(critical-lead, 0)
	b.horizon, t.network, t.haste = lead, s.burst.network, critical
	if b.oneIn(3) {
		t.network = b.repair(b.mutateOnce(t.network, kept), b.dice)
	} else {
		t.diversion = b.diversion(kept)
	}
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
	cost := s.cost
	s.current, s.cost = nil, 0
	if s.original != nil {
		s.tally.ordered = s.tally.ordered || !t.sameResult(s.original)
		s.original = nil
		return
	}
	s.tally.count(t)
	if s.burst.credit > 0 {
		s.burst.credit -= cost
	} else if !s.target.proved {
		s.burst = burst{t.network, max(cmp.Or(t.probe.decided, t.rounds), 1), cost}
	}
	tried := s.target.tried + s.tally.tried
	if t.cut() && t.rounds == t.limit && s.overdue == nil {
		s.overdue = &t.network
	}
	if !t.right() {
		return
	}
	s.work.spend(len(t.probe.readings) * readingCost)
	s.records.enter(&specimen{t.network, t.succeeded, t.probe.decided}, t.probe.readings, tried)
	if !t.script && !s.target.ordered && tried%reorderEvery == 1 {
		s.original = t
		s.current = &trial{instance: t.instance, network: t.network, limit: t.rounds, overdue: never, reorder: true}
	}
}
