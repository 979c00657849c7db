package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/remote"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

// The bytes of a message and of a state of the energy protocols.
const signalSize, stateSize = 8, 42

func TestAnyNumberOfWorkers(t *testing.T) {
	addresses := use(t, plain[:]...)
	for _, nodes := range []int{1, 2, 4} {
		for _, workers := range []int{1, 3, 5} {
			tr := newTrial(addresses[:workers]...)
			if tr.Scenario.Nodes, tr.Pool = nodes, workers == 5; workers == 3 {
				tr.Protocol = incremental
			}
			got, next := tr.matchesLocal(t, 0), 0
			for _, m := range got.members {
				if m.First != next || m.Count < nodes/workers || m.Count > nodes/workers+1 {
					t.Errorf("%d nodes are dealt as %+v", nodes, got.members)
				}
				next += m.Count
			}
			if got.Halted != nodes || next != nodes {
				t.Errorf("%d of %d nodes were dealt, and %d halted", next, nodes, got.Halted)
			}
		}
	}
}

func TestRunsShareAWorker(t *testing.T) {
	addresses := use(t, plain[:2]...)
	for nodes := 2; nodes < 5; nodes++ {
		t.Run(fmt.Sprint(nodes), func(t *testing.T) {
			t.Parallel()
			tr := newTrial(addresses...)
			tr.Scenario.Nodes = nodes
			tr.matchesLocal(t, 0)
		})
	}
}

func TestARequestAboveTheLimitOfGRPC(t *testing.T) {
	tr := newTrial(use(t, plain[0])...)
	tr.Scenario.Nodes, tr.Scenario.Delta, tr.rounds, tr.adversary = 750, 749, 2, "complete"
	if got := tr.matchesLocal(t, 0); got.Messages/tr.rounds*signalSize <= grpcLimit {
		t.Error("the inboxes fit in one piece")
	}
}

func TestAReplyAboveTheLimitOfGRPC(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes 86,000 actors")
	}
	tr := newTrial(use(t, plain[0])...)
	tr.Scenario.Nodes, tr.Pool, tr.rounds = grpcLimit/(stateSize+signalSize)+1, true, 1
	tr.matchesLocal(t, 0)
}

func TestTimingsCoverEveryWorker(t *testing.T) {
	addresses := use(t, plain[:2]...)
	tr := newTrial(addresses...)
	tr.rounds, tr.observer.Sample = 3, []int{0, 2, 4}
	tr.Faults = actors.Faults{Stragglers: []int{4}, StragglerDelay: 3 * time.Millisecond}
	tr.after(2, func(r *actors.Round) {
		moments := []time.Time{r.Timing.Released, r.Timing.FirstArrival, r.Timing.LastArrival, r.Timing.End}
		if !slices.IsSortedFunc(moments, time.Time.Compare) || len(r.Spans) != 3 {
			t.Errorf("timing %+v with %d spans", r.Timing, len(r.Spans))
		} else if s := r.Spans[2]; s.Node != 4 || s.Stepping.Sub(r.Timing.Released) < tr.Faults.StragglerDelay {
			t.Errorf("the straggler's span is %+v, after a release at %v", s, r.Timing.Released)
		}
	})
	tr.matchesLocal(t, 0)
}

func TestAStallNamesTheNodesOfTheSlowWorker(t *testing.T) {
	t.Parallel()
	tr := newTrial(use(t, plain[:2]...)...)
	tr.roundTimeout, tr.Faults = 3*time.Second, actors.Faults{Stragglers: []int{4}, StragglerDelay: 5 * ample}
	tr.fails(t, "round 1 stalled", "misses nodes 3, 4")
}

func TestAnInterruptedRunFreesTheWorkers(t *testing.T) {
	w := plain[0]
	ctx, interrupt := context.WithCancel(t.Context())
	tr := newTrial(w.Address())
	tr.after(5, func(*actors.Round) { interrupt() })
	if got, err := tr.run(ctx); !errors.Is(err, context.Canceled) || got.Rounds != 5 || got.members[0].Lost != nil {
		t.Errorf("%+v, %v; want 5 rounds and no loss", got, err)
	}
	if !idle(w)() {
		t.Error("the run returned before the worker dropped its nodes")
	}
}

func TestLateAndRepeatedRepliesAreIgnored(t *testing.T) {
	var stale []*remote.RemoteMessage
	tr := newTrial(startFaulty(t, func(_ *wire.Request, reply *wire.Reply) []*remote.RemoteMessage {
		sound := batchOf(reply)
		reply.Broadcasts = make([]byte, len(reply.Broadcasts))
		repeat := batchOf(reply)
		answers := append(stale, sound, repeat) //nolint:gocritic // stale is replaced next
		stale = []*remote.RemoteMessage{repeat}
		return answers
	}))
	tr.Scenario.Nodes, tr.rounds = 200, 50 // enough that replies are decoded in place
	tr.matchesLocal(t, 0)
}

func TestAWorkerThatRepliesBadlyIsReplaced(t *testing.T) {
	sound := use(t, plain[0])[0]
	changed := func(change func(*wire.Reply)) func(*wire.Reply) *remote.RemoteMessage {
		return func(r *wire.Reply) *remote.RemoteMessage {
			change(r)
			return batchOf(r)
		}
	}
	for reason, spoil := range map[string]func(*wire.Reply) *remote.RemoteMessage{
		"cannot read":            changed(func(r *wire.Reply) { r.Broadcasts = r.Broadcasts[1:] }),
		"belong to no node":      changed(func(r *wire.Reply) { r.Broadcasts = append(r.Broadcasts, 0) }),
		"states that break off":  changed(func(r *wire.Reply) { r.States = nil }),
		"no state of the leader": changed(func(r *wire.Reply) { r.Leader = nil }),
		"a halt of node 3":       changed(func(r *wire.Reply) { r.Halting = []uint32{3} }),
		"news of a node":         changed(func(r *wire.Reply) { r.Timing = &wire.Timing{Spans: []*wire.Span{{Node: 3}}} }),
		"wrong type":             func(*wire.Reply) *remote.RemoteMessage { return batchOf(&wire.Hello{}) },
		"not one message":        func(*wire.Reply) *remote.RemoteMessage { return connectRequest },
		"above the limit":        func(r *wire.Reply) *remote.RemoteMessage { return batchOf(&wire.Piece{Id: r.Id, Size: 1 << 40}) },
	} {
		tr := newTrial(startFaulty(t, func(request *wire.Request, reply *wire.Reply) []*remote.RemoteMessage {
			if request.GetStep().GetRound() > 0 && request.WantStates {
				return []*remote.RemoteMessage{spoil(reply)}
			}
			return []*remote.RemoteMessage{batchOf(reply)}
		}), sound)
		tr.rounds = 30
		wantError(t, tr.matchesLocal(t, 1).members[0].Lost, "sent a malformed reply", reason)
	}
}

func TestAPanicOnAWorkerEndsTheRun(t *testing.T) {
	address := startFaulty(t, func(request *wire.Request, reply *wire.Reply) []*remote.RemoteMessage {
		if request.GetStep().GetRound() == 2 {
			reply.Fault = "node 1 panicked"
		}
		return []*remote.RemoteMessage{batchOf(reply)}
	})
	newTrial(address).fails(t, "node 1 panicked, on worker "+address)
}
