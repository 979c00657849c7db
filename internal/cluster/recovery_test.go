package cluster

import (
	"net"
	"slices"
	"testing"

	"github.com/asynkron/protoactor-go/remote"
	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

// The losses fall before, on and after snapshots, verdicts and the last round.
func TestLossesAtAnyRoundChangeNothing(t *testing.T) {
	addresses := use(t, plain[:3]...)
	rapid.Check(t, func(rt *rapid.T) {
		tr := newTrial(addresses...)
		tr.Scenario.Nodes, tr.Pool = rapid.IntRange(2, 3).Draw(rt, "nodes"), rapid.Bool().Draw(rt, "pool")
		tr.Protocol = catalog.Lookup(rapid.SampledFrom([]string{adaptive.Name, incremental.Name, hoarding.Name}).Draw(rt, "protocol"))
		tr.adversary, tr.Scenario.Delta = rapid.SampledFrom(adversary.Names()).Draw(rt, "adversary"), 2
		tr.Faults = actors.Faults{Seed: 1, CrashRate: rapid.SampledFrom([]float64{0, 0.1}).Draw(rt, "crash rate")}
		want, err := tr.local(t.Context())
		if err != nil {
			rt.Fatal(err)
		}
		victims := rapid.Permutation([]int{0, 1, 2}).Draw(rt, "victims")
		rounds := rapid.SliceOfN(rapid.Int64Range(1, want.Rounds), 2, 2).Draw(rt, "rounds")
		c, err := Connect(t.Context(), tr.Options)
		if err != nil {
			rt.Fatal(err)
		}
		for i, round := range rounds {
			tr.after(round, func(*actors.Round) { c.members[victims[i]].link.fail(net.ErrClosed) })
		}
		got, err := tr.on(t.Context(), c, tr.observer)
		// A loss after the last round needs no recovery.
		want.Recoveries = max(got.Recoveries, int64(len(slices.DeleteFunc(rounds, func(r int64) bool { return r == want.Rounds }))))
		if err != nil || got.Tally != want.Tally || got.messageBits != want.messageBits || !slices.EqualFunc(got.states, want.states, sameState) {
			rt.Fatalf("got %+v, %v; want %+v", got, err, want)
		}
	})
}

func TestAWorkerDiesWithARequestInHand(t *testing.T) {
	sound := use(t, plain[0])[0]
	for name, fatal := range map[string]func(*wire.Request) bool{
		"the load":            func(r *wire.Request) bool { return r.GetLoad() != nil },
		"round 0":             func(r *wire.Request) bool { return r.GetStep() != nil },
		"a later round":       func(r *wire.Request) bool { return r.GetStep().GetRound() == 25 },
		"a request of states": func(r *wire.Request) bool { return r.Work == nil && r.WantStates },
	} {
		t.Run(name, func(t *testing.T) {
			tr := newTrial(sound, startFaulty(t, func(request *wire.Request, reply *wire.Reply) []*remote.RemoteMessage {
				if fatal(request) {
					return []*remote.RemoteMessage{{}}
				}
				return []*remote.RemoteMessage{batchOf(reply)}
			}))
			tr.rounds, tr.Faults.CrashRate = 40, 0.1
			tr.after(30, func(r *actors.Round) { r.State(1) })
			tr.matchesLocal(t, 1)
		})
	}
}

func TestAPausedRunRecovers(t *testing.T) {
	relays, addresses := startRelays(t, plain[:3]...)
	placed := make(chan []Member, 2)
	tr := newTrial(addresses...)
	tr.Scenario.Nodes, tr.Placed = 2, func(members []Member) { placed <- members }
	tr.after(10, func(*actors.Round) {
		before := <-placed
		relays[0].cut()
		after := <-placed
		if before[2].Count != 0 || after[0].Lost == nil || after[1].First != 0 || after[2].Count != 1 {
			t.Errorf("the worker that stood by did not step in: %+v, then %+v", before, after)
		}
	})
	tr.matchesLocal(t, 1)
}

func TestAWorkerIsCutOffAndReturns(t *testing.T) {
	t.Parallel()
	distant := hasty[0]
	network := startRelay(t, use(t, distant)[0])
	tr := newTrial(network.address, use(t, hasty[1])[0])
	tr.Timeout = brief
	// The other worker waits all that time, and must not be taken for silent.
	tr.after(20, func(*actors.Round) { network.Lock() })
	tr.after(21, func(*actors.Round) {
		eventually(t, "the end of the orphaned nodes", idle(distant))
		network.Unlock()
	})
	wantError(t, tr.matchesLocal(t, 1).members[0].Lost, "was silent for 3s")
	newTrial(network.address).matchesLocal(t, 0)
}

func TestNoWorkerIsLeft(t *testing.T) {
	relays, addresses := startRelays(t, plain[:2]...)
	tr := newTrial(addresses...)
	tr.after(3, func(*actors.Round) { relays[1].cut() })
	tr.after(7, func(*actors.Round) { relays[0].cut() })
	got := tr.fails(t, "no worker is left in round 8", addresses[0]+" closed the connection", addresses[1]+" closed the connection")
	if got.Rounds != 7 || got.Recoveries != 1 {
		t.Errorf("the run got to %+v, want 7 rounds and 1 recovery", got.Tally)
	}
}

func TestTheSurvivorHasNoRoom(t *testing.T) {
	relays, addresses := startRelays(t, plain[0], small)
	tr := newTrial(addresses...)
	tr.after(3, func(*actors.Round) { relays[0].cut() })
	got := tr.fails(t, addresses[0]+" closed the connection", "that are left have room only for 3 nodes, not 5", "raise --max-nodes")
	if survivor := got.members[1]; survivor.Lost != nil || survivor.Count != 0 {
		t.Errorf("the survivor ends as %+v, want it neither lost nor holding nodes", survivor)
	}
}
