package sweep

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
	"github.com/headcount-adn/headcount/protocol"
)

// A user's definitions: a protocol with no forecast, and an adversary whose Δ
// goes with the size.
const (
	usersProtocol  = "unforecast"
	usersAdversary = "loose-ring"
)

func TestMain(m *testing.M) {
	own := builtin.Adaptive
	own.Name, own.Forecast, own.MessageBits = usersProtocol, nil, 0
	ring, _ := adversary.Lookup("ring")
	ring.Name, ring.LeastDelta = usersAdversary, func(nodes int) int { return nodes }
	must(0, cmp.Or(headcount.Register(own), adversary.Register(ring)))
	startWorkers()
	testkit.Main(m, goleak.IgnoreAnyFunction("google.golang.org/grpc.(*Server).Serve"))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func small(protocols ...string) Grid {
	return Grid{
		Config: headcount.Config{Scheduler: headcount.Pool, MemoryLimit: 1 << 30}, FirstSeeds: []uint64{1}, Seeds: 2,
		Nodes: []int{3, 5}, Protocols: protocols, Adversaries: []string{"tree"}, RewireEvery: []int{1},
	}
}

// sweepInto runs a grid, and returns the rows that the folder then has on disk.
func sweepInto(ctx context.Context, dir string, g Grid, progress func(Progress)) (*Summary, []row) {
	folder, plan, machines := must(Open(dir, false)), must(g.Plan(ctx)), Local(3)
	if len(g.Config.Cluster.Workers) > 0 {
		machines = must(plan.Connect(ctx, nil))
	}
	defer machines.Close()
	summary := must(plan.Run(ctx, folder, machines, progress))
	must(0, folder.Close())
	data := must(os.ReadFile(filepath.Join(dir, resultsFile)))
	r := must(readAll(data))
	if !bytes.Equal(data, encodeResults(r.rows, version, r.params...)) {
		panic("results.csv has a line that is repeated or cannot be read:\n" + string(data))
	}
	return summary, r.rows
}

func unwatched(Progress) {}

func TestEveryRowIsTheRunThatItNames(t *testing.T) {
	g := small(builtin.DefaultSweep()...)
	g.Adversaries, g.Deltas, g.RewireEvery = []string{"tree", "starve", "tree"}, []int{2, 3}, []int{0, 2}
	g.Nodes = []int{4}
	var last Progress
	summary, rows := sweepInto(t.Context(), t.TempDir(), g, func(p Progress) { last = p })
	if want := 4 * 2 * 2 * 2 * 2; len(rows) != want || summary.Outcome != Completed || last.Done != want || last.Fraction < 0.999 || last.Fraction > 1.001 {
		t.Fatalf("%d rows for %d, outcome %s, progress %+v", len(rows), want, summary.Outcome, last)
	}
	for _, r := range rows {
		want := must(headcount.Run(t.Context(), headcount.Config{
			Nodes: r.Nodes, Protocol: r.Protocol, Adversary: r.Adversary, Delta: r.Delta, RewireEvery: &r.RewireEvery, Seed: r.Seed, Scheduler: headcount.Pool,
		}))
		if r.digest != want.Digest || r.rounds != want.Rounds || r.messages != want.Messages || r.count != r.Nodes || r.messageBits != want.MessageBits || r.messageBits == 0 {
			t.Errorf("row %+v, run %+v", r, want)
		}
	}
}

func TestEveryProtocolSucceedsInItsOwnWay(t *testing.T) {
	g, dir := small(All, headcount.History), t.TempDir()
	g.Nodes, g.Adversaries, g.Seeds = []int{2, 3}, []string{usersAdversary}, 1
	var last Progress
	summary, rows := sweepInto(t.Context(), dir, g, func(p Progress) { last = p })
	if summary.Outcome != Completed || len(rows) != 2*len(catalog.Names()) || summary.Unforecast < 2 || math.Abs(last.Fraction-1) > 1e-9 {
		t.Fatalf("%d rows, progress %+v, summary %+v", len(rows), last, summary)
	}
	for _, s := range summary.Series {
		p, goal := s.Points[1], catalog.Lookup(s.Protocol).Goal
		counts := goal != protocol.Bound && goal != protocol.Settle
		if p.Succeeded != 1 || (p.Counted == 1) != counts || (p.Bound >= 3) != (goal == protocol.Bound) || p.Rounds.Median == 0 || (p.MessageBits == 0) != (s.Protocol == usersProtocol) {
			t.Errorf("%s: %+v", s.Protocol, p)
		}
	}
	if again, _ := sweepInto(t.Context(), dir, g, unwatched); again.Resumed != len(rows) || !reflect.DeepEqual(again.Series, summary.Series) {
		t.Errorf("read back: %+v", again)
	}
}

// On a static network every collection starts alike, so the leader itself can
// confirm the figure.
func TestCollectionNeededIsTheShortestTauThatCounts(t *testing.T) {
	g := small(headcount.Incremental)
	g.Nodes, g.Adversaries, g.RewireEvery, g.Seeds = []int{2, 6}, []string{"path", "random", "star"}, []int{0}, 1
	_, rows := sweepInto(t.Context(), t.TempDir(), g, unwatched)
	for _, r := range rows {
		cfg := headcount.Config{Nodes: r.Nodes, Adversary: r.Adversary, RewireEvery: new(0), Seed: r.Seed}
		for tau, want := range map[int64]headcount.Outcome{r.needed: headcount.Counted, r.needed - 1: headcount.Missed} {
			cfg.Tau = fmt.Sprint(tau)
			if got := must(headcount.Run(t.Context(), cfg)); got.Outcome != want {
				t.Errorf("%s of %d needed %d rounds, yet τ = %d ends as %s", r.Adversary, r.Nodes, r.needed, tau, got.Outcome)
			}
		}
	}
	g.Taus = []string{"10*k^2"}
	if _, rows = sweepInto(t.Context(), t.TempDir(), g, unwatched); slices.ContainsFunc(rows, func(r row) bool { return r.spent != int64(10*r.Nodes*r.Nodes) }) {
		t.Errorf("τ spent is not 10n²: %+v", rows)
	}
}

func TestCellsThatCannotFinishAreMarked(t *testing.T) {
	for cause, change := range map[string]func(*Grid){
		"above the limit":    func(g *Grid) { g.Taus, g.Nodes = []string{"paper"}, []int{2, 400} },
		"memory-limit is":    func(g *Grid) { g.Protocols, g.Nodes = []string{headcount.History}, []int{2, 100_000} },
		"above --max-rounds": func(g *Grid) { g.Config.MaxRounds = 200 },
		"above any":          func(g *Grid) { g.Protocols, g.Nodes, g.Config.MaxRounds = []string{"conscious"}, []int{2, 4000}, 1000 },
		"leader in a star":   func(g *Grid) { g.Adversaries, g.Deltas = []string{"star"}, []int{2} },
	} {
		g := small(headcount.Incremental)
		change(&g)
		summary, rows := sweepInto(t.Context(), t.TempDir(), g, unwatched)
		want := map[headcount.Outcome]int{headcount.Counted: 2, Skipped: 2}
		if !reflect.DeepEqual(summary.Outcomes, want) || summary.Outcome != Completed || !strings.Contains(rows[0].note, cause) {
			t.Errorf("%s: outcomes %v, first row %+v", cause, summary.Outcomes, rows[0])
		}
	}
}

// The rounds of degree-bound are exponential in the depth of the tree that is drawn.
func TestEachSeedIsSkippedByItsOwnForecast(t *testing.T) {
	g := small("degree-bound")
	g.Nodes, g.RewireEvery, g.Seeds = []int{3, 6}, []int{0}, 12
	_, whole := sweepInto(t.Context(), t.TempDir(), g, unwatched)
	g.Config.MaxRounds = 100
	short := len(slices.DeleteFunc(whole, func(r row) bool { return r.rounds > 100 }))
	s, _ := sweepInto(t.Context(), t.TempDir(), g, unwatched)
	if want := (map[headcount.Outcome]int{headcount.Bounded: short, Skipped: 24 - short}); !reflect.DeepEqual(s.Outcomes, want) || short == 12 {
		t.Errorf("outcomes %v, want %v", s.Outcomes, want)
	}
	if m, _ := roundsMark(s.Series[0].Points[1]); !m.Forecast || s.Series[0].RoundsFit.Sizes != 0 {
		t.Errorf("the quickest seeds stand for their cell: %+v", s.Series[0])
	}
}

func TestAnInterruptedSweepResumes(t *testing.T) {
	g, dir := small(headcount.Incremental, headcount.History), t.TempDir()
	g.Seeds = 6
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	first, before := sweepInto(ctx, dir, g, func(p Progress) {
		if p.Done >= 5 {
			interrupt()
		}
	})
	second, after := sweepInto(t.Context(), dir, g, unwatched)
	if first.Outcome != headcount.Interrupted || second.Resumed != len(before) || !sameRows(after[:len(before)], before) {
		t.Errorf("%s with %d rows, of which %d were resumed from", first.Outcome, len(before), second.Resumed)
	}
	if whole, _ := sweepInto(t.Context(), t.TempDir(), g, unwatched); !reflect.DeepEqual(second.Series, whole.Series) {
		t.Errorf("resumed: %+v\nin one go: %+v", second.Series, whole.Series)
	}
}

func TestAChangedGridAddsToTheFolder(t *testing.T) {
	g, dir := small(headcount.Adaptive), t.TempDir()
	_, before := sweepInto(t.Context(), dir, g, unwatched)
	g.Nodes, g.Seeds, g.Deltas = []int{5, 6}, 3, []int{4} // the default, spelled out
	summary, after := sweepInto(t.Context(), dir, g, unwatched)
	if summary.Runs != 6 || summary.Resumed != 2 || len(after) != 8 || !sameRows(after[:4], before) || len(summary.Series[0].Points) != 2 {
		t.Errorf("%d rows, summary %+v", len(after), summary)
	}
}

func TestARaisedLimitRunsWhatItHeldBack(t *testing.T) {
	g, dir := small(headcount.Incremental, headcount.Adaptive), t.TempDir()
	g.Config.MaxRounds = 60
	for _, resumed := range []int{0, 8} {
		s, _ := sweepInto(t.Context(), dir, g, unwatched)
		if s.Outcome != headcount.RoundLimit || s.Outcomes[Skipped] != 4 || s.Resumed != resumed {
			t.Fatalf("summary %+v", s)
		}
	}
	g.Config.MaxRounds = 0
	if s, rows := sweepInto(t.Context(), dir, g, unwatched); s.Outcomes[headcount.Counted] != 8 || s.Resumed != 2 || len(rows) != 8 {
		t.Errorf("%d rows, summary %+v", len(rows), s)
	}
}

// runWith runs a grid with stand-ins for the emulator and for the machine's memory.
func runWith(folder *Folder, g Grid, jobs int, room int64, count func(*headcount.Plan) (headcount.Result, error)) error {
	standIn := func(p *headcount.Plan, _ context.Context) (headcount.Result, error) { return count(p) }
	available := func() memory.Room { return memory.Room{Bytes: room, Source: "the test"} }
	_, err := must(g.Plan(context.Background())).Run(context.Background(), folder, local{jobs, standIn, available}, unwatched)
	return err
}

const unknownRoom = 0

func TestRunsShareTheMemoryAndTheJobs(t *testing.T) {
	g := small(headcount.History)
	g.Nodes, g.Seeds = []int{700}, 6
	each := must(g.Plan(t.Context())).cells[0].outlooks[0].memory()
	roomFor := func(runs int64) int64 { return memory.Base + runs*each }
	for _, c := range []struct {
		limit, machine int64
		want           int
	}{
		{roomFor(2) - 1, unknownRoom, 1},
		{roomFor(3) - 1, roomFor(9), 2},
		{roomFor(9), roomFor(3), 3},
		{roomFor(9), each, 1},
		{roomFor(9), roomFor(9), 4},
	} {
		synctest.Test(t, func(t *testing.T) {
			folder := must(Open(t.TempDir(), false))
			var mu sync.Mutex
			var running, most int
			g.Config.MemoryLimit = c.limit
			must(0, runWith(folder, g, 4, c.machine, func(*headcount.Plan) (headcount.Result, error) {
				for _, change := range []int{1, -1} {
					mu.Lock()
					running += change
					most = max(most, running)
					mu.Unlock()
					time.Sleep(time.Second)
				}
				return headcount.Result{}, nil
			}))
			if must(0, folder.Close()); most != c.want {
				t.Errorf("%+v, runs of %d bytes and 4 jobs: %d ran at once", c, each, most)
			}
		})
	}
}

func TestARunThatDidNotFitIsTriedOnALargerMachine(t *testing.T) {
	g, dir := small(headcount.History), t.TempDir()
	folder := must(Open(dir, false))
	room := must(g.Plan(t.Context())).cells[0].outlooks[0].memory()
	must(0, runWith(folder, g, 1, room, func(p *headcount.Plan) (headcount.Result, error) { return p.Run(t.Context()) }))
	if last := must(readAll(resultsIn(dir))).rows[3]; last.outcome != Skipped || !strings.Contains(last.note, "the test has room for") {
		t.Errorf("row %+v", last)
	}
	must(0, folder.Close())
	if s, rows := sweepInto(t.Context(), dir, g, unwatched); s.Resumed != 2 || s.Outcomes[headcount.Counted] != 4 || len(rows) != 4 {
		t.Errorf("%d rows, summary %+v", len(rows), s)
	}
}

func TestAFailedRunIsNotedAsTextAndTriedAgain(t *testing.T) {
	g, dir := small(headcount.History), t.TempDir()
	folder := must(Open(dir, false))
	err := runWith(folder, g, 1, unknownRoom, func(*headcount.Plan) (headcount.Result, error) {
		return headcount.Result{}, errors.New("=1+1,\n\"stalled\"\x00\xff" + strings.Repeat(" at length", maxLineBytes))
	})
	must(0, cmp.Or(err, folder.Close()))
	if rows := must(readAll(must(os.ReadFile(filepath.Join(dir, resultsFile))))).rows; len(rows) != 4 || !strings.HasPrefix(rows[0].note, "'=1+1, \"stalled\" \ufffd at") {
		t.Errorf("rows %+v", rows)
	}
	if s, rows := sweepInto(t.Context(), dir, g, unwatched); s.Outcome != Completed || len(rows) != 4 {
		t.Errorf("%d rows, summary %+v", len(rows), s)
	}
}

func TestARunThatIsRefusedLateIsSkipped(t *testing.T) {
	g, dir := small(headcount.History), t.TempDir()
	folder := must(Open(dir, false))
	err := runWith(folder, g, 1, unknownRoom, func(*headcount.Plan) (headcount.Result, error) {
		return headcount.Result{}, settings.Refuse("protocol", "would take too long")
	})
	must(0, cmp.Or(err, folder.Close()))
	rows := must(readAll(must(os.ReadFile(filepath.Join(dir, resultsFile))))).rows
	if len(rows) != 4 || rows[0].outcome != Skipped || rows[0].note != "protocol would take too long" {
		t.Errorf("rows %+v", rows)
	}
}

func TestASweepStopsWhenItCannotWrite(t *testing.T) {
	g, folder, runs := small(headcount.History), must(Open(t.TempDir(), false)), 0
	g.Seeds = 50
	err := runWith(folder, g, 1, unknownRoom, func(*headcount.Plan) (headcount.Result, error) {
		runs++
		_ = folder.results.Close()
		return headcount.Result{}, nil
	})
	if _ = folder.Close(); !errors.Is(err, os.ErrClosed) || runs > 2 {
		t.Errorf("error %v after %d runs", err, runs)
	}
}
