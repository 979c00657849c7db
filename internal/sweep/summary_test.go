package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/chart"
)

func TestSpreadInterpolatesBetweenRanks(t *testing.T) {
	if got, want := spreadOf([]float64{40, 10, 20, 100}), (Spread{10, 17.5, 30, 55, 100}); got != want {
		t.Errorf("%v, want %v", got, want)
	}
}

func TestFitFindsAPowerLaw(t *testing.T) {
	at := func(n int, median float64) Point { return Point{Nodes: n, Rounds: Spread{Median: median}} }
	points := []Point{at(1, 1), at(4, 3*32), at(9, 3*243), at(16, 3*1024), at(20, 0), at(25, 7)}
	points[5].Failures = Failures{headcount.RoundLimit: 1}
	points = append(points, at(30, 9))
	if fit := fitOf(points, rounds); math.Abs(fit.Exponent-2.5)+math.Abs(fit.Factor-3)+math.Abs(fit.R2-1) > 1e-9 || fit.Sizes != 3 {
		t.Errorf("%+v for 3n^2.5", fit)
	}
	if fit := fitOf(points[:2], rounds); fit != (Fit{}) {
		t.Errorf("%+v for one size", fit)
	}
	if fit := fitOf([]Point{at(4, 100), at(5, 100)}, rounds); fit.Exponent != 0 || math.IsNaN(fit.R2) || fit.Sizes != 2 {
		t.Errorf("%+v for a constant", fit)
	}
}

func outline(f chart.Figure) (panels []string) {
	for _, p := range f.Panels {
		var entries []string
		for _, c := range p.Curves {
			forecast := slices.DeleteFunc(slices.Clone(c.Marks), func(m chart.Mark) bool { return !m.Forecast })
			entries = append(entries, fmt.Sprintf("%s %d+%d", c.Name, len(c.Marks)-len(forecast), len(forecast)))
		}
		for _, g := range p.Guides {
			entries = append(entries, strings.TrimSpace(g.Name+" "+g.Remark))
		}
		panels = append(panels, fmt.Sprintf("%s: %q", p.Title, entries))
	}
	return panels
}

func TestPanelsHoldWhatShouldBeCompared(t *testing.T) {
	check := func(got chart.Figure, want ...string) {
		t.Helper()
		if !slices.Equal(outline(got), want) {
			t.Errorf("panels %v\nwant   %v", outline(got), want)
		}
	}
	s, _ := sweepInto(t.Context(), folderWith(t, resultsFile, fixture("results-v1")), fixtureGrid(), unwatched)
	check(s.roundsFigure(), `tree, Δ = 4, rewired every round: ["incremental 2+0" "incremental, τ = paper 1+1" "incremental, τ = 1*k^0 0+0" `+
		`"adaptive 2+0" "history 2+0" "the paper's bound, Δ = 4 1.3×10^{8} at n = 7"]`)
	// Format 1 did not store the size of history's messages.
	check(s.bitsFigure(), `tree, Δ = 4, rewired every round: ["incremental 1+0" "incremental, τ = paper 0+1" "incremental, τ = 1*k^0 0+0" "adaptive 1+0"]`)
	if caption := fmt.Sprint(s.bitsFigure().Caption); !strings.Contains(caption, "figure: history.") {
		t.Errorf("caption %s", caption)
	}

	g := small(headcount.Incremental)
	g.Adversaries, g.RewireEvery = []string{"path", "star", usersAdversary}, []int{0, 9}
	s, _ = sweepInto(t.Context(), t.TempDir(), g, unwatched)
	check(s.collectionFigure(),
		`incremental, path, Δ = 2: ["static 2+0" "rewired every 9 rounds 2+0" "τ spent (spectral, Δ = 2)"]`,
		`incremental, star, Δ = n − 1: ["static 2+0" "rewired every 9 rounds 2+0" "τ spent (spectral, Δ = n − 1)"]`,
		`incremental, loose-ring, Δ = 3 to 5: ["static 2+0" "rewired every 9 rounds 2+0" "τ spent (spectral, Δ = 3 to 5)"]`)
}

func TestARunThatWasStoppedIsDrawnAtItsForecast(t *testing.T) {
	p := Point{Nodes: 4, Forecast: headcount.Forecast{Rounds: headcount.Quantity{Value: 1000, Log10: 3}}}
	for stoppedAt, want := range map[int64]bool{0: false, 999: true, 1000: false} {
		p.stoppedAt = stoppedAt
		if m, drawn := roundsMark(p); drawn != want || drawn && (!m.Forecast || m.LogY != 3) {
			t.Errorf("stopped at %d: mark %+v, drawn %t", stoppedAt, m, drawn)
		}
	}
}
