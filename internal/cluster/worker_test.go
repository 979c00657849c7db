package cluster

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/protobuf/proto"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

func TestWhereAWorkerWillNotListen(t *testing.T) {
	o := workerOptions()
	for _, o.Listen = range []string{":0", "0.0.0.0:0", "[::]:0"} {
		if _, err := Listen(o); !errors.Is(err, ErrNoToken) {
			t.Errorf("%s with no token: %v", o.Listen, err)
		}
	}
	o.Listen = listen(t).Addr().String()
	_, err := Listen(o)
	wantError(t, err, "cannot be used")
}

func TestCallsThatWouldPanicAreRefused(t *testing.T) {
	w := plain[0]
	_, err := dial(t, w).ListProcesses(t.Context(), &remote.ListProcessesRequest{})
	wantError(t, err, "does not serve this call")
	_, err = dial(t, w).GetProcessDiagnostics(t.Context(), &remote.GetProcessDiagnosticsRequest{})
	wantError(t, err, "does not serve this call")
	shortTrial(w.Address()).matchesLocal(t, 0)
}

func TestNothingGetsInAheadOfTheHandshake(t *testing.T) {
	w := guarded
	if _, err := newCaller(t, w).exchange(connectRequest, batchOf(loadRequest(asItIs))); err == nil {
		t.Error("a plain Proto.Actor client was answered")
	}
	c := newCaller(t, w)
	if err := w.handshaker.greet(c); err != nil {
		t.Fatal(err)
	}
	_, err := c.exchange(batchOf(loadRequest(asItIs)))
	wantError(t, err, "no connect request")
}

func TestMalformedBatchesEndOnlyTheirOwnCall(t *testing.T) {
	w := plain[0]
	for name, spoil := range map[string]func(*remote.MessageBatch){
		"no envelope":    func(b *remote.MessageBatch) { b.Envelopes = nil },
		"two envelopes":  func(b *remote.MessageBatch) { b.Envelopes = append(b.Envelopes, b.Envelopes[0]) },
		"no type":        func(b *remote.MessageBatch) { b.TypeNames = nil },
		"unknown type":   func(b *remote.MessageBatch) { b.TypeNames[0] = "nothing" },
		"system message": func(b *remote.MessageBatch) { b.TypeNames[0] = string(proto.MessageName(&actor.Stop{})) },
		"type index":     func(b *remote.MessageBatch) { b.Envelopes[0].TypeId = 1 },
		"target index":   func(b *remote.MessageBatch) { b.Envelopes[0].Target = -1 },
		"sender index":   func(b *remote.MessageBatch) { b.Envelopes[0].Sender = 7 },
		"serializer":     func(b *remote.MessageBatch) { b.Envelopes[0].SerializerId = 99 },
		"broken message": func(b *remote.MessageBatch) { b.Envelopes[0].MessageData = []byte{0xff} },
	} {
		batch := batchOf(loadRequest(asItIs))
		spoil(batch.GetMessageBatch())
		if _, err := admittedCaller(t, w).exchange(batch); err == nil {
			t.Errorf("%s: the batch was answered", name)
		}
	}
	shortTrial(w.Address()).matchesLocal(t, 0)
}

func TestMalformedRequestsAreRefusedByName(t *testing.T) {
	w := plain[0]
	load := func(change func(*wire.Load)) []numbered { return []numbered{loadRequest(change)} }
	steps := func(last *wire.Request) []numbered { return []numbered{loadRequest(asItIs), stepRequest(0), last} }
	for reason, requests := range map[string][]numbered{
		"a degree bound of 0":    load(func(l *wire.Load) { l.Job.Scenario = []byte(`{"Delta": 0}`) }),
		"nodes of 0 bytes":       load(func(l *wire.Load) { l.Job.NodeBytes = 0 }),
		"a task before the join": {&wire.Request{Id: 1, Work: &wire.Request_Task{Task: &wire.Task{}}}},
		"a crash rate of NaN":    load(func(l *wire.Load) { l.Job.CrashRate = math.NaN() }),
		"a delay outside":        load(func(l *wire.Load) { l.Job.JitterNs = math.MaxInt64 }),
		"stragglers out of":      load(func(l *wire.Load) { l.Job.Stragglers = []uint32{2, 1} }),
		"cannot be read":         load(func(l *wire.Load) { l.Job.Scenario = []byte(`{"Tau": "soon"}`) }),
		"4294967295 nodes":       load(func(l *wire.Load) { l.Count = math.MaxUint32 }),
		"round -1":               load(func(l *wire.Load) { l.Round = -1 }),
		"states that break off":  load(func(l *wire.Load) { l.Round = 1 }),
		"are not loaded":         {stepRequest(0)},
		"round 2 in place of 1":  steps(stepRequest(2)),
		"break off at node 2":    steps(stepRequest(1, 1, 1, 2)),
		"more inboxes":           steps(stepRequest(1, 1, 1, 1, 1)),
		"a piece out of place":   {&wire.Piece{Id: 1, Size: 9, Offset: 4}},
	} {
		c := admittedCaller(t, w)
		var err error
		for _, request := range requests {
			_, err = c.exchange(batchOf(request))
		}
		wantError(t, err, "malformed", reason)
	}
	shortTrial(w.Address()).matchesLocal(t, 0)
}

func TestARepeatedRequestIsIgnored(t *testing.T) {
	c := admittedCaller(t, plain[0])
	var earlier []*remote.RemoteMessage
	for _, request := range []*wire.Request{loadRequest(asItIs), stepRequest(0), stepRequest(1, 1, 1, 1), stepRequest(2, 1, 1, 1)} {
		earlier = append(earlier, batchOf(request))
		if reply, err := c.exchange(earlier...); err != nil || reply.Id != request.Id {
			t.Fatalf("reply %v, %v; want one to request %d", reply, err, request.Id)
		}
	}
}

func TestCaps(t *testing.T) {
	w := capped
	tr := shortTrial(w.Address())
	tr.Scenario.Nodes = 41
	tr.fails(t, "have room only for 40 nodes, not 41")
	tr.Scenario.Nodes = 40
	tr.fails(t, "takes no batch above 400 B; raise its --max-batch")
	eventually(t, "the end of the refused run", idle(w))

	// The caps are for all runs together.
	first, second := shortTrial(w.Address()), shortTrial(w.Address())
	second.after(1, func(*actors.Round) { shortTrial(w.Address()).fails(t, "is at its limit of runs, 2") })
	first.after(1, func(*actors.Round) {
		tr.fails(t, "have room only for 35 nodes, not 40")
		if _, err := second.run(t.Context()); err != nil {
			t.Error(err)
		}
	})
	first.matchesLocal(t, 0)
}

// firstStates returns the packed states with which the nodes of a trial begin.
func firstStates(nodes int) []byte {
	job := newTrial().Job
	return must(must(job.Protocol.Packed.NewPart(job.Scenario, nodes, nil, actors.LocalOptions{})).AppendStates(nil, nodes))
}

type nowhere struct{ ctx context.Context }

func (n nowhere) Context() context.Context { return n.ctx }
func (nowhere) SendMsg(any) error          { return nil }

// FuzzSession gives a session any load, followed by any inboxes. A panic is a
// failure, since nothing recovers from one here.
func FuzzSession(f *testing.F) {
	states := firstStates(3)
	for _, change := range []func(*wire.Load){
		asItIs,
		func(l *wire.Load) {
			l.Job.Protocol, l.Job.CrashRate, l.Timed, l.Sample = encodeProtocol(incremental), 0.5, true, []uint32{1}
		},
		func(l *wire.Load) { l.Round, l.States = 5, states },
	} {
		f.Add(batchOf(loadRequest(change)).GetMessageBatch().Envelopes[0].MessageData, []byte{1, 0, 2, 1, 2, 3, 4, 5, 6, 7, 8})
	}
	f.Fuzz(func(t *testing.T, encoded, inboxes []byte) {
		request := new(wire.Request)
		if proto.Unmarshal(encoded, request) != nil || request.GetLoad().GetJob().GetJitterNs() > 0 || request.GetLoad().GetJob().GetStragglerDelayNs() > 0 {
			t.Skip()
		}
		o := workerOptions()
		o.MaxNodes = 200
		s := offlineSession(nowhere{t.Context()}, o)
		_, err := s.serve(request)
		for round := request.GetLoad().GetRound(); err == nil && round-request.GetLoad().GetRound() < 3; round++ {
			step := stepRequest(round, inboxes...)
			step.WantStates = true
			var reply *wire.Reply
			if reply, err = s.serve(step); err == nil {
				held := member{Member: Member{First: int(request.GetLoad().First), Count: s.claimed.nodes}}
				if err := held.check(step, reply); err != nil {
					t.Errorf("a coordinator would reject the reply: %v", err)
				}
			}
		}
		s.endTasks()
		if s.unload(); !idle(s.worker)() {
			t.Error("the session kept its claim on the worker")
		}
	})
}
