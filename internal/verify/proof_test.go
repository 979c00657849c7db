package verify

import (
	"fmt"
	"slices"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/internal/sequential"
	"github.com/headcount-adn/headcount/protocol"
)

type word uint64

// Digest is as poor as can be, since no proof may rest on it.
func (word) Digest() uint64   { return 0 }
func (w word) Weight() uint64 { return uint64(w) }

// An automaton is a node of a random protocol. Its rules are hashes of its state and
// its inbox. It is told n as a parameter, so that its outputs are mostly right.
type automaton struct {
	rules, nodes     uint64
	leads            bool
	value, round     uint64
	outdegree, shown int
	settles          bool
}

func (a *automaton) rule(name, most uint64) uint64 { return seeded.Mix(a.rules, name) % most }

func (a *automaton) Broadcast() word    { return word(a.value % (2 + a.rule(1, 2))) }
func (a *automaton) Sent(outdegree int) { a.outdegree = outdegree }

func (a *automaton) Step(inbox []word) bool {
	slices.Sort(inbox)
	hash := seeded.Mix(seeded.Mix(a.rules, a.value), a.round<<8|uint64(a.outdegree))
	for _, w := range inbox {
		hash = seeded.Mix(hash, uint64(w))
	}
	rare := func(name uint64) bool { return seeded.Mix(hash, name)%(20<<a.rule(name, 6)) == 0 }
	if rare(2) && a.rule(3, 4) == 0 {
		panic("a rule is missing")
	}
	a.value, a.outdegree = hash%4, 0
	// Some protocols wait in a round, and so have cycles.
	if a.rule(4, 4) > 0 || a.value > 0 {
		a.round = min(a.round+1, 8)
	}
	due := a.round > a.rule(5, 3)+a.value%(1+a.rule(6, 2))
	if due {
		a.shown = int(a.nodes)
	}
	if rare(7) {
		a.shown = int(a.value)
	}
	return due && !a.settles
}

func (a *automaton) State() protocol.State {
	if a.settles {
		return protocol.State{Estimate: a.shown}
	}
	return protocol.State{Count: a.shown}
}

type mergeableAutomaton struct{ automaton }

func (a *mergeableAutomaton) Clone() protocol.Mergeable[word] { return new(*a) }

func (a *mergeableAutomaton) AppendKey(b []byte) []byte {
	return append(b, byte(a.value), byte(a.round), byte(a.shown), map[bool]byte{true: 1}[a.leads])
}

func automatonName(goal protocol.Goal, merges bool) string {
	return fmt.Sprint("automaton-", goal, "-", merges)
}

func init() {
	for goal := range protocol.Settle + 1 {
		for _, merges := range []bool{false, true} {
			traits := protocol.Traits{
				Name: automatonName(goal, merges), Goal: goal, Told: protocol.ToldLeader,
				Works:  ^protocol.Extensions(0),
				Params: []protocol.Param{{Name: "rules", Default: 0}, {Name: "nodes", Default: 0}},
			}
			register(traits, func(k protocol.Knowledge) protocol.Counter[word] {
				a := automaton{
					rules: uint64(k.Params.Int("rules")), nodes: uint64(k.Params.Int("nodes")),
					leads: k.Leader, settles: !goal.Halts(),
				}
				if k.Leader {
					a.value = a.rule(0, 2)
				}
				if merges {
					return &mergeableAutomaton{a}
				}
				return &a
			})
		}
	}
}

// An answer is what trying every network up to some round shows.
type answer struct {
	// broken is the first round in which any network has a fault, or 0.
	broken  int
	slowest int
	// open says that some run has not ended.
	open bool
}

// naive tries every sequence of sets of links, and leaves it to the plain loop to say
// which of them the model allows. It shares nothing with the provers.
func naive(in *instance, rounds int) (a answer) {
	var pairs [][2]int
	for u := range in.nodes {
		for v := range in.nodes {
			if u < v || u == v && in.model.Parallel || u > v && in.model.Directed {
				pairs = append(pairs, [2]int{u, v})
			}
		}
	}
	copies, sets := 2, 1
	if in.model.Parallel {
		copies = in.delta + 1
	}
	for range pairs {
		sets *= copies
	}
	var extend func(sequence []int)
	extend = func(sequence []int) {
		goesOn := naiveRun(in, len(sequence), &a, func(round adversary.Round, g *adversary.Graph) error {
			set := sequence[round.Number-1]
			for _, pair := range pairs {
				for range set % copies {
					g.Link(pair[0], pair[1])
				}
				set /= copies
			}
			return nil
		})
		if goesOn && len(sequence) == rounds {
			a.open = true
		} else if goesOn {
			for set := range sets {
				extend(append(sequence, set))
			}
		}
	}
	extend(nil)
	return a
}

func naiveRun(in *instance, rounds int, a *answer, pick adversary.Func) (goesOn bool) {
	loop := sequential.Loop[protocol.Message]{
		Machines: in.protocol.Machines(in.scenario), Picker: links.Picker{Adversary: pick, Scenario: in.scenario},
	}
	fail := func() {
		if a.broken == 0 || rounds < a.broken {
			a.broken = rounds
		}
	}
	defer func() {
		if recover() != nil {
			fail()
		}
	}()
	j, settled := judge.New(in.protocol.Traits, in.scenario), false
	for round := 1; round <= rounds; round++ {
		if loop.Step() != nil {
			return false
		}
		ruling := j.Observe(loop.Rounds, loop.Halted, &loop)
		if ruling == nil && settled || ruling != nil && !ruling.Succeeded() {
			fail()
			return false
		}
		if ruling != nil && !settled {
			a.slowest, settled = max(a.slowest, round), true
		}
	}
	return loop.Halted < in.nodes
}

func TestProversAgreeWithNaiveEnumeration(t *testing.T) {
	spaces := []struct {
		space
		rounds int
	}{
		{space{3, 2, protocol.Model{}}, 5},
		{space{3, 2, protocol.Model{Leaders: new(2)}}, 4},
		{space{3, 2, protocol.Model{Leaders: new(0)}}, 4},
		{space{3, 2, protocol.Model{ConnectedEvery: 2}}, 4},
		{space{2, 1, protocol.Model{ConnectedEvery: 3, Directed: true}}, 5},
		{space{3, 2, protocol.Model{Directed: true}}, 2},
		{space{2, 3, protocol.Model{Parallel: true}}, 3},
		{space{4, 3, protocol.Model{}}, 2},
		{space{4, 2, protocol.Model{}}, 2},
	}
	seen := map[string]int{}
	for rules := range scaled(90) {
		s, goal := spaces[rules%len(spaces)], protocol.Goal(rules/len(spaces))%(protocol.Settle+1)
		var want answer
		for _, merges := range []bool{true, false} {
			in := instanceOf(t, s.nodes, headcount.Config{
				Protocol: automatonName(goal, merges), Params: map[string]any{"rules": rules, "nodes": s.nodes},
				Delta: s.delta, Model: s.model, MaxRounds: int64(s.rounds),
			})
			if merges {
				want = naive(in, s.rounds)
			}
			p := &prover{instance: in, work: *unlimited(), room: 1 << 30}
			p.run()
			kind, agrees := compare(p, want)
			seen[kind]++
			if !agrees || p.unrepeatable || p.replays == merges {
				t.Errorf("rules %d, %+v, goal %d, merges %v: %s through %d with the slowest %d and %+v, want %+v",
					rules, s, goal, merges, kind, p.through, p.slowest.rounds, p.found, want)
			}
		}
	}
	t.Log(seen)
	for _, kind := range []Fault{"proved", "open", Wrong, Error, Endless, Unsettled} {
		if seen[string(kind)] == 0 && !testing.Short() {
			t.Errorf("no protocol was %s, so that case is not tested", kind)
		}
	}
}

func compare(p *prover, want answer) (kind string, agrees bool) {
	switch f := p.found; {
	case f != nil && f.fault == Endless:
		// No enumeration can confirm that, but a long run can refute it.
		long := &trial{instance: f.instance, network: f.network, limit: 200, overdue: never}
		long.advance(unlimited())
		return string(Endless), long.cut() && long.rounds == 200 && (want.broken == 0 || want.broken > p.through)
	case f != nil:
		return string(f.fault), f.rounds == want.broken && p.through == want.broken-1
	case p.proved:
		// Outputs that stay right for ever are beyond an enumeration too.
		return "proved", want == answer{slowest: p.slowest.rounds, open: !p.protocol.Goal.Halts()}
	}
	return "open", want == answer{slowest: p.slowest.rounds, open: true} && p.through == p.maxRounds
}

func TestEnumerationHasEveryConnectedGraph(t *testing.T) {
	directed := protocol.Model{Directed: true}
	for _, c := range []struct {
		space
		graphs int
	}{
		{space{nodes: 1, delta: 1}, 1},
		{space{nodes: 4, delta: 3}, 38},
		{space{nodes: 5, delta: 4}, 728},
		{space{nodes: 6, delta: 5}, 26704},
		{space{nodes: 6, delta: 2}, 360 + 60}, // paths and rings
		{space{3, 2, directed}, 18},
		{space{4, 3, directed}, 1606},
	} {
		if got := len(c.enumerate(unlimited()).graphs); got != c.graphs {
			t.Errorf("%+v has %d graphs, want %d", c.space, got, c.graphs)
		}
	}
	for _, s := range []space{{nodes: 7, delta: 6}, {2, 1 << 20, protocol.Model{Parallel: true}}} {
		if s.enumerate(unlimited()) != nil {
			t.Errorf("%+v has too many graphs, but they were listed", s)
		}
	}
}
