package verify

import (
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/headcount-adn/headcount/protocol"
)

// A quirk is a machine for three nodes. It counts them in round 2, unless its step
// function has it wait or fail.
type quirk struct {
	leads          bool
	round, pending int
	step           func(q *quirk, inbox []word)
	// forgets leaves pending out of the key.
	forgets bool
}

func (q *quirk) Broadcast() word { return map[bool]word{true: 1}[q.leads] }

func (q *quirk) Step(inbox []word) bool {
	q.round++
	q.step(q, inbox)
	return q.round >= 2+q.pending
}

func (q *quirk) State() protocol.State           { return protocol.State{Count: 3} }
func (q *quirk) Clone() protocol.Mergeable[word] { return new(*q) }

func (q *quirk) AppendKey(b []byte) []byte {
	if q.forgets {
		return append(b, byte(q.Broadcast()))
	}
	return append(b, byte(q.Broadcast()), byte(q.round), byte(q.pending))
}

var (
	steps   atomic.Int64
	blocker chan struct{}
)

func init() {
	for name, q := range map[string]quirk{
		"first-heard": {step: func(q *quirk, inbox []word) {
			if q.round == 1 {
				q.pending = int(inbox[0])
			}
		}},
		"panicking": {step: func(_ *quirk, inbox []word) {
			if slices.Equal(inbox, []word{0, 0}) {
				panic("two alike")
			}
		}},
		"forgetful": {step: func(*quirk, []word) {}, forgets: true},
		"fickle": {step: func(*quirk, []word) {
			if steps.Add(1) == 1 {
				panic("only once")
			}
		}},
		"blocking": {step: func(*quirk, []word) { <-blocker }},
	} {
		traits := protocol.Traits{Name: name, Told: protocol.ToldLeader, Goal: protocol.CountApart}
		register(traits, func(k protocol.Knowledge) protocol.Counter[word] {
			machine := q
			machine.leads = k.Leader
			return &machine
		})
	}
}

func TestFaultyMachinesProveNothing(t *testing.T) {
	steps.Store(0)
	for name, warning := range map[string]string{
		"first-heard": "the result depends on the order of the inbox",
		"forgetful":   "has all of their state",
		"fickle":      "deterministic",
	} {
		if r := verified(t, named(t, name), 500_000, 3); r.Outcome != Unbroken || !warned(r, warning) {
			t.Errorf("%s: %s, with %q", name, r.Outcome, r.Warnings)
		}
	}
}

// Among searchers, it is chance whether the prover is the one to meet the panic.
func TestAPanicThatDoesNotRecurProvesNothing(t *testing.T) {
	p := &prover{instance: instanceOf(t, 3, named(t, "fickle")), work: *unlimited(), room: 1 << 30}
	steps.Store(0)
	p.run()
	if !p.unrepeatable || p.proved || p.found != nil {
		t.Errorf("unrepeatable %v, proved %v, found %+v", p.unrepeatable, p.proved, p.found)
	}
}

func TestPanicIsAFinding(t *testing.T) {
	x := verified(t, named(t, "panicking"), 500_000, 3).Counterexample
	if x == nil || x.Fault != Error || x.Rounds != 1 || !strings.Contains(x.Reason, "two alike") || x.Recording != nil {
		t.Errorf("%+v", x)
	}
}

func TestMachineThatBlocksIsAbandoned(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		blocker = make(chan struct{})
		defer close(blocker)
		r, err := Run(t.Context(), Options{Config: named(t, "blocking"), Sizes: []int{3}, Time: time.Second})
		if err != nil || r.Outcome != Unbroken || !warned(r, "did not return") {
			t.Errorf("%+v, %v", r, err)
		}
	})
}

func TestTableChangesNoRun(t *testing.T) {
	in := instanceOf(t, 5, named(t, "trickle.star"))
	w := sequence([]phase{{in.ring(identityOrder(5)), 1}}, 1)
	plain := &trial{instance: in, network: w, limit: 1000}
	plain.advance(unlimited())
	for _, room := range []int64{0, 20_000, 1 << 30} {
		looked := &trial{instance: in, network: w, limit: 1000, table: newTable(in, unlimited()), room: room}
		looked.advance(unlimited())
		if !looked.right() || looked.loop.Digest != plain.loop.Digest || (looked.table.renewals > 0) != (room < 1<<30) {
			t.Errorf("in %d bytes: %+v after %d renewals, want %+v", room, looked.ending, looked.table.renewals, plain.ending)
		}
	}
}
