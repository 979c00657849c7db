package sweep

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/chart"
)

func TestEveryPlotShowsEveryFailure(t *testing.T) {
	g := small(headcount.Incremental)
	g.Nodes, g.RewireEvery, g.Seeds, g.Taus = []int{2, 3, 4, 5, 6}, []int{0}, 6, []string{"3*k^2", "1", "spectral"}
	s, rows := sweepInto(t.Context(), t.TempDir(), g, unwatched)
	for i, series := range s.Series[:2] {
		missed := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.Tau != series.Tau || r.outcome != headcount.Missed })
		var want []chart.Failure
		for _, n := range g.Nodes {
			if runs := len(slices.DeleteFunc(slices.Clone(missed), func(r row) bool { return r.Nodes != n })); runs > 0 {
				want = append(want, chart.Failure{X: float64(n), Runs: runs})
			}
		}
		remark := fmt.Sprintf("%d of 30 missed", len(missed))
		for _, figure := range []chart.Figure{s.roundsFigure(), s.collectionFigure()} {
			if c := figure.Panels[0].Curves[i]; !slices.Equal(c.Failures, want) || c.Remark != remark {
				t.Errorf("%s: curve %+v, want the failures %v", figure.YLabel, c, want)
			}
		}
		if c := s.bitsFigure().Panels[0].Curves[i]; len(c.Failures) == 0 || !strings.HasPrefix(c.Remark, remark) {
			t.Errorf("against bits: curve %+v", c)
		}
		if least := int(want[0].X); series.RoundsFit.UpTo >= least || series.Failure.Nodes != least {
			t.Errorf("the first failure is at n = %d, but the fit is %+v and the example %+v", least, series.RoundsFit, series.Failure)
		}
		if command := fmt.Sprintf("--seed %d", series.Failure.Seed); !strings.Contains(series.Failure.Command, command) {
			t.Errorf("no %s in %+v", command, series.Failure)
		}
	}
	if sound := s.Series[2]; sound.Failure != nil || sound.RoundsFit.Sizes != 5 || s.Slowest.Rounds != int64(sound.Largest().Rounds.Max) {
		t.Errorf("series %+v, slowest %+v", sound, s.Slowest)
	}
}

func TestFailedSizesAreRangesOfTheGrid(t *testing.T) {
	for pattern, want := range map[string]string{
		".x.": "n = 2", "xxx.x": "n = 1 to 3, 5", "x.x.x.x.xx": "n = 1, 3, 5, …, 9 to 10",
	} {
		var s Series
		for i, sign := range pattern {
			s.Points = append(s.Points, Point{Nodes: i + 1, Failures: map[rune]Failures{'x': {headcount.Wrong: 1}}[sign]})
		}
		if got := s.FailedSizes(); got != want {
			t.Errorf("%s is %q, want %q", pattern, got, want)
		}
	}
}

func TestOnlyAUsersProtocolThatPassesIsSentToVerify(t *testing.T) {
	g := small(headcount.Adaptive, usersProtocol, countdown)
	g.Nodes, g.Params = []int{3}, []ParamList{{"answer", "3,4"}}
	s, _ := sweepInto(t.Context(), t.TempDir(), g, unwatched)
	want := []string{"", "headcount verify --protocol " + usersProtocol, "headcount verify --protocol " + countdown + " --param answer=3", ""}
	if !slices.EqualFunc(s.Series, want, func(s Series, command string) bool { return s.Verify == command }) {
		t.Errorf("series %+v", s.Series)
	}
}

func TestAStoppedSweepHasEveryCell(t *testing.T) {
	g, folder := small(headcount.History, headcount.Adaptive), must(Open(t.TempDir(), false))
	g.Seeds = 50
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	s := must(must(g.Plan(ctx)).Run(ctx, folder, Local(1), func(p Progress) {
		if p.Done == 5 {
			interrupt()
		}
	}))
	must(0, folder.Close())
	figure := s.roundsFigure()
	if got := fmt.Sprint(outline(figure), figure.Caption); !strings.Contains(got, `"history 2+0" "adaptive 2+0"`) || !strings.Contains(got, "1 to 2 seeds") {
		t.Errorf("after 5 of %d runs the plot has %s", s.Runs, got)
	}
}
