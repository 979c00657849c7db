package cluster

import (
	"context"
	"crypto/tls"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"
	"go.uber.org/zap"
	"golang.org/x/sync/semaphore"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
	"github.com/headcount-adn/headcount/protocol"
)

// ample is a timeout that no test waits for, however busy the machine, and brief
// one that some do.
const ample, brief = time.Minute, MinTimeout + time.Second

const token = "a token that only tests use"

// The tests share their workers, which all start before the first call is made:
// starting remote replaces gRPC's logger with no lock.
var (
	plain                          [5]*Worker
	hasty                          [2]*Worker
	sized                          [3]*Worker // for 60, 90 and 40 nodes
	cramped                        *Worker    // with one core, and memory for 10 nodes of a megabyte
	guarded, small, capped, secure *Worker
	certificate                    tls.Certificate
)

func TestMain(m *testing.M) {
	// The standard library's test server has a certificate for 127.0.0.1.
	web := httptest.NewTLSServer(http.NotFoundHandler())
	web.Close()
	certificate = web.TLS.Certificates[0]

	must(sharedHub())
	var probes []net.Conn
	start := func(change func(*WorkerOptions)) *Worker {
		o := workerOptions()
		change(&o)
		w := must(Listen(o))
		if o.TLS == nil {
			// Its first byte shows that it is done with the logger.
			probes = append(probes, must(net.Dial("tcp", w.Address())))
			must(probes[len(probes)-1].Read(make([]byte, 1)))
		}
		return w
	}
	for i := range plain {
		plain[i] = start(func(*WorkerOptions) {})
	}
	for i, nodes := range []int{60, 90, 40} {
		sized[i] = start(func(o *WorkerOptions) { o.MaxNodes = nodes })
	}
	cramped = start(func(o *WorkerOptions) {
		o.Cores, o.Memory = 1, memory.Room{Bytes: memory.Base + 10<<20, Source: "this container"}
	})
	guarded = start(func(o *WorkerOptions) { o.Token = token })
	small = start(func(o *WorkerOptions) { o.MaxNodes = 3 })
	capped = start(func(o *WorkerOptions) { o.MaxNodes, o.MaxRuns, o.MaxBatch = 40, 2, 400 })
	for i := range hasty {
		hasty[i] = start(func(o *WorkerOptions) { o.Timeout = brief })
	}
	secure = start(func(o *WorkerOptions) { o.TLS = &tls.Config{Certificates: []tls.Certificate{certificate}} })
	for _, probe := range probes {
		// A worker logs the end of a probe. Data, unlike a hang-up, shows the race
		// detector that this follows the last change of the logger.
		must(io.WriteString(probe, "this is longer than the preface of HTTP/2"))
		_, _ = io.Copy(io.Discard, probe) // until the worker hangs up
		_ = probe.Close()
	}
	testkit.Main(m, goleak.IgnoreAnyFunction("google.golang.org/grpc.(*Server).Serve"))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func workerOptions() WorkerOptions {
	return WorkerOptions{Listen: "127.0.0.1:0", MaxNodes: 1 << 20, MaxRuns: 16, MaxBatch: 64 << 20, Timeout: ample, Logger: zap.NewNop(), Open: openChores, Cores: 2}
}

// use returns the addresses of some workers, which the test must leave idle.
func use(t *testing.T, workers ...*Worker) (addresses []string) {
	for _, w := range workers {
		addresses = append(addresses, w.Address())
		t.Cleanup(func() { eventually(t, "the end of all runs on a worker", idle(w)) })
	}
	return addresses
}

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
		Job:    Job{Protocol: adaptive, Scenario: protocol.Scenario{Nodes: 5, Delta: 4, C: 2.33, Seed: 3}},
		Access: Access{Workers: workers, Timeout: ample}, Placed: func([]Member) {},
	}}
}

var adaptive, incremental = catalog.Lookup(builtin.Adaptive.Name), catalog.Lookup(builtin.Incremental.Name)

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
	states      []protocol.State
	members     []Member
	messageBits int64
}

func (tr trial) on(ctx context.Context, nodes catalog.Nodes, observers ...actors.Observer) (e ending, err error) {
	last := actors.Observer{Round: func(r *actors.Round) error {
		for node := 0; node < tr.Scenario.Nodes && (r.Halted == tr.Scenario.Nodes || r.Rounds == tr.rounds); node++ {
			e.states = append(e.states, r.State(node))
		}
		return nil
	}}
	e.Tally, _, err = nodes.Run(ctx, tr.config(append(observers, last)...))
	e.messageBits = nodes.MessageBits()
	return e, err
}

func (tr trial) config(observers ...actors.Observer) actors.Config {
	var links adversary.Adversary = adversary.Func(complete)
	if tr.adversary != "complete" {
		links = must(adversary.New(tr.adversary))
	}
	return actors.Config{
		Adversary: links, Delta: tr.Scenario.Delta, RewireEvery: 1, Seed: 3, MaxRounds: tr.rounds, RoundTimeout: tr.roundTimeout, Observers: observers,
		Model: tr.Scenario.Model,
	}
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
	return tr.on(ctx, tr.Protocol.Local(tr.Scenario, actors.LocalOptions{Pool: true, Faults: tr.Faults}))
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
	if want.Recoveries = recoveries; got.Tally != want.Tally || len(got.states) != tr.Scenario.Nodes {
		t.Fatalf("on workers: %+v with %d states; want %+v", got.Tally, len(got.states), want.Tally)
	}
	if got.messageBits != want.messageBits {
		t.Errorf("messages of %d bits, want %d", got.messageBits, want.messageBits)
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

func idle(w *Worker) func() bool {
	return func() bool {
		l := w.limits
		return l.nodes.Taken() == 0 && l.bytes.Taken() == 0 && l.setups.Load() == 0 &&
			unused(w.runs, w.options.MaxRuns) && unused(w.cores, w.options.Cores)
	}
}

func unused(s *semaphore.Weighted, size int) bool {
	if !s.TryAcquire(int64(size)) {
		return false
	}
	s.Release(int64(size))
	return true
}
