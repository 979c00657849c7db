package script_test

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/recording"
	"github.com/headcount-adn/headcount/protocol"
)

func mustRun(t *testing.T, cfg headcount.Config, want headcount.Outcome) headcount.Result {
	t.Helper()
	result, err := headcount.Run(t.Context(), cfg)
	if err != nil || result.Outcome != want {
		t.Fatalf("%s ended as %q, want %s: %s %v", result.Protocol, result.Outcome, want, result.Explanation, err)
	}
	return result
}

func open(t *testing.T, file []byte) *headcount.Recording {
	t.Helper()
	rec, err := headcount.OpenRecording(t.Context(), bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return rec
}

// Even the wrong ones count a small random network.
func TestEveryScriptHasOneDigest(t *testing.T) {
	for _, name := range strings.Fields("agree drain drain-brief-check drain-brief-halt names patience steady trickle") {
		var file bytes.Buffer
		cfg := headcount.Config{Nodes: 5, Seed: 1, Script: testdata(t, name+".star")}
		plain := mustRun(t, cfg, headcount.Counted)
		cfg.Scheduler, cfg.CrashRate, cfg.Record = headcount.Pool, 0.1, &file
		crashed := mustRun(t, cfg, headcount.Counted)
		replayed, err := headcount.Replay(t.Context(), open(t, file.Bytes()), headcount.Config{})
		if crashed.Restarts == 0 || crashed.Digest != plain.Digest || !replayed.Replay.Matches || plain.MessageBits == 0 {
			t.Errorf("%s: %+v\nwith crashes %+v\nreplayed %+v: %v", name, plain, crashed, replayed, err)
		}
	}
}

func TestExamples(t *testing.T) {
	for _, s := range headcount.ExampleScripts() {
		traits, err := s.Traits()
		wrong := slices.Contains([]string{"patience.star", "steady.star", "trickle.star"}, s.Name())
		if err != nil || traits.Summary == "" || strings.HasPrefix(traits.Summary, "WRONG") != wrong {
			t.Errorf("%s has the summary %q: %v", s.Name(), traits.Summary, err)
		}
		mustRun(t, headcount.Config{Nodes: 4, Seed: 1, Scheduler: headcount.Pool, Script: s}, headcount.Counted)
	}
}

func TestThePapersScriptTakesTheRoundsOfIncremental(t *testing.T) {
	paper := example(t, "paper.star")
	for _, cfg := range []headcount.Config{
		{Nodes: 1}, {Nodes: 2}, {Nodes: 6}, {Nodes: 4, Adversary: "path", Delta: 2, Tau: "paper"},
		{Nodes: 4, Adversary: "star", C: 3}, {Nodes: 5, Adversary: "ring", C: 1.1},
		{Nodes: 5, Adversary: "path", Tau: "k"}, // too short, so both miss the count
	} {
		cfg.Protocol, cfg.Scheduler = headcount.Incremental, headcount.Pool
		want, _ := headcount.Run(t.Context(), cfg)
		cfg.Protocol, cfg.Script = "", paper
		if got := mustRun(t, cfg, want.Outcome); got.Rounds != want.Rounds {
			t.Errorf("%+v: %d rounds, want %d", got.Settings, got.Rounds, want.Rounds)
		}
	}
	// With τ = 100, k = 2 has phases of 100, 4 and 2 rounds.
	params := map[string]any{"collection": 50, "verification": 200, "notification": 0}
	cfg := headcount.Config{Nodes: 2, Tau: "100", Script: paper, Params: params}
	if got := mustRun(t, cfg, headcount.Counted); got.Rounds != 50+8+1 {
		t.Errorf("with other phases it takes %d rounds", got.Rounds)
	}
}

func TestPrintIsLoggedInOrder(t *testing.T) {
	const step = "print('got', inbox)\nif node.leader and inbox == [1]: fail()\nnode.r += 1"
	source := withBodies(`told = ["leader"]; print("top")`, "node.r = 0; print('a\\nb')", "print('send'); return node.r", step)
	core, logs := observer.New(zap.WarnLevel)
	result, _ := headcount.Run(t.Context(), headcount.Config{Nodes: 2, Script: headcount.NewScript("a.star", source), Logger: zap.New(core)})
	var got []string
	for _, entry := range logs.FilterMessage("print").All() {
		fields := entry.ContextMap()
		got = append(got, fmt.Sprintf("%v %v %v", fields["node"], fields["round"], fields["text"]))
	}
	want := []string{
		"<nil> <nil> top", `0 0 a\nb`, "0 1 send", `1 0 a\nb`, "1 1 send",
		"0 1 got [0]", "0 2 send", "1 1 got [0]", "1 2 send", "0 2 got [1]",
	}
	if result.Outcome != headcount.Failed || !slices.Equal(got, want) {
		t.Errorf("%s, with the log\n%q, want\n%q", result.Outcome, got, want)
	}
}

func TestARunThatNeverHaltsHasALimit(t *testing.T) {
	cfg := headcount.Config{Script: headcount.NewScript("my dir/a.star", withBodies("", "", "", ""))}
	plan, err := cfg.Plan()
	if err != nil || plan.MaxRounds != 16_000 || !strings.Contains(strings.Join(plan.Notes, ""), "16,000 rounds") {
		t.Fatalf("%+v: %v", plan, err)
	}
	if !strings.Contains(plan.Command(), "--protocol 'my dir/a.star'") {
		t.Errorf("the command is %s", plan.Command())
	}
	cfg.MaxRounds = 3
	if result := mustRun(t, cfg, headcount.RoundLimit); result.Rounds != 3 {
		t.Errorf("it took %d rounds", result.Rounds)
	}
}

func TestGrowingNodesAreHeldToTheMemoryLimit(t *testing.T) {
	source := withBodies("", `node.x = ""`, "", `node.x += "x" * 5000`)
	cfg := headcount.Config{Nodes: 50, MemoryLimit: 128 << 20, Script: headcount.NewScript("a.star", source)}
	if _, err := headcount.Run(t.Context(), cfg); err == nil || !strings.Contains(err.Error(), "Config.MemoryLimit") {
		t.Errorf("the error is %v", err)
	}
}

func TestTheWiderModel(t *testing.T) {
	const census = `
told = ["id", "input", "leader", "leaders", "connected_every", "directed", "outdegree"]
goal = "settle"
def start(node):
    node.heard = {node.id: node.input}
    node.model = (node.leaders, node.connected_every, node.directed)
    node.surplus = 0
def send(node):
    return node.heard
def step(node, inbox):
    node.surplus += node.outdegree - len(inbox)
    for heard in inbox:
        node.heard.update(heard)
    node.estimate = len(node.heard)
    node.tally = {}
    for value in node.heard.values():
        node.tally[value] = node.tally.get(value, 0) + 1
`
	uneven := false
	look := func(r *headcount.Round) error {
		total := 0
		for node := range 7 {
			shown := map[string]string{}
			for _, value := range r.State(node).Values() {
				shown[value.Name] = value.Text
			}
			var surplus int
			if _, err := fmt.Sscan(shown["surplus"], &surplus); err != nil || shown["model"] != "(2, 3, True)" {
				return fmt.Errorf("node %d shows %v", node, shown)
			}
			total, uneven = total+surplus, uneven || surplus != 0
		}
		if total != 0 {
			return fmt.Errorf("%d more messages went out than came in", total)
		}
		return nil
	}
	cfg := headcount.Config{
		Nodes: 7, Inputs: "red=3,blue=rest", Model: protocol.Model{Leaders: new(2), ConnectedEvery: 3, Directed: true},
		Script: headcount.NewScript("census.star", census), Observers: []headcount.Observer{{Round: look}},
	}
	if got := mustRun(t, cfg, headcount.Settled).Tally; !uneven || !maps.Equal(got, protocol.Tally{"red": 3, "blue": 4}) {
		t.Errorf("the tally is %v; some outdegree differed from the indegree: %v", got, uneven)
	}
	cfg.Script = headcount.NewScript("census.star", census+`works = ["inputs", "several-leaders", "connected-every"]`)
	if _, err := cfg.Plan(); err == nil || !strings.Contains(err.Error(), "does not work with directed links") {
		t.Errorf("the error is %v", err)
	}
}

func TestOnlyConfigScriptRunsAScript(t *testing.T) {
	for _, cfg := range []headcount.Config{
		{Protocol: "names.star"}, {Protocol: "testdata/names.star"}, {Protocol: headcount.History, Script: example(t, "names.star")},
	} {
		if _, err := cfg.Plan(); !errors.As(err, new(*headcount.SettingError)) {
			t.Errorf("%s: the error is %v", cfg.Protocol, err)
		}
	}
}

func TestAReplayIsCheckedOnlyForTheSameSourceAndParameters(t *testing.T) {
	var file bytes.Buffer
	// The longest script, of a character that JSON writes in six bytes.
	source := example(t, "patience.star").Source() + "#"
	source += strings.Repeat("<", 64<<10-len(source))
	cfg := headcount.Config{Nodes: 4, Script: headcount.NewScript("a/b.star", source), Params: map[string]any{"patience": 6}, Record: &file}
	mustRun(t, cfg, headcount.Counted)
	rec := open(t, file.Bytes())
	for i, c := range []struct {
		headcount.Config
		checked bool
	}{
		{headcount.Config{}, true},
		{headcount.Config{Script: headcount.NewScript("renamed.star", source)}, true},
		{headcount.Config{Script: headcount.NewScript("b.star", source[:len(source)-1])}, false},
		{headcount.Config{Params: map[string]any{"patience": 7}}, false},
		{headcount.Config{Protocol: headcount.History}, false},
	} {
		got, err := headcount.Replay(t.Context(), rec, c.Config)
		if err != nil || got.Count != 4 || got.Replay.Checked != c.checked || got.Replay.Matches != c.checked {
			t.Errorf("case %d: %+v: %v", i, got, err)
		}
	}
}

func TestOpeningARecordingExecutesNothing(t *testing.T) {
	const allocated = 1 << 27
	var file bytes.Buffer
	header := recording.Header{Protocol: "a.star", Adversary: "ring", Scheduler: headcount.Pool, Nodes: 1, Delta: 1}
	header.Script = fmt.Sprintf("x = 'x' * %d\nfail('executed')", allocated)
	w, err := recording.NewWriter(&file, header)
	if err != nil || w.Round(recording.Round{Rewired: true}, nil) != nil || w.End(recording.End{Outcome: "failed", Rounds: 1}) != nil {
		t.Fatal("cannot write the recording:", err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	rec := open(t, file.Bytes())
	_, err = rec.Plan(headcount.Config{Protocol: headcount.History})
	runtime.ReadMemStats(&after)
	if err != nil || rec.Script.Source() != header.Script || after.TotalAlloc-before.TotalAlloc >= allocated {
		t.Errorf("the script ran, or is missing: %v", err)
	}
	if _, err := rec.Plan(headcount.Config{}); err == nil || err.Error() != "a.star:2: fail: executed" {
		t.Errorf("planning its replay gives %v", err)
	}
}

// The fixture is never written again: users have files like it.
func TestAVersion2RecordingStillReplays(t *testing.T) {
	file, err := os.ReadFile("../../testdata/recordings/v2-script.rec")
	if err != nil {
		t.Fatal(err)
	}
	got, err := headcount.Replay(t.Context(), open(t, file), headcount.Config{})
	if !bytes.HasPrefix(file, []byte("headcount recording 2\n")) || !got.Replay.Matches || got.Count != 6 || got.Params["extra"] != 3 {
		t.Errorf("%+v: %v", got, err)
	}
}
