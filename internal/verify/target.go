package verify

import "github.com/headcount-adn/headcount/internal/seeded"

// A target is an instance with its jobs, and what they have found. It changes only
// between epochs.
type target struct {
	*instance
	tally
	records records
	// kin are the targets with the same size or the next.
	kin []*target

	prover    *prover
	finisher  *finisher
	searchers []*searcher

	// proved repeats the prover's, for the other jobs to read while it runs.
	proved bool
	// fastest is the length of the shortest run, as far as the records tell.
	fastest int
	// triedBefore is the networks that were tried before the proof, and granted the work since.
	triedBefore int
	granted     int64
}

// A job is work that can be done a little at a time.
type job interface {
	busy() bool
	allowance() *allowance
	// run works until the allowance is used up, or nothing is left to do.
	run()
}

func newTarget(in *instance, searchers int) *target {
	t := &target{instance: in, prover: &prover{instance: in, done: in.nodes > maxProofNodes}}
	t.finisher = newFinisher(t)
	for i := range searchers {
		key := seeded.Mix(seeded.Mix(seeded.Mix(in.scenario.Seed, uint64(in.nodes)), uint64(in.delta)), uint64(i))
		t.searchers = append(t.searchers, &searcher{target: t, random: dice{seeded.Stream(key)}})
	}
	return t
}

// searching reports whether a search could still find anything. After a proof it goes
// on for a while, with other identifiers, coins and orders of the inboxes.
func (t *target) searching() bool {
	const enoughNetworks, enoughWork = 4000, 2_000_000
	return !t.proved || t.seedMatters() && t.tried-t.triedBefore < enoughNetworks && t.granted < enoughWork
}

// limit returns the round after which searchers give a run up.
func (t *target) limit() int {
	known := t.slowest.rounds
	if known == 0 {
		known = t.longest.rounds / 16 // which grows with the finisher's first run
	}
	return min(max(4*known, 16*t.nodes*t.model.Period()), t.maxRounds)
}

// horizon draws a likely length of a run.
func (t *target) horizon(random *dice) int {
	if t.fastest == 0 {
		return t.limit() / 2
	}
	return t.fastest * random.upTo(t.slowest.rounds/t.fastest+1)
}

// share grants the jobs that are busy their parts of some work, and returns them.
func (t *target) share(units int64) (jobs []job) {
	const searching = 8
	var proving, finishing, parts int64 = 1, 2, 0
	if t.prover.promising() {
		proving = searching
	}
	if t.slowest.rounds == 0 { // the searchers do not know yet how long a run may be
		finishing = 2 * searching
	} else if t.finisher.owed > 0 {
		finishing = searching
	}
	if t.prover.busy() {
		parts += proving
	}
	if t.finisher.busy() {
		parts += finishing
	}
	if t.searching() {
		parts += searching
	}
	grant := func(j job, units int64) {
		if j.busy() {
			work := j.allowance()
			work.units = min(work.units, 0) + units/parts
			jobs = append(jobs, j)
		}
	}
	grant(t.prover, units*proving)
	grant(t.finisher, units*finishing)
	for _, s := range t.searchers {
		grant(s, units*searching/int64(len(t.searchers)))
	}
	if t.proved && t.searching() {
		t.granted += units
	}
	return jobs
}

// gather takes in what the jobs have found in an epoch, in a fixed order.
func (t *target) gather() {
	if !t.proved {
		t.proved, t.triedBefore = t.prover.proved, t.tried
	}
	t.add(tally{slowest: t.prover.slowest, found: t.prover.found})
	t.take(&t.finisher.tally, &t.finisher.records)
	for _, s := range t.searchers {
		t.take(&s.tally, &s.records)
		// One run that outlasts the limit of all runs is enough.
		if t.finisher.overdue == nil && t.longest.rounds < t.maxRounds {
			t.finisher.overdue = s.overdue
		}
		s.overdue = nil
	}
	if going := t.finisher.current; going != nil && going.succeeded == 0 {
		t.add(tally{longest: specimen{network: going.network, rounds: going.rounds}})
	}
}

// outlasted returns the most rounds after which a run had not ended, unless a later end
// is known.
func (t *target) outlasted() (rounds int) {
	if t.proved {
		return 0
	}
	rounds = t.longest.rounds
	if t.protocol.Goal.Halts() { // or the prover would be done
		rounds = max(rounds, t.prover.through)
	}
	if rounds <= t.slowest.rounds && rounds < t.maxRounds {
		return 0
	}
	return rounds
}

// overlong reports whether a run that has not ended is worth a warning: it has reached
// the limit, or is far longer than the slowest that has ended.
func (s *subject) overlong(outlasted, slowest int) bool {
	return outlasted >= s.maxRounds || slowest > 0 && outlasted > 32*slowest
}

func (t *target) take(y *tally, r *records) {
	t.add(*y)
	for _, record := range r.all {
		t.records.offer(record)
		if t.fastest == 0 || record.holder.rounds < t.fastest {
			t.fastest = record.holder.rounds
		}
	}
	*y, *r = tally{}, records{}
}

// release frees the memory of the jobs. They begin afresh, or not at all.
func (t *target) release() {
	t.prover.stop()
	t.finisher.current = nil
	for _, s := range t.searchers {
		s.table, s.current, s.original = nil, nil, nil
	}
}

// bytes returns about how much the jobs' tables take.
func (t *target) bytes() (sum int64) {
	if t.prover.method != nil {
		sum = t.prover.method.bytes()
	}
	for _, s := range t.searchers {
		if s.table != nil {
			sum += s.table.bytes
		}
	}
	return sum
}
