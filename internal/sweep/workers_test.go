package sweep

import (
	"bytes"
	"context"
	"errors"
	"io"
	"maps"
	"net"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/zap"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/cluster"
)

// These are the addresses of workers in this process, which all tests share.
var workerA, workerB, crampedWorker string

// startWorkers must precede all tests, because the start of a worker or of the
// first coordinator replaces gRPC's global logger, with no lock.
func startWorkers() {
	must(cluster.NewTeam(context.Background(), cluster.TeamOptions{})).Close()
	var probes []net.Conn
	start := func(maxNodes int) string {
		w := must(cluster.Listen(cluster.WorkerOptions{
			Listen: "127.0.0.1:0", MaxNodes: maxNodes, MaxRuns: 4, Cores: 2, MaxBatch: 1 << 20, Timeout: time.Minute, Logger: zap.NewNop(), Open: Accept,
		}))
		// Its first byte shows that it is done with the logger.
		probe := must(net.Dial("tcp", w.Address()))
		must(probe.Read(make([]byte, 1)))
		probes = append(probes, probe)
		return w.Address()
	}
	workerA, workerB, crampedWorker = start(100), start(100), start(4)
	for _, probe := range probes {
		// A worker logs the end of a probe. Data, unlike a hang-up, shows the race
		// detector that this follows the last change of the logger.
		must(io.WriteString(probe, "this is longer than the preface of HTTP/2"))
		_, _ = io.Copy(io.Discard, probe) // until the worker hangs up
		_ = probe.Close()
	}
}

// relay returns an address that leads one call to a worker, until ctx ends.
func relay(ctx context.Context, worker string) string {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	go func() {
		near, far := must(listener.Accept()), must(net.Dial("tcp", worker))
		context.AfterFunc(ctx, func() { _ = errors.Join(listener.Close(), near.Close(), far.Close()) })
		go io.Copy(far, near) //nolint:errcheck // it ends when they are closed
		_, _ = io.Copy(near, far)
	}()
	return listener.Addr().String()
}

func on(g Grid, workers ...string) Grid {
	g.Config.Cluster.Workers = workers
	return g
}

// timeless returns the lines of results.csv in order, without their seconds.
func timeless(rows []row) (lines []string) {
	for _, r := range rows {
		r.seconds = 0
		lines = append(lines, string(r.line(schema{version, slices.Sorted(maps.Keys(r.Params))})))
	}
	slices.Sort(lines)
	return lines
}

func TestWorkersGiveTheRowsOfALocalSweep(t *testing.T) {
	every := small(All)
	every.Adversaries, every.Seeds, every.Config.MaxRounds, every.FirstSeeds = []string{usersAdversary}, 1, 400, []uint64{1<<64 - 1}
	short := small(headcount.Incremental)
	short.Taus, short.Config.C = []string{"1", "9*k^2.5"}, 2.1
	file := onContent(contacts, headcount.NetworkOptions{Leader: "3"}, headcount.Incremental, headcount.History)
	scripted := small(countdown)
	scripted.Params = []ParamList{{"answer", "3,5,2000000"}}
	wide := small(headcount.HistoryOptimal)
	wide.Nodes, wide.Leaders, wide.ConnectedEvery, wide.Config.Model.Directed = []int{3}, []int{1, 2}, []int{2}, true
	wide.Config.Inputs, wide.Config.InputsByLabel = "no-such-file.csv", map[string]string{"0": "a", "1": "b", "2": "a"}

	for _, g := range []Grid{every, short, file, scripted, wide} {
		want, local := sweepInto(t.Context(), t.TempDir(), g, unwatched)
		got, dealt := sweepInto(t.Context(), t.TempDir(), on(g, workerA, workerB), unwatched)
		if !slices.Equal(timeless(dealt), timeless(local)) || !reflect.DeepEqual(got.Series, want.Series) {
			t.Errorf("on workers:\n%s\nwant:\n%s", timeless(dealt), timeless(local))
		}
		if w := got.Workers; w[0].Runs == 0 || w[1].Runs == 0 || w[0].Runs+w[1].Runs != got.Runs-got.Outcomes[Skipped] {
			t.Errorf("workers %+v, outcomes %v", w, got.Outcomes)
		}
	}
}

func TestTheRunsOfALostWorkerAppearOnce(t *testing.T) {
	g := small(headcount.History)
	g.Seeds = 30
	connected, cut := context.WithCancel(t.Context())
	defer cut()
	summary, rows := sweepInto(t.Context(), t.TempDir(), on(g, relay(connected, workerA), workerB), func(p Progress) {
		if p.Done == 3 {
			cut()
		}
	})
	if summary.Outcome != Completed || len(rows) != summary.Runs || summary.Workers[0].Lost == "" {
		t.Errorf("%d rows, outcomes %v, workers %+v", len(rows), summary.Outcomes, summary.Workers)
	}
}

func TestASweepOnWorkersResumesAnywhere(t *testing.T) {
	g, dir := small(headcount.History), t.TempDir()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	first, _ := sweepInto(ctx, dir, on(g, crampedWorker), func(p Progress) {
		if p.Done == 1 {
			interrupt()
		}
	})
	second, rows := sweepInto(t.Context(), dir, on(g, crampedWorker), unwatched)
	if first.Outcome != headcount.Interrupted || second.Resumed != 1 || second.Outcomes[Skipped] != 2 || !strings.Contains(rows[3].note, "--max-nodes") {
		t.Errorf("%s, then %v with the rows %+v", first.Outcome, second.Outcomes, rows)
	}
	if third, rows := sweepInto(t.Context(), dir, g, unwatched); third.Resumed != 2 || third.Outcomes[headcount.Counted] != 4 || len(rows) != 4 {
		t.Errorf("%d rows, summary %+v", len(rows), third)
	}
}

func TestAWorkerSaysWhyItCannotTakeASweep(t *testing.T) {
	onFile := must(onContent(contacts, headcount.NetworkOptions{}).preamble(nil))
	for want, data := range map[string][]byte{
		`lacks the adversary "dumbbell"`: must(small().preamble([]*choice{{Setup: Setup{Adversary: "dumbbell"}}})),
		"does not understand":            bytes.Replace(onFile, []byte(`"format":3`), []byte(`"format":2`), 1),
		"reads other links":              append(slices.Clone(onFile), "40 1 2\n"...),
		"cannot read the network":        bytes.TrimSuffix(onFile, []byte(contacts)),
	} {
		if _, err := Accept(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestAnAnswerThatIsNoResultFailsItsRun(t *testing.T) {
	good := must(readAll(fixture("results-v2"))).rows[1]
	j := job{cell: &cell{choice: &choice{Setup: good.Setup}, nodes: good.Nodes, delta: good.Delta}, seed: good.Seed}
	changed := func(change func(*row)) cluster.Result {
		r := good
		change(&r)
		return cluster.Result{Body: must(r.encodeAnswer())}
	}
	if got := rowOf(j, changed(func(*row) {})); !reflect.DeepEqual(got, good) {
		t.Errorf("%+v arrived as %+v", good, got)
	}
	for want, result := range map[string]cluster.Result{
		"panicked":           {Err: errors.New("panicked")},
		"not a row":          {Body: []byte("[]")},
		"another run":        changed(func(r *row) { r.Seed++ }),
		"do not go together": changed(func(r *row) { r.count++ }),
	} {
		if got := rowOf(j, result); got.key != good.key || got.outcome != headcount.Failed || !strings.Contains(got.note, want) {
			t.Errorf("row %+v, want %q", got, want)
		}
	}
}
