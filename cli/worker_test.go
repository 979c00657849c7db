//go:build unix

package cli

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
)

// A process is a headcount command that runs beside a test.
type process struct {
	*exec.Cmd
	stdout *json.Decoder
	stderr *bufio.Scanner
}

func startProcess(t testing.TB, args ...string) *process {
	t.Helper()
	cmd := exec.Command("headcount", args...)
	cmd.Env = append(os.Environ(), "HEADCOUNT_TOKEN=", "GORACE=atexit_sleep_ms=0 halt_on_error=1")
	stdout, stdoutErr := cmd.StdoutPipe()
	stderr, stderrErr := cmd.StderrPipe()
	if err := errors.Join(stdoutErr, stderrErr, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = cmd.Process.Kill() // it may have ended
		_ = cmd.Wait()
	})
	return &process{cmd, json.NewDecoder(stdout), bufio.NewScanner(stderr)}
}

func (p *process) signal(t testing.TB, signal os.Signal) {
	t.Helper()
	if err := p.Process.Signal(signal); err != nil {
		t.Error(err)
	}
}

// awaitLog waits for a line on stderr that has the phrase.
func (p *process) awaitLog(t testing.TB, phrase string) {
	t.Helper()
	defer time.AfterFunc(time.Minute, func() { _ = p.Process.Kill() }).Stop()
	for p.stderr.Scan() {
		if strings.Contains(p.stderr.Text(), phrase) {
			return
		}
	}
	t.Fatalf("%s ended without saying %q", p, phrase)
}

// finish reads the JSON that the process prints last, and waits for its end.
func (p *process) finish(t testing.TB, output any) (exitCode int) {
	t.Helper()
	if err := p.stdout.Decode(output); err != nil && (output != nil || !errors.Is(err, io.EOF)) {
		p.stderr.Scan()
		t.Fatalf("%s: %v; it said %q", p, err, p.stderr.Text())
	}
	_ = p.Wait() // the exit code tells
	return p.ProcessState.ExitCode()
}

func startWorkers(t testing.TB, count int, args ...string) (workers []*process, addresses []string) {
	t.Helper()
	for range count {
		workers = append(workers, startProcess(t, append([]string{"worker", "--listen", "127.0.0.1:0", "--json"}, args...)...))
	}
	for _, w := range workers {
		var ready struct{ Address string }
		if err := w.stdout.Decode(&ready); err != nil {
			t.Fatal(err)
		}
		addresses = append(addresses, ready.Address)
	}
	return workers, addresses
}

// sameAsLocal runs cfg on its workers, and holds it to a run without them or
// its observers.
func sameAsLocal(t *testing.T, cfg headcount.Config, recoveries int64) headcount.Result {
	t.Helper()
	got, err := headcount.Run(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	cfg.Cluster, cfg.Observers, cfg.Record = headcount.Cluster{}, nil, nil
	want, err := headcount.Run(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	want.Recoveries = recoveries
	if got, want := essence(t, got), essence(t, want); !bytes.Equal(got, want) {
		t.Errorf("on workers:\n%s\nwant:\n%s", got, want)
	}
	return got
}

// essence is all of a result that does not depend on where the nodes ran.
func essence(t *testing.T, r headcount.Result) []byte {
	r.Workers, r.Cluster, r.Seconds, r.NodeRoundsPerSecond, r.Forecast = nil, nil, 0, 0, headcount.Forecast{}
	r.Barrier = nil
	text, err := json.Marshal(r)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// afterRounds calls each function once its round is over.
func afterRounds(events map[int64]func()) []headcount.Observer {
	return []headcount.Observer{{Round: func(r *headcount.Round) error {
		if event := events[r.Rounds]; event != nil {
			event()
		}
		return nil
	}}}
}

func TestWorkersGiveTheLocalResult(t *testing.T) {
	t.Parallel()
	_, addresses := startWorkers(t, 3)
	configs := []headcount.Config{
		{Nodes: 2},
		{Nodes: 5, Tau: "1"}, // which misses
		{Nodes: 4, Protocol: headcount.Adaptive, Check: true, RewireEvery: new(0)},
		{Nodes: 4, MaxRounds: 30, Jitter: 50 * time.Microsecond, Stragglers: 2, CrashRate: 0.3},
		{Nodes: 1000, MaxRounds: 20, Protocol: headcount.Adaptive, Scheduler: headcount.Pool, CrashRate: 0.01},
	}
	for _, protocol := range []string{headcount.Incremental, headcount.Adaptive} {
		for _, name := range adversary.Names() {
			configs = append(configs, headcount.Config{Nodes: 4, Protocol: protocol, Adversary: name, Delta: 3, Seed: 5})
		}
		// The second is outside the model, and some of its nodes halt early.
		for disconnected, file := range map[string]string{"bridge": "0 a b\n0 b c\n20 c d\n", "allow": "0 a b\n0 c d\n"} {
			network, err := headcount.ReadNetwork(strings.NewReader(file), headcount.NetworkOptions{Columns: "t,i,j", Disconnected: disconnected})
			if err != nil {
				t.Fatal(err)
			}
			configs = append(configs, headcount.Config{Network: network, Protocol: protocol})
		}
	}
	outcomes := map[headcount.Outcome]int{}
	for i, cfg := range configs {
		cfg.Cluster.Workers = addresses[:3-i%3]
		outcomes[sameAsLocal(t, cfg, 0).Outcome]++
	}
	if want := (map[headcount.Outcome]int{headcount.Counted: 4 + 2*len(adversary.Names()), headcount.RoundLimit: 2, headcount.Wrong: 2, headcount.Missed: 1}); !maps.Equal(outcomes, want) {
		t.Errorf("outcomes %v, want %v", outcomes, want)
	}
}

func TestWorkersAreKilledFrozenAndStopped(t *testing.T) {
	t.Parallel()
	workers, addresses := startWorkers(t, 4)
	var placements [][]headcount.Placement
	cfg := headcount.Config{Nodes: 8, Protocol: headcount.Adaptive, Check: true, CrashRate: 0.01}
	cfg.Cluster = headcount.Cluster{Workers: addresses, Timeout: 3 * time.Second, Placed: func(p []headcount.Placement) { placements = append(placements, p) }}
	cfg.Observers = afterRounds(map[int64]func(){
		20:  func() { workers[0].signal(t, syscall.SIGKILL) },
		60:  func() { workers[1].signal(t, syscall.SIGSTOP) },
		100: func() { workers[1].signal(t, syscall.SIGCONT) },
		120: func() {
			workers[2].signal(t, syscall.SIGTERM)
			if code := workers[2].finish(t, nil); code != 0 {
				t.Errorf("a worker exits with %d on SIGTERM", code)
			}
		},
	})
	report := sameAsLocal(t, cfg, 3).Cluster
	if len(placements) != 4 || placements[0][1] != (headcount.Placement{Worker: addresses[1], First: 2, Count: 2}) || placements[3][3].Count != 8 {
		t.Errorf("placements %+v", placements)
	}
	if frozen := report.Workers[1]; !frozen.Lost || frozen.Reason != "was silent for 3s" || report.BytesPerNodeRound < 25 || report.Workers[3].Memory == 0 {
		t.Errorf("report %+v", report)
	}
	// The one that was frozen serves the next run.
	sameAsLocal(t, headcount.Config{Nodes: 2, Cluster: headcount.Cluster{Workers: addresses[1:2]}}, 0)
}

func TestWorkersOutliveTheirCoordinators(t *testing.T) {
	t.Parallel()
	// With room for one run, each must have been dropped for the next to begin.
	workers, addresses := startWorkers(t, 1, "--max-runs", "1", "--log-level", "info")
	worker := workers[0]
	startRun := func() *process {
		run := startProcess(t, "run", "-n", "64", "--protocol", "incremental", "--workers", addresses[0], "--json", "--log-level", "info")
		run.awaitLog(t, "verdict")
		return run
	}
	startRun().signal(t, syscall.SIGKILL)
	worker.awaitLog(t, "lost the coordinator")

	var result struct {
		Outcome, Explanation string
		Rounds               int64
	}
	run := startRun()
	run.signal(t, syscall.SIGINT)
	if code := run.finish(t, &result); code != exitInterrupted || result.Outcome != "interrupted" || result.Rounds == 0 {
		t.Errorf("after Ctrl-C: exit %d with %+v", code, result)
	}
	worker.awaitLog(t, "\trun ") // ends, or is dropped if the machine is very busy

	run = startRun()
	worker.signal(t, syscall.SIGINT)
	if code := run.finish(t, &result); code != exitFailed || result.Outcome != "failed" || !strings.Contains(result.Explanation, "no worker is left") {
		t.Errorf("with no worker left: exit %d with %+v", code, result)
	}
}
