package verify

import (
	"bytes"
	"context"
	"flag"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
	"github.com/headcount-adn/headcount/protocol"
)

var long = flag.Bool("long", false, "also break the scripts that take some seconds each")

func TestMain(m *testing.M) { testkit.Main(m) }

// scaled returns fewer cases for -short.
func scaled(cases int) int {
	if testing.Short() {
		return (cases + 7) / 8
	}
	return cases
}

func register[M protocol.Message](traits protocol.Traits, build func(protocol.Knowledge) protocol.Counter[M]) {
	if err := headcount.Register(protocol.Definition[M]{Traits: traits, New: build}); err != nil {
		panic(err)
	}
}

// named returns the settings of a registered protocol, or of a script in testdata.
func named(t *testing.T, name string) headcount.Config {
	t.Helper()
	if !strings.HasSuffix(name, ".star") {
		return headcount.Config{Protocol: name, Seed: 1}
	}
	script, err := headcount.ReadScript("testdata/" + name)
	if err != nil {
		script, err = headcount.ReadScript("../script/testdata/" + name)
	}
	if err != nil {
		t.Fatal(err)
	}
	return headcount.Config{Script: script, Seed: 1}
}

func instanceOf(t *testing.T, nodes int, c headcount.Config) *instance {
	t.Helper()
	all, err := Options{Config: c, Sizes: []int{nodes}}.instances()
	if err != nil {
		t.Fatal(err)
	}
	return all[0]
}

// verified limits the work and not the time, so that its result is the same everywhere.
func verified(t *testing.T, c headcount.Config, work int64, sizes ...int) *Report {
	t.Helper()
	r, err := Run(t.Context(), Options{Config: c, Sizes: sizes, Time: time.Hour, work: work})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func warned(r *Report, text string) bool {
	return slices.ContainsFunc(r.Warnings, func(warning string) bool { return strings.Contains(warning, text) })
}

func replayed(t *testing.T, recording []byte) headcount.ReplayResult {
	t.Helper()
	rec, err := headcount.OpenRecording(t.Context(), bytes.NewReader(recording))
	if err != nil {
		t.Fatal(err)
	}
	result, _ := headcount.Replay(t.Context(), rec, headcount.Config{})
	if !result.Replay.Matches {
		t.Errorf("the replay differs from the recording: %s", result.Explanation)
	}
	return result
}

func TestPlantedFaultsAreFound(t *testing.T) {
	for _, c := range []struct {
		script string
		sizes  []int
		fault  Fault
		nodes  int
		reason string
		slow   bool
	}{
		{"steady.star", []int{2, 3}, Endless, 3, "same state", false},
		{"drain-brief-halt.star", []int{3}, Wrong, 3, "only 2 of the 3", false},
		{"lonely.star", []int{6}, Error, 4, "lonely.star:14: node", false},
		{"clock.star", []int{3}, Unsettled, 2, "right after round 2", false},
		{"drawn-names.star", []int{2}, Wrong, 2, "output 1", false},
		{"few-names.star", []int{9}, Wrong, 8, "", false},
		{"crowded.star", []int{8}, Endless, 8, "for ever", false},
		{"agree.star", []int{6}, Wrong, 6, "count 5", false},
		{"patience.star", nil, Wrong, 7, "", true},
		{"agree.star", nil, Wrong, 6, "", true},
		{"trickle.star", nil, Wrong, 6, "", true},
		{"averaging.star", nil, Wrong, 7, "", true},
		{"restless.star", nil, Wrong, 10, "", true},
		{"drain-brief-check.star", nil, Wrong, 12, "", true},
	} {
		t.Run(c.script, func(t *testing.T) {
			if c.slow && !*long || c.nodes > 4 && testing.Short() {
				t.Skip("takes too long")
			}
			r := verified(t, named(t, c.script), 600_000_000, c.sizes...)
			x := r.Counterexample
			if r.Outcome != Broken || x.Fault != c.fault || x.Nodes > c.nodes || !strings.Contains(x.Reason, c.reason) {
				t.Fatalf("%s: %s; want %s on %d nodes", r.Outcome, r.Summary, c.fault, c.nodes)
			}
			want := map[Fault]headcount.Outcome{
				Wrong: headcount.Wrong, Endless: headcount.RoundLimit, Unsettled: headcount.Settled,
			}
			if x.Fault != Error && replayed(t, x.Recording).Outcome != want[x.Fault] {
				t.Errorf("the recording does not end as %s", want[x.Fault])
			}
		})
	}
}

func TestCounterexampleSaysWhy(t *testing.T) {
	c := named(t, "patience.star")
	c.Params = map[string]any{"patience": 2}
	x := verified(t, c, 50_000_000, 7).Counterexample
	if x == nil || x.Nodes != 5 || len(x.Network) != 2 || len(x.Network[1].Links) != 4 {
		t.Fatalf("%+v, want it shrunk to 5 nodes and two graphs, the second a tree", x)
	}
	if x.Round != 3 || !strings.Contains(x.Cause, "takes the count 4 in round 3, before any news of node") {
		t.Errorf("round %d: %s", x.Round, x.Cause)
	}
	if !strings.Contains(x.Transcript, "quiet 2, rounds 3, has the count 4") ||
		!strings.Contains(x.Transcript, "set([#0])") {
		t.Errorf("the transcript does not show the decision:\n%s", x.Transcript)
	}
}

func TestProofs(t *testing.T) {
	for _, c := range []struct {
		name, scope string
		slowest     int
	}{
		{"ids", "any degrees, and for only the identifiers that seed 1 gives", 3},
		{"flood.star", "identifiers", 2},
		{"committee", "identifiers", 35}, // by its Encoding
		{"history-optimal", "order of inboxes", 5},
	} {
		if testing.Short() && c.name != "flood.star" {
			continue
		}
		r := verified(t, named(t, c.name), 1_000_000, 1, 2, 3)
		if r.Outcome != Proved || !strings.Contains(r.Scope, c.scope) || r.Sizes[2].Slowest != c.slowest ||
			r.Warnings != nil {
			t.Errorf("%s: %+v", c.name, r)
		} else if rounds := replayed(t, r.Slowest.Recording).Rounds; rounds != int64(c.slowest) {
			t.Errorf("%s: the slowest recording has %d rounds, want %d", c.name, rounds, c.slowest)
		}
	}
}

func TestNoBuiltInProtocolIsBroken(t *testing.T) {
	for _, name := range catalog.Names() {
		if !catalog.IsBuiltIn(name) {
			continue
		}
		c := named(t, name)
		c.Delta = 3
		r := verified(t, c, int64(scaled(250_000)), 1, 2, 3, 5)
		if r.Outcome == Broken || warned(r, "order") || warned(r, "deterministic") || r.Networks() == 0 {
			t.Errorf("%s: %s %q", name, r.Summary, r.Warnings)
		}
	}
}

func TestHistoryIsUnbrokenInEachModel(t *testing.T) {
	const inputs = "red=1,blue=rest"
	all := protocol.Model{Leaders: new(2), Directed: true, ConnectedEvery: 3, Parallel: true}
	for _, c := range []headcount.Config{
		{Model: protocol.Model{Leaders: new(2)}},
		{Model: protocol.Model{Directed: true}},
		{Model: protocol.Model{ConnectedEvery: 2}},
		{Model: protocol.Model{Parallel: true}, Delta: 3},
		{Inputs: inputs},
		{Model: all, Delta: 3, Inputs: inputs},
		{Model: protocol.Model{Leaders: new(0)}, Inputs: inputs},
	} {
		if testing.Short() && c.Inputs == "" {
			continue
		}
		for _, c.Protocol = range []string{"history-floor", "history-optimal"} {
			if c.Model.LeaderCount() == 0 && c.Protocol == "history-optimal" {
				continue // nothing can halt without a leader
			}
			r := verified(t, c, 250_000, 3, 5)
			enumerated := r.Sizes[0].Through > 0 || c.Model.Directed && c.Model.Parallel
			if r.Outcome != Unbroken || !enumerated || r.Sizes[1].Networks == 0 || warned(r, "not recorded") {
				t.Errorf("%s, %+v: %+v", c.Protocol, c.Model, r)
			}
		}
	}
}

// A protocol for the paper's model fails in the wider ones, so those are really searched.
func TestWiderModelsBreakMore(t *testing.T) {
	models := map[string]protocol.Model{"names.star": {ConnectedEvery: 2}, "drain.star": {Directed: true}}
	for name, model := range models {
		c := named(t, name)
		c.Model, c.Delta = model, 2
		if r := verified(t, c, 50_000_000, 4); r.Outcome != Broken {
			t.Errorf("%s, %+v: %s", name, model, r.Summary)
		}
	}
}

func TestSlowestIsAtLeastEveryAdversary(t *testing.T) {
	if testing.Short() {
		t.Skip("needs every adversary's whole run")
	}
	const nodes = 9
	r := verified(t, named(t, "adaptive"), 1_000_000, nodes)
	if !r.Sizes[0].MetAdversaries {
		t.Fatal("the work is too little to run every adversary")
	}
	for _, name := range adversary.Names() {
		c := named(t, "adaptive")
		c.Adversary, c.Nodes = name, nodes
		run, err := headcount.Run(t.Context(), c)
		if err != nil || run.Rounds > int64(r.Slowest.Rounds) {
			t.Errorf("%s takes %d rounds (%v), and the slowest only %d", name, run.Rounds, err, r.Slowest.Rounds)
		}
	}
}

func TestCoresDoNotShow(t *testing.T) {
	var first *Report
	for _, cores := range []int{1, 5} {
		o := Options{Config: named(t, "adaptive"), Sizes: []int{3, 9}, Time: time.Hour, Cores: cores}
		o.work = int64(scaled(800_000))
		r, err := Run(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		r.Seconds = 0
		if first == nil {
			first = r
		} else if !reflect.DeepEqual(first, r) {
			t.Errorf("on one core %+v, on five %+v", first, r)
		}
	}
}

func TestOutlastingIsNotBroken(t *testing.T) {
	c := named(t, "adaptive")
	c.MaxRounds, c.Delta = 10, 2
	r := verified(t, c, 100_000, 4)
	if r.Outcome != Unbroken || r.Sizes[0].Outlasted != 10 || !warned(r, "limit of 10") || !r.Slowest.Unfinished {
		t.Errorf("%+v", r)
	}
}

func TestReadingDeltaIsWarnedOf(t *testing.T) {
	c := named(t, "from-delta.star")
	if r := verified(t, c, 1_000_000, 4); r.Outcome != Broken || !warned(r, "seems to read n from Δ") {
		t.Errorf("with several Δ: %+v", r)
	}
	c.Delta = 3
	if r := verified(t, c, 1_000_000, 4); r.Outcome != Proved || !warned(r, "Δ is n − 1") {
		t.Errorf("with Δ = n − 1: %+v", r)
	}
}

func TestInterruptionKeepsWhatIsKnown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	progress := func(r *Report) {
		if r.Sizes[0].Proved {
			cancel()
		}
	}
	r, err := Run(ctx, Options{Config: named(t, "ids"), Sizes: []int{2, 12}, Time: time.Hour, Progress: progress})
	if err != nil || !r.Interrupted || r.Outcome != Unbroken || !r.Sizes[0].Proved || r.Sizes[1].Proved {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestMemoryThatIsRefusedEndsTheProofs(t *testing.T) {
	c := named(t, "ids")
	c.Reserve = func(int64) bool { return false }
	if r := verified(t, c, 500_000, 5); r.Outcome != Unbroken || !warned(r, "memory ran short") || r.Networks() == 0 {
		t.Errorf("%+v", r)
	}
}
