package systemtest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/cast"
	"github.com/headcount-adn/headcount/protocol"
)

// doubled is a one-way ring with every arc twice, and a loop.
var doubled = adversary.Func(func(round adversary.Round, g *adversary.Graph) error {
	n := g.Nodes()
	for i := range 2 * n {
		g.Link(i%n, (i+1)%n)
	}
	g.Link(int(round.Number)%n, int(round.Number)%n)
	return nil
})

func hasVersion(recording []byte, version int) bool {
	return bytes.HasPrefix(recording, fmt.Appendf(nil, "headcount recording %d\n", version))
}

func TestAWiderRunIsTheSameWithFaultsAndInAReplay(t *testing.T) {
	for name, cfg := range map[string]headcount.Config{
		"leaders": {Nodes: 6, Model: protocol.Model{Leaders: new(2)}},
		"arcs":    {Nodes: 6, Adversary: "starve", Model: protocol.Model{Directed: true}},
		"spread": {
			Inputs: "a=2,b=3", Adversary: "markov", RewireEvery: new(2),
			Model: protocol.Model{ConnectedEvery: 5, Directed: true},
		},
		"shares": {Inputs: "1=2,4=4", Adversary: "grid", Model: protocol.Model{Leaders: new(0), ConnectedEvery: 2}},
		"copies": {Nodes: 2, CustomAdversary: doubled, Delta: 3, Model: protocol.Model{Directed: true, Parallel: true}},
	} {
		t.Run(name, func(t *testing.T) {
			outcome := headcount.Counted
			if name == "shares" {
				outcome = headcount.Settled
			}
			cfg.Check = true
			want, file := recordRun(t, cfg, outcome)
			got := mustMatch(t, file, headcount.Config{Scheduler: headcount.Pool, CrashRate: 0.3}).Result
			found := func(r headcount.Result) []any {
				return []any{r.Model, r.Inputs, r.Count, r.Tally, r.Shares, r.Mean, r.StableRound, r.Messages}
			}
			if !reflect.DeepEqual(found(got), found(want)) || got.Restarts == 0 || !hasVersion(file, 2) {
				t.Errorf("replayed as %+v, want %+v", got, want)
			}
		})
	}
}

func TestThePapersModelHasOneSpelling(t *testing.T) {
	spelt := headcount.Config{Nodes: 3, Model: protocol.Model{Leaders: new(1), ConnectedEvery: 1}}
	if r, file := recordRun(t, spelt, headcount.Counted); r.Model != (protocol.Model{}) || !hasVersion(file, 1) {
		t.Errorf("the model is %+v, and the recording starts with %.21q", r.Model, file)
	}
}

func TestIdentifiersCountWithoutALeaderAndOnArcs(t *testing.T) {
	for _, name := range []string{"ids", "committee"} {
		cfg := headcount.Config{Protocol: name, Check: true, Model: protocol.Model{Directed: true}}
		for i, links := range adversary.Names() {
			cfg.Nodes, cfg.Adversary, cfg.RewireEvery, cfg.Model.Leaders = 3+i, links, new(i%2), new(i%3)
			mustRun(t, cfg, headcount.Counted)
		}
		cfg.Adversary, cfg.CustomAdversary, cfg.Model.Parallel = "", doubled, true
		mustRun(t, cfg, headcount.Counted)
	}
}

func TestAnAdversarysParametersReachNoNode(t *testing.T) {
	plan, err := headcount.Config{Adversary: "grid", Params: map[string]any{"columns": 8}}.Plan()
	if err != nil || plan.Params["columns"] != 8 {
		t.Fatalf("%+v, %v", plan, err)
	}
	if k := cast.Knowledge(new(plan.Scenario()), ^protocol.Told(0), 1); k.Params.Map() != nil {
		t.Errorf("a node is told %v", k.Params)
	}
}

func TestALargeRunWithInputsIsRecordedOrSaysWhyNot(t *testing.T) {
	cfg := headcount.Config{Nodes: 6000, Protocol: "history-floor", Scheduler: headcount.Pool, MaxRounds: 1}
	long := strings.Repeat("x", 190)
	cfg.Inputs = long + "=rest"
	_, file := recordRun(t, cfg, headcount.RoundLimit)
	if got := mustMatch(t, file, headcount.Config{}); !maps.Equal(got.Inputs, protocol.Tally{long: cfg.Nodes}) {
		t.Errorf("the replay has the inputs %v", got.Inputs)
	}
	cfg.InputsByLabel, cfg.Record = map[string]string{}, new(strings.Builder)
	for node := range cfg.Nodes {
		cfg.InputsByLabel[fmt.Sprint(node)] = fmt.Sprint(long, node)
	}
	if _, err := headcount.Run(t.Context(), cfg); !strings.Contains(fmt.Sprint(err), "use fewer or shorter inputs") {
		t.Errorf("the error is %v", err)
	}
}

// The fixtures are never written again: users have files like them.
func TestVersion2RecordingsStillReplay(t *testing.T) {
	for name, want := range map[string]string{
		"wide": `history-optimal {"leaders":2,"connected_every":2,"directed":true,"parallel":true} ` +
			`map[] map[blue:3 red:1] map[]`,
		"shares": `history-floor {"leaders":0} map[columns:2 torus:false] map[] ` +
			`map[1:0.3333333333333333 4:0.6666666666666666]`,
	} {
		file, err := os.ReadFile("../../../testdata/recordings/v2-" + name + ".rec")
		if err != nil || !hasVersion(file, 2) {
			t.Fatalf("%s starts with %.21q; %v", name, file, err)
		}
		r := mustMatch(t, file, headcount.Config{})
		model, _ := json.Marshal(r.Model)
		if got := fmt.Sprintf("%s %s %v %v %v", r.Protocol, model, r.Params, r.Tally, r.Shares); got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
}
