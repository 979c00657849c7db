package verify

import (
	"slices"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/links"
)

// A finisher follows runs to their end, however long they take. It begins with the
// registered adversaries, and goes on with networks that a searcher gave up.
type finisher struct {
	target *target
	work   allowance
	// rivals are the runs of adversaries that are still to begin.
	rivals  []rival
	overdue *network
	current *trial
	// droppedRival says that the run of an adversary was given up for lack of memory.
	droppedRival bool

	tally   tally
	records records
}

// A rival is a registered adversary that rewires in every round, or never.
type rival struct {
	source      *links.Source
	delta       int
	rewireEvery int
}

// rivals returns the runs that "headcount run" could make of an instance. Those that
// it makes by default come first.
func (in *instance) rivals() []rival {
	var usual, others []rival
	for _, name := range adversary.Names() {
		for _, rewireEvery := range []int{1, 0} {
			source, err := links.Named(name, in.nodes, 0, nil)
			if err != nil || source.Parallel && !in.model.Parallel {
				continue
			}
			r := rival{source, in.delta, rewireEvery}
			if in.config.Delta == 0 && !in.deltaMatters() {
				r.delta = source.Delta
			}
			if r.delta == source.Delta && rewireEvery == 1 {
				usual = append(usual, r)
			} else if r.delta >= source.LeastDelta {
				others = append(others, r)
			}
		}
	}
	return slices.Concat(usual, others)
}

func (f *finisher) allowance() *allowance { return &f.work }

func (f *finisher) busy() bool {
	return !f.target.proved && (f.current != nil || len(f.rivals) > 0 || f.overdue != nil)
}

// metRivals reports whether every registered adversary has had its run.
func (f *finisher) metRivals() bool {
	return len(f.rivals) == 0 && !f.withRival() && !f.droppedRival
}

func (f *finisher) withRival() bool { return f.current != nil && f.current.live != nil }

// drop gives up the current run.
func (f *finisher) drop() { f.current, f.droppedRival = nil, f.droppedRival || f.withRival() }

func (f *finisher) run() {
	for f.busy() && f.work.left() && f.tally.found == nil {
		if f.current == nil {
			f.current = f.next()
		}
		t := f.current
		t.advance(&f.work)
		if !t.over {
			return
		}
		f.current = nil
		f.tally.count(t)
		if t.right() && t.rounds <= longestParent {
			f.records.enter(&specimen{t.network, t.succeeded, t.probe.decided}, t.probe.readings, 0)
		}
	}
}

// longestParent keeps networks that change in each of very many rounds from being bred.
const longestParent = 1000

func (f *finisher) next() *trial {
	in := f.target.instance
	t := &trial{instance: in, limit: in.maxRounds, probe: newProbe(in.space)}
	if len(f.rivals) == 0 {
		t.network, f.overdue = *f.overdue, nil
		return t
	}
	r, scenario := f.rivals[0], in.scenario
	f.rivals = f.rivals[1:]
	scenario.Delta, scenario.RewireEvery = r.delta, r.rewireEvery
	r.source.Fit(&scenario)
	t.network.seed, t.live = scenario.Seed, &links.Picker{Adversary: r.source.Open(), Scenario: scenario}
	return t
}
