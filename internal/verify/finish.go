package verify

import (
	"slices"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/protocol"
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
	// owed counts the usual rivals whose runs are not over, and paying says that the
	// current run is one of them.
	owed   int
	paying bool

	tally   tally
	records records
}

// A rival is a registered adversary that rewires in every round, or never.
type rival struct {
	source      *links.Source
	delta       int
	rewireEvery int
	// usual says that "headcount run" makes this run of the adversary by default.
	usual bool
}

// rivals returns the runs that "headcount run" could make of an instance.
func (in *instance) rivals() []rival {
	var all []rival
	for _, name := range adversary.Names() {
		for _, rewireEvery := range []int{1, 0} {
			source, err := links.Named(name, in.nodes, 0, nil)
			if err != nil || source.Parallel && !in.model.Parallel {
				continue
			}
			r := rival{source: source, delta: in.delta, rewireEvery: rewireEvery}
			if in.config.Delta == 0 && !in.deltaMatters() {
				r.delta = source.Delta
			}
			r.usual = rewireEvery == 1 && (r.delta == source.Delta || in.config.Delta != 0)
			if r.delta >= source.LeastDelta {
				all = append(all, r)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b rival) int { return a.rank() - b.rank() })
	return all
}

// rank puts the usual runs first, and among equals the paths, which are the most hostile.
func (r rival) rank() (rank int) {
	if !r.usual {
		rank += 2
	}
	if r.source.Shape != protocol.Path {
		rank++
	}
	return rank
}

func newFinisher(t *target) *finisher {
	f := &finisher{target: t, rivals: t.rivals()}
	for _, r := range f.rivals {
		if r.usual {
			f.owed++
		}
	}
	return f
}

func (f *finisher) allowance() *allowance { return &f.work }

func (f *finisher) busy() bool {
	return !f.target.proved && (f.current != nil || len(f.rivals) > 0 || f.overdue != nil)
}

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
		if f.paying {
			f.owed--
		}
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
	f.paying = len(f.rivals) > 0 && f.rivals[0].usual
	if len(f.rivals) == 0 {
		t.network, f.overdue = *f.overdue, nil
		return t
	}
	r, scenario := f.rivals[0], in.scenario
	f.rivals = f.rivals[1:]
	scenario.Delta, scenario.RewireEvery = r.delta, r.rewireEvery
	r.source.Fit(&scenario)
	t.live = &links.Picker{Adversary: r.source.Open(), Scenario: scenario}
	// The ring stands for the links of a run that fails before any are picked.
	t.network = network{loop: []phase{{in.ring(identityOrder(in.nodes)), 1}}, seed: scenario.Seed}
	return t
}
