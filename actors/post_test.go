package actors_test

import (
	"cmp"
	"slices"
	"testing"
	"time"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/internal/sequential"
	"github.com/headcount-adn/headcount/protocol"
)

// Inboxes share one buffer. With room to spare, a machine could read its neighbour's
// mail, or overwrite it with an append.
func TestAnInboxEndsWithItsLastMessage(t *testing.T) {
	everyLayout(t, func(t *testing.T, r rig) {
		r.MaxRounds = 2
		r.onStep = func(p *probe, inbox []stamp) bool {
			if cap(inbox) > len(inbox) && p.node < 3 {
				t.Errorf("round %d: node %d got %v, and can reach %d more",
					p.steps, p.node, inbox, cap(inbox)-len(inbox))
			}
			return p.node%2 == 0 // so that round 2 has senders that are silent
		}
		if _, err := r.run(t.Context()); err != nil {
			t.Fatal(err)
		}
	})
}

// A speaker is a probe that keeps the outdegrees that it is told.
type speaker struct {
	probe
	told []int
}

func (s *speaker) Sent(outdegree int) { s.told = append(s.told, outdegree) }

// speakers halt at different rounds, decided by the order of their inboxes.
func speakers(nodes int) (machines []protocol.Machine[stamp]) {
	halts := func(p *probe, inbox []stamp) bool {
		return len(inbox) == 0 || seeded.Mix(inbox[0].Digest(), uint64(p.node))%5 == 0
	}
	for node := range nodes {
		machines = append(machines, &speaker{probe: probe{node: node, onStep: halts}})
	}
	return machines
}

// tangle is a ring, with further links at random. Some are loops, and all are doubled.
var tangle = adversary.Func(func(round adversary.Round, g *adversary.Graph) error {
	random, n := seeded.Stream(round.Seed), g.Nodes()
	for node := range n {
		g.Link(node, (node+1)%n)
		if other := (node + random.Below(9)) % n; other%2 == 0 {
			g.Link(node, other)
			g.Link(node, other)
		}
	}
	return nil
})

func TestActorsMatchThePlainLoopOnArcsAndParallelLinks(t *testing.T) {
	everyLayout(t, func(t *testing.T, r rig) {
		for _, c := range []struct {
			directed bool
			faults   actors.Faults
		}{{}, {directed: true}, {true, actors.Faults{Seed: 1, Jitter: 20 * time.Microsecond, CrashRate: 0.2}}} {
			s := protocol.Scenario{Delta: 30, RewireEvery: 2, Seed: 5}
			s.Model = protocol.Model{Directed: c.directed, Parallel: true}
			loop := sequential.Loop[stamp]{Machines: speakers(r.nodes)}
			loop.Picker = links.Picker{Adversary: tangle, Scenario: s}
			loopErr := loop.Run(1000)

			machines := speakers(r.nodes)
			r.Faults = c.faults
			cfg := actors.Config{Adversary: tangle, Delta: s.Delta, RewireEvery: 2, Seed: s.Seed, Model: s.Model}
			got, _, err := actors.Run(t.Context(), cfg, actors.NewLocal(machines, r.LocalOptions))
			want := actors.Tally{Rounds: loop.Rounds, Messages: loop.Messages, Halted: r.nodes, Digest: loop.Digest}
			want.Restarts = got.Restarts
			if err := cmp.Or(loopErr, err); err != nil || got != want {
				t.Fatalf("%+v: %+v, %v; want %+v", c, got, err, want)
			}
			var sent int64
			for node, machine := range machines {
				s := machine.(*speaker)
				told := loop.Machines[node].(*speaker).told
				if !slices.Equal(s.told, told) || (len(told) == s.steps) != c.directed {
					t.Fatalf("%+v: in %d steps node %d was told %v, and in the loop %v", c, s.steps, node, s.told, told)
				}
				for _, outdegree := range s.told {
					sent += int64(outdegree)
				}
			}
			if c.directed && sent != got.Messages {
				t.Errorf("%+v: the outdegrees add up to %d, and %d messages arrived", c, sent, got.Messages)
			}
		}
	})
}
