package cluster

import (
	"context"
	"strings"
	"testing"
	"time"

	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/testkit"
	"github.com/headcount-adn/headcount/protocol"
)

// Starting remote replaces gRPC's logger with no lock. So the hub starts first,
// and every test starts its workers before it makes a call or turns parallel.
func TestMain(m *testing.M) {
	if _, err := sharedHub(); err != nil {
		panic(err)
	}
	testkit.Main(m)
}

// ample is a timeout that no test waits for, however busy the machine.
const ample = time.Minute

func workerOptions() WorkerOptions {
	return WorkerOptions{Listen: "127.0.0.1:0", MaxNodes: 1 << 20, MaxRuns: 16, MaxBatch: 64 << 20, Timeout: ample, Logger: zap.NewNop()}
}

func startWorker(t *testing.T, changes ...func(*WorkerOptions)) *Worker {
	t.Helper()
	o := workerOptions()
	for _, change := range changes {
		change(&o)
	}
	w, err := Listen(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		w.remote.Shutdown(false)
		if w.nodes != 0 || w.runs != 0 {
			t.Errorf("the worker still counts %d nodes in %d runs", w.nodes, w.runs)
		}
	})
	return w
}

// kill ends a worker's connections and listener, as the end of its process would.
func kill(w *Worker) { w.remote.Shutdown(false) }

// A trial is a run that can be made on workers or without them.
type trial struct {
	Options
	adversary    string
	rounds       int64
	roundTimeout time.Duration
	observer     actors.Observer
}

// newTrial returns a whole adaptive count of a few nodes.
func newTrial(workers ...string) trial {
	return trial{adversary: "random", Options: Options{
		Job:   Job{Adaptive: true, Schedule: protocol.Incremental{Delta: 4, C: 2.33}},
		Nodes: 5, Workers: workers, Timeout: ample, Placed: func([]Member) {},
	}}
}

// after calls f once a round is over.
func (tr *trial) after(round int64, f func(*actors.Round)) {
	earlier := tr.observer.Round
	tr.observer.Round = func(r *actors.Round) error {
		if r.Rounds == round {
			f(r)
		}
		if earlier == nil {
			return nil
		}
		return earlier(r)
	}
}

// An ending is what a run came to.
type ending struct {
	actors.Tally
	states  []protocol.State
	members []Member
}

func (tr trial) on(ctx context.Context, host actors.Host[protocol.Signal], observers ...actors.Observer) (e ending, err error) {
	links, err := adversary.New(tr.adversary)
	if tr.adversary == "complete" {
		links = adversary.Func(complete)
	} else if err != nil {
		return e, err
	}
	last := actors.Observer{Round: func(r *actors.Round) error {
		for node := 0; node < tr.Nodes && (r.Halted == tr.Nodes || r.Rounds == tr.rounds); node++ {
			e.states = append(e.states, r.State(node))
		}
		return nil
	}}
	e.Tally, _, err = actors.Run(ctx, actors.Config{
		Adversary: links, Delta: tr.Schedule.Delta, RewireEvery: 1, Seed: 3, MaxRounds: tr.rounds,
		RoundTimeout: tr.roundTimeout, Observers: append(observers, last),
	}, host)
	return e, err
}

func complete(_ adversary.Round, g *adversary.Graph) error {
	for u := range g.Nodes() {
		for v := range u {
			g.Link(u, v)
		}
	}
	return nil
}

func (tr trial) run(ctx context.Context) (ending, error) {
	c, err := Connect(ctx, tr.Options)
	if err != nil {
		return ending{}, err
	}
	e, err := tr.on(ctx, c, tr.observer)
	e.members, _ = c.Usage()
	return e, err
}

func (tr trial) local(ctx context.Context) (ending, error) {
	return tr.on(ctx, actors.NewLocal(tr.machines(0, tr.Nodes), actors.LocalOptions{Pool: true, Faults: tr.Faults}))
}

// matchesLocal runs the trial on its workers, and holds it to a run without.
func (tr trial) matchesLocal(t *testing.T, recoveries int64) ending {
	t.Helper()
	got, err := tr.run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	want, err := tr.local(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if want.Recoveries = recoveries; got.Tally != want.Tally || len(got.states) != tr.Nodes {
		t.Fatalf("on workers: %+v with %d states; want %+v", got.Tally, len(got.states), want.Tally)
	}
	for node, state := range got.states {
		if !sameState(state, want.states[node]) {
			t.Fatalf("node %d ends as %+v, want %+v", node, state, want.states[node])
		}
	}
	return got
}

func sameState(a, b protocol.State) bool {
	if a.Verdict != nil && b.Verdict != nil && *a.Verdict == *b.Verdict {
		a.Verdict = b.Verdict
	}
	return a == b
}

// fails runs the trial, and wants an error with all these phrases.
func (tr trial) fails(t *testing.T, phrases ...string) ending {
	t.Helper()
	e, err := tr.run(t.Context())
	wantError(t, err, phrases...)
	return e
}

func wantError(t *testing.T, err error, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("error %v, want one with %q", err, phrase)
		}
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(ample); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Errorf("%s did not happen", what)
			return
		}
	}
}

func holdsNothing(w *Worker) func() bool {
	return func() bool { return w.room() == w.options.MaxNodes }
}
