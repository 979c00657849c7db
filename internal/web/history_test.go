package web

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/protocol"
)

// observed carries out a run, and hands over a snapshot of each round that is
// wanted, as a viewer at some speed would get. It returns that of the last round.
func observed(t *testing.T, cfg headcount.Config, wanted func(round int64) bool,
	see func(*headcount.Round, *snapshot)) (last *snapshot) {
	t.Helper()
	plan, err := cfg.Plan()
	if err != nil {
		t.Fatal(err)
	}
	c := newHistory(plan)
	observe := func(r *headcount.Round) error {
		if c.observe(r); r.Last || wanted(r.Rounds) {
			last = c.snapshot(r)
			see(r, last)
		}
		return nil
	}
	cfg.Observers = []headcount.Observer{{Start: observe, Round: observe}}
	result, err := headcount.Run(t.Context(), cfg)
	if err != nil && result.Outcome != headcount.Missed {
		t.Fatal(err)
	}
	if last == nil || last.Round != result.Rounds {
		t.Fatalf("%s: the last round, %d, is not shown: %s", cfg.Protocol, result.Rounds, result.Explanation)
	}
	return last
}

func everyRound(int64) bool { return true }

// skipped returns what a viewer has who saw no round but the last.
func skipped(t *testing.T, cfg headcount.Config) *snapshot {
	t.Helper()
	return observed(t, cfg, func(int64) bool { return false }, func(*headcount.Round, *snapshot) {})
}

func TestChartOfClassesIsTrueWhenRoundsAreSkipped(t *testing.T) {
	cfg := headcount.Config{Nodes: 20, Protocol: headcount.History, Adversary: "tree", RewireEvery: new(0), Seed: 1}
	var want []number
	observed(t, cfg, everyRound, func(r *headcount.Round, _ *snapshot) {
		classes := map[uint64]bool{}
		for node := range cfg.Nodes {
			classes[r.State(node).Class] = true
		}
		want = append(want, number(len(classes)))
	})
	points := skipped(t, cfg).Points
	for round, classes := range want[:2*cfg.Nodes] {
		if got := points[round]; got[0] != number(round) || got[1] != classes {
			t.Errorf("the point %v stands for round %d, which had %v classes", got, round, classes)
		}
	}
}

func TestEveryProtocolShowsTheSameAtAnySpeed(t *testing.T) {
	for _, name := range headcount.Protocols() {
		cfg := headcount.Config{Nodes: 5, Protocol: name, Seed: 1, MaxRounds: 300, Scheduler: headcount.Pool}
		seen := observed(t, cfg, everyRound, func(r *headcount.Round, s *snapshot) {
			if s.Headline == "" || s.Story == "" || strings.Contains(s.Headline+s.Story, "%!") {
				t.Fatalf("%s, round %d: the page says %q and %q", name, r.Rounds, s.Headline, s.Story)
			}
		})
		if got, want := encoded(t, skipped(t, cfg)), encoded(t, seen); got != want {
			t.Errorf("%s: after skipping the page has\n%s\nand after every round\n%s", name, got, want)
		}
	}
}

func encoded(t *testing.T, s *snapshot) string {
	t.Helper()
	data, err := json.Marshal([]any{s, s.tree})
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// In round 109 of the first run, the leader has more energy than 3 nodes could give.
func TestNarrationNeverLeavesAFailedEstimateOpen(t *testing.T) {
	for _, name := range []string{headcount.Incremental, headcount.Adaptive} {
		failed, overfull := map[int]bool{}, 0
		observed(t, headcount.Config{Nodes: 8, Protocol: name, Seed: 1, Scheduler: headcount.Pool}, everyRound,
			func(r *headcount.Round, s *snapshot) {
				if v := r.Verdict; v != nil && v.Accepted && failed[v.Estimate] {
					t.Errorf("%s: the page said that %d had failed, and it is accepted", name, v.Estimate)
				}
				k := r.Leader.Estimate
				says := s.Headline == fmt.Sprint(k, " has already failed")
				failed[k] = failed[k] || says
				if r.Leader.Phase != protocol.Notification && protocol.Whole(k-1).Less(r.Leader.Energy) {
					if overfull++; !says {
						t.Errorf("%s, round %d: the leader has %v, too much for %d, and the page says %q", name, r.Rounds, s.Leader.Energy, k, s.Headline)
					}
				}
			})
		if overfull == 0 {
			t.Errorf("%s: no estimate failed on energy", name)
		}
	}
}

func TestWavesHaveTheNodesThatTheLeaderCounts(t *testing.T) {
	for _, adversary := range []string{"random", "mobile", "tree"} {
		var waves []string // the furthest stage of each round
		cfg := headcount.Config{Nodes: 200, Protocol: headcount.HistoryEarly, Adversary: adversary, Seed: 1, Scheduler: headcount.Pool}
		observed(t, cfg, everyRound, func(r *headcount.Round, s *snapshot) {
			shown := cfg.Nodes - strings.Count(s.Stages, string(unaware))
			if s.Shows != protocol.CountField || len(s.Stages) != cfg.Nodes || shown != r.Leader.Proved || strings.Count(s.Stages, string(halted)) != r.Halted {
				t.Fatalf("%s, round %d: %d are proved and %d have halted, but the page shows %s %s", adversary, r.Rounds, r.Leader.Proved, r.Halted, s.Shows, s.Stages)
			}
			waves = append(waves, string(slices.Max([]stage(s.Stages))))
		})
		if got := strings.Join(slices.Compact(waves), ""); got != string([]stage{proved, informed, halted}) {
			t.Errorf("%s: the waves came in the order %s", adversary, got)
		}
	}
}

func TestCurvesKeepThePeakAtTheStartOfAPhase(t *testing.T) {
	cfg := headcount.Config{Nodes: 12, Protocol: "committee", Seed: 1, Scheduler: headcount.Pool}
	peaks := map[number]number{}
	observed(t, cfg, everyRound, func(r *headcount.Round, s *snapshot) {
		if now := s.Points[len(s.Points)-1]; r.Leader.Phase == protocol.Verification && r.Leader.Elapsed == 0 && !sampled(r.Rounds) {
			peaks[now[0]] = now[1]
		}
	})
	if len(peaks) == 0 {
		t.Fatal("every verification began in a round that is sampled anyway")
	}
	for _, p := range skipped(t, cfg).Points {
		if peak, ok := peaks[p[0]]; ok && peak == p[1] {
			delete(peaks, p[0])
		}
	}
	if len(peaks) > 0 {
		t.Errorf("the chart lacks %v", peaks)
	}
}

func TestOnlyEstimatesThatAreTriedGetAColumn(t *testing.T) {
	s := skipped(t, headcount.Config{Nodes: 5, Protocol: "conscious", Seed: 1, MaxRounds: 100, Scheduler: headcount.Pool})
	if len(s.Trials) != 1 || s.Trials[0].High != number(s.Estimate-1) || s.Trials[0].Curve[0] != [2]float32{} {
		t.Errorf("the leader has grown its bound to %d and begun to collect, and the chart has %+v", s.Estimate, s.Trials)
	}
}

// The verdicts beside it count the nodes that can be told apart, which are far more.
func TestTheHeadlineOfAnEarlyCountSaysThatItsFigureIsExact(t *testing.T) {
	s := skipped(t,
		headcount.Config{Nodes: 100, Protocol: headcount.HistoryEarly, Adversary: "mobile", Seed: 1, MaxRounds: 5})
	if !strings.HasPrefix(s.Headline, "Counted exactly so far") || !strings.Contains(s.Story, "heard of many more") {
		t.Errorf("the page says %q and %q", s.Headline, s.Story)
	}
}
