package cluster

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/headcount-adn/headcount/internal/memory"
)

// chores has the Runner of each test, by the first line of its setup.
var chores sync.Map

func openChores(setup []byte) (Runner, error) {
	name, _, _ := bytes.Cut(setup, []byte("\n"))
	if run, ok := chores.Load(string(name)); ok {
		return run.(Runner), nil
	}
	return nil, fmt.Errorf("knows no chore %q", name)
}

var choreCount atomic.Int64

// teamFor returns the options of a team whose workers call run.
func teamFor(run Runner, workers ...string) TeamOptions {
	name := strconv.FormatInt(choreCount.Add(1), 10)
	chores.Store(name, run)
	return TeamOptions{Access: Access{Workers: workers, Timeout: ample}, Setup: []byte(name + "\n")}
}

func join(tb testing.TB, o TeamOptions) *Team {
	tb.Helper()
	team, err := NewTeam(tb.Context(), o)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(team.Close)
	return team
}

func echo(_ context.Context, task []byte) ([]byte, error) { return task, nil }

// numberedTasks have their index as their body.
func numberedTasks(count int) []Task {
	tasks := make([]Task, count)
	for i := range tasks {
		tasks[i].Body = []byte(strconv.Itoa(i))
	}
	return tasks
}

// runAll returns the results by task, and wants each task to have exactly one.
// each may be nil.
func runAll(t *testing.T, team *Team, tasks []Task, each func(Result)) []Result {
	t.Helper()
	results, times := make([]Result, len(tasks)), make([]int, len(tasks))
	err := team.Run(t.Context(), tasks, func(r Result) error {
		if results[r.Task], times[r.Task] = r, times[r.Task]+1; r.Err == nil && !bytes.Equal(r.Body, tasks[r.Task].Body) {
			t.Errorf("task %d has the result %.20q", r.Task, r.Body)
		}
		if each != nil {
			each(r)
		}
		return nil
	})
	if err != nil || slices.Min(times) != 1 || slices.Max(times) != 1 {
		t.Errorf("the tasks were delivered %v times, and then %v", times, err)
	}
	return results
}

func TestTheTasksOfALostWorkerAreDealtAgain(t *testing.T) {
	relays, addresses := startRelays(t, plain[:3]...)
	var lost []string
	o := teamFor(echo, addresses...)
	o.Lost = func(address string, why error) { lost = append(lost, address+" "+why.Error()) }
	team, delivered := join(t, o), 0
	runAll(t, team, numberedTasks(300), func(Result) {
		if delivered++; delivered == 20 || delivered == 40 {
			relays[delivered/40].cut()
		}
	})
	workers := team.Workers()
	if len(lost) != 2 || !slices.Contains(lost, addresses[0]+" closed the connection") || workers[1].Lost == nil || workers[0].Done+workers[1].Done+workers[2].Done != 300 {
		t.Errorf("lost %q of %+v", lost, workers)
	}
}

func TestATeamLosesItsLastWorker(t *testing.T) {
	relays, addresses := startRelays(t, plain[0])
	err := join(t, teamFor(echo, addresses...)).Run(t.Context(), numberedTasks(100), func(Result) error {
		relays[0].cut()
		return nil
	})
	wantError(t, err, "no worker is left: "+addresses[0]+" closed the connection")
}

func TestTheSetupIsSentOnce(t *testing.T) {
	relays, addresses := startRelays(t, plain[0])
	o := teamFor(echo, addresses...)
	o.Setup = append(o.Setup, make([]byte, grpcLimit)...)
	runAll(t, join(t, o), numberedTasks(20), nil)
	if carried := len(relays[0].seen()); carried < grpcLimit || carried > grpcLimit+grpcLimit/8 {
		t.Errorf("%d bytes were carried for a setup of %d", carried, len(o.Setup))
	}
}

// Both sides decode into memory that they use again for the next message.
func TestBulkyTasksThatOverlapStayWhole(t *testing.T) {
	tasks := numberedTasks(12)
	for i := range tasks {
		tasks[i].Body = bytes.Repeat(tasks[i].Body, []int{bulky, 3 * bulky, 2 * bulky}[i%3])
	}
	tasks[4].Body, tasks[5].Body = bytes.Repeat([]byte{4}, grpcLimit), bytes.Repeat([]byte{5}, grpcLimit)
	runAll(t, join(t, teamFor(echo, use(t, plain[0])...)), tasks, nil)
}

func TestTheNextTaskIsThereWhenACoreComesFree(t *testing.T) {
	var done atomic.Int64
	team := join(t, teamFor(func(ctx context.Context, task []byte) ([]byte, error) {
		done.Add(1)
		return echo(ctx, task)
	}, use(t, cramped)...))
	// While the first result is being delivered, the coordinator deals nothing.
	runAll(t, team, numberedTasks(3), func(Result) {
		eventually(t, "the second task", func() bool { return done.Load() >= 2 })
	})
}

func TestATaskDoesNotWaitBehindASlowOne(t *testing.T) {
	t.Parallel()
	addresses, othersDone := use(t, sized[:2]...), make(chan struct{})
	var started atomic.Int64
	// The first worker's cores are taken by another coordinator's tasks.
	other := join(t, teamFor(func(ctx context.Context, task []byte) ([]byte, error) {
		started.Add(1)
		<-othersDone
		return echo(ctx, task)
	}, addresses[0]))
	var others sync.WaitGroup
	others.Go(func() { runAll(t, other, numberedTasks(2), nil) })
	defer others.Wait()
	defer close(othersDone)
	eventually(t, "the start of the slow tasks", func() bool { return started.Load() == 2 })

	team := join(t, teamFor(echo, addresses...))
	runAll(t, team, numberedTasks(10), nil)
	if workers := team.Workers(); workers[0].Done != 0 || workers[0].Lost != nil || workers[1].Done != 10 {
		t.Errorf("the team ends as %+v", workers)
	}
}

func TestTasksGoWhereTheyFit(t *testing.T) {
	addresses := use(t, cramped, small)
	tasks := numberedTasks(6)
	tasks[0].Memory = memory.Base + 11<<20
	tasks[1].Nodes = 4
	tasks[2].Nodes, tasks[2].Memory = 4, tasks[0].Memory
	tasks[3].Nodes = 1<<20 + 1
	results := runAll(t, join(t, teamFor(echo, addresses...)), tasks, nil)
	if results[0].Worker != addresses[1] || results[1].Worker != addresses[0] || !errors.Is(results[2].Err, ErrTooLarge) || results[5].Err != nil {
		t.Errorf("results %+v", results)
	}
	wantError(t, results[2].Err, "needs about 11 MiB", "its container leaves 10 MiB", "add a larger worker")
	wantError(t, results[3].Err, "raise --max-nodes")
}

func TestAWorkerKeepsAllTeamsWithinItsRoom(t *testing.T) {
	addresses := use(t, small) // two cores, and three nodes
	var running atomic.Int64
	run := func(ctx context.Context, task []byte) ([]byte, error) {
		defer running.Add(-1)
		if running.Add(1) > 1 {
			t.Error("two tasks of two nodes run at once")
		}
		time.Sleep(time.Millisecond)
		return echo(ctx, task)
	}
	tasks := numberedTasks(20)
	for i := range tasks {
		tasks[i].Nodes = 2
	}
	var teams sync.WaitGroup
	for range 2 {
		team := join(t, teamFor(run, addresses...))
		teams.Go(func() { runAll(t, team, tasks, nil) })
	}
	teams.Wait()
}

func TestATaskFailsAlone(t *testing.T) {
	addresses := use(t, plain[0])
	results := runAll(t, join(t, teamFor(func(ctx context.Context, task []byte) ([]byte, error) {
		switch string(task) {
		case "0":
			panic("oh")
		case "1":
			return nil, errors.New("no")
		}
		return echo(ctx, task)
	}, addresses...)), numberedTasks(3), nil)
	wantError(t, results[0].Err, "panicked: oh, on worker "+addresses[0])
	wantError(t, results[1].Err, "no, on worker")
	if results[2].Err != nil {
		t.Error(results[2].Err)
	}
}

func TestCancellingEndsTheTasks(t *testing.T) {
	w := plain[0]
	ctx, cancel := context.WithCancel(t.Context())
	team := join(t, teamFor(func(ctx context.Context, _ []byte) ([]byte, error) {
		cancel()
		<-ctx.Done()
		return nil, nil
	}, w.Address()))
	err := team.Run(ctx, numberedTasks(9), func(Result) error { return errors.New("a result was delivered") })
	if team.Close(); !errors.Is(err, context.Canceled) || !idle(w)() {
		t.Errorf("the run ends with %v, and the worker is idle: %v", err, idle(w)())
	}
}

func TestAnErrorOfDeliverEndsTheRun(t *testing.T) {
	full := errors.New("the disk is full")
	if err := join(t, teamFor(echo, use(t, plain[0])...)).Run(t.Context(), numberedTasks(9), func(Result) error { return full }); !errors.Is(err, full) {
		t.Errorf("the run ends with %v", err)
	}
}

func TestWhyATeamCannotBeFormed(t *testing.T) {
	addresses := use(t, plain[0], cramped, guarded)
	for reason, spoil := range map[string]func(*TeamOptions){
		`knows no chore "other"`:                     func(o *TeamOptions) { o.Setup = []byte("other") },
		addresses[1] + " has no room for the 11 MiB": func(o *TeamOptions) { o.SetupMemory = 11 << 20 },
		addresses[2] + " requires a token":           func(o *TeamOptions) { o.Workers = addresses },
		"is no address":                              func(o *TeamOptions) { o.Workers = []string{"host"} },
	} {
		o := teamFor(echo, addresses[:2]...)
		spoil(&o)
		_, err := NewTeam(t.Context(), o)
		wantError(t, err, reason)
	}
}
