package sweep

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/protocol"
)

// countdown is a script with the parameters answer and wait. It is right if answer is n.
const countdown = "testdata/countdown.star"

// tunedAdversary is a path if its parameter open is true, and otherwise a ring.
const tunedAdversary = "tuned-ring"

func init() {
	must(0, adversary.Register(adversary.Definition{
		Name: tunedAdversary, Params: []protocol.Param{{Name: "open", Default: false}},
		NewWith: func(p protocol.Params) adversary.Adversary {
			return must(adversary.New(map[bool]string{true: "path", false: "ring"}[p.Bool("open")]))
		},
	}))
}

func TestAParameterMultipliesTheCellsThatDeclareIt(t *testing.T) {
	g, dir := small(countdown, "ids"), t.TempDir()
	g.Nodes, g.Seeds, g.Adversaries = []int{3}, 1, []string{"tree", tunedAdversary}
	g.Params = []ParamList{{"wait", "1..3"}, {"open", "true,false"}}
	s, rows := sweepInto(t.Context(), dir, g, unwatched)
	if len(rows) != (3+1)*(1+2) || s.Outcome != Completed {
		t.Fatalf("%d rows, outcomes %v", len(rows), s.Outcomes)
	}
	for _, r := range rows {
		cfg := headcount.Config{Nodes: 3, Protocol: r.Protocol, Adversary: r.Adversary, Params: r.Params, Seed: r.Seed}
		if r.Script != "" {
			cfg.Script = must(headcount.ReadScript(r.Script))
		}
		if want := must(headcount.Run(t.Context(), cfg)); r.digest != want.Digest || fmt.Sprint(r.Params) != fmt.Sprint(want.Params) {
			t.Errorf("row %+v, run %+v", r, want)
		}
	}

	// Another grid keeps those columns, and a default is the same run when it is spelled out.
	sweepInto(t.Context(), dir, small(headcount.History), unwatched)
	g.Params = []ParamList{{"answer", "3"}}
	if s, _ = sweepInto(t.Context(), dir, g, unwatched); s.Resumed != 4 || !strings.Contains(string(resultsIn(dir)), ",param_answer,param_open,param_wait,") {
		t.Errorf("%d runs were resumed from:\n%s", s.Resumed, resultsIn(dir))
	}
}

func TestWithOneSizeAParameterIsTheAxis(t *testing.T) {
	g := small(countdown, "ids")
	g.Nodes, g.Params = []int{3}, []ParamList{{"wait", "4,1,2"}, {"answer", "3,4"}}
	s, _ := sweepInto(t.Context(), t.TempDir(), g, unwatched)
	figure := s.roundsFigure()
	var curves []string
	for _, c := range figure.Panels[0].Curves {
		text := fmt.Sprint(c.Name, c.Failures, c.Remark)
		for _, m := range c.Marks {
			text += fmt.Sprintf(" %g:%.0f", m.X, math.Pow(10, m.LogY))
		}
		curves = append(curves, text)
	}
	want := []string{countdown + ", answer = 3[] 1:1 2:2 4:4", countdown + ", answer = 4[{1 2} {2 2} {4 2}]6 of 6 wrong", "ids[] 1:3 2:3 4:3"}
	if figure.XLabel != "wait" || !slices.Equal(curves, want) {
		t.Errorf("against %s: %q", figure.XLabel, curves)
	}
}

func TestAChangedScriptIsRunAgain(t *testing.T) {
	dir := t.TempDir()
	path, source := filepath.Join(t.TempDir(), "Mine.star"), must(os.ReadFile(countdown))
	for i, c := range []struct {
		remark         string
		resumed, notes int
	}{{"", 0, 0}, {"", 4, 0}, {"# edited\n", 0, 1}, {"# edited\n", 4, 0}} {
		must(0, os.WriteFile(path, append(source, c.remark...), 0o666))
		folder := must(Open(dir, false))
		notes := must(small(path).Plan(t.Context())).ChangedScripts(folder)
		must(0, folder.Close())
		if s, _ := sweepInto(t.Context(), dir, small(path), unwatched); s.Resumed != c.resumed || len(notes) != c.notes {
			t.Errorf("sweep %d resumed from %d runs, with the notes %q", i, s.Resumed, notes)
		}
	}
}

func TestAWorkerNeedsNoCopyOfAScript(t *testing.T) {
	path := filepath.Join(t.TempDir(), "gone.star")
	must(0, os.WriteFile(path, must(os.ReadFile(countdown)), 0o666))
	plan := must(on(small(path), workerA).Plan(t.Context()))
	must(0, os.Remove(path))
	machines, folder := must(plan.Connect(t.Context(), nil)), must(Open(t.TempDir(), false))
	defer machines.Close()
	s := must(plan.Run(t.Context(), folder, machines, unwatched))
	if must(0, folder.Close()); s.Outcomes[headcount.Counted] != 2 || s.Outcomes[headcount.Wrong] != 2 {
		t.Errorf("outcomes %v", s.Outcomes)
	}
}

func TestEveryRowIsTheRunInItsModel(t *testing.T) {
	g, dir := small(headcount.HistoryOptimal, "history-floor"), t.TempDir()
	g.Seeds, g.Leaders, g.ConnectedEvery = 1, []int{0, 1, 4}, []int{1, 3}
	g.Config.Inputs, g.Config.Model.Directed = "red=1,blue=rest", true
	s, rows := sweepInto(t.Context(), dir, g, unwatched)
	for _, r := range rows {
		want, err := headcount.Run(t.Context(), headcount.Config{
			Nodes: r.Nodes, Protocol: r.Protocol, Adversary: r.Adversary, Seed: r.Seed, Inputs: r.Inputs,
			Model: protocol.Model{Leaders: &r.Leaders, ConnectedEvery: r.ConnectedEvery, Directed: r.Directed},
		})
		if (err != nil) != (r.outcome == Skipped) || r.digest != want.Digest || r.knownRound != want.KnownRound || !r.Directed {
			t.Errorf("row %+v, run %+v, error %v", r, want, err)
		}
	}
	// Three nodes cannot have four leaders, and history-optimal needs one.
	if len(rows) != 24 || s.Outcomes[Skipped] != 4+4 || s.Outcome != Completed {
		t.Errorf("outcomes %v", s.Outcomes)
	}
	g.Config.Inputs = "red=2,blue=rest"
	if s, _ := sweepInto(t.Context(), dir, g, unwatched); s.Resumed != 0 {
		t.Errorf("%d runs with other inputs were resumed from", s.Resumed)
	}
}

func TestAllLeavesOutWhatCannotRun(t *testing.T) {
	g := small(All, headcount.Adaptive)
	g.Leaders = []int{2}
	plan := must(g.Plan(t.Context()))
	for _, c := range plan.choices {
		if !c.traits.Works.Has(protocol.SeveralLeaders) && c.Protocol != headcount.Adaptive {
			t.Errorf("%s is kept", c.Protocol)
		}
	}
	// The protocol that was named stays, and is skipped.
	if s := plan.Forecast(); s.Outcomes[Skipped] != 4 || len(plan.Notes) != 1 || len(s.Series) < 3 {
		t.Errorf("outcomes %v, notes %q", s.Outcomes, plan.Notes)
	}
	g.Protocols = []string{headcount.Adaptive}
	if _, err := g.Plan(t.Context()); !strings.Contains(fmt.Sprint(err), "does not work with several leaders") {
		t.Errorf("error %v", err)
	}

	g = small("ids")
	g.Adversaries = []string{All}
	if s, _ := sweepInto(t.Context(), t.TempDir(), g, unwatched); len(s.Series) != len(adversary.Names()) || s.Outcome != Completed {
		t.Errorf("summary %+v", s)
	}
}

func TestEachListedSeedBeginsARow(t *testing.T) {
	if got := must(Grid{FirstSeeds: []uint64{9, 1, 2}, Seeds: 2}.seeds()); !slices.Equal(got, []uint64{1, 2, 3, 9, 10}) {
		t.Errorf("seeds %v", got)
	}
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// The largest grid has to fit in a small container, both before its first run and
// when it is resumed.
func TestARunOfTheGridTakesLittleMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("writes many rows")
	}
	const runs, bytesEach = 20_000, 150
	g, dir := small("ids"), t.TempDir()
	g.Seeds = runs / 2
	for _, resumed := range []int{0, runs} {
		var held int64
		before, folder := liveBytes(), must(Open(dir, false))
		count := func(p *headcount.Plan, _ context.Context) (headcount.Result, error) {
			return headcount.Result{Outcome: headcount.Counted, Count: p.Nodes, Rounds: 1, Digest: "0123456789abcdef"}, nil
		}
		s := must(must(g.Plan(t.Context())).Run(t.Context(), folder, local{1, count, availableMemory}, func(p Progress) {
			if p.Done == resumed || p.Done == runs {
				held = max(held, liveBytes()-before)
			}
		}))
		must(0, folder.Close())
		// While it resumes, a sweep also has the text of results.csv.
		if most := int64(runs*bytesEach + resumed*len(resultsIn(dir))/runs); held > most || s.Resumed != resumed {
			t.Errorf("%d bytes are held, and %d are allowed; %d runs were resumed from", held, most, s.Resumed)
		}
	}
}
