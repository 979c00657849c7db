package headcount_test

import (
	"bytes"
	"crypto/rand"
	"errors"
	"maps"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/protocol"
)

// withParams returns a run of a protocol that outputs its parameter guess, against an
// adversary that makes a star around its parameter hub.
func withParams(t *testing.T) headcount.Config {
	t.Helper()
	traits := protocol.Traits{Params: []protocol.Param{
		{Name: "guess", Default: 1, Least: 1, Most: 1e7}, {Name: "rate", Default: 0.5},
		{Name: "strict", Default: false}, {Name: "word", Default: "a"},
	}}
	cfg := headcount.Config{Nodes: 4, Adversary: "hub-" + strings.ToLower(rand.Text())}
	cfg.Protocol = register(t, traits, func(k protocol.Knowledge) protocol.State {
		return protocol.State{Count: k.Params.Int("guess")}
	})
	star := func(p protocol.Params) adversary.Adversary {
		return adversary.Func(func(_ adversary.Round, g *adversary.Graph) error {
			for step := 1; step < g.Nodes(); step++ {
				g.Link(p.Int("hub"), (p.Int("hub")+step)%g.Nodes())
			}
			return nil
		})
	}
	err := adversary.Register(adversary.Definition{Name: cfg.Adversary, Params: []protocol.Param{{Name: "hub", Default: 0}}, NewWith: star})
	if err != nil {
		t.Fatal(err)
	}
	return cfg
}

func TestParametersReachTheRunAndItsReplay(t *testing.T) {
	var file bytes.Buffer
	var hubDegree int
	cfg := withParams(t)
	cfg.Params, cfg.Record = map[string]any{"guess": "4", "hub": 2, "rate": 1e-7, "word": "it's 5"}, &file
	cfg.Observers = []headcount.Observer{{Round: func(r *headcount.Round) error {
		hubDegree = len(r.Graph.Neighbours(2))
		return nil
	}}}
	want := map[string]any{"guess": 4, "hub": 2, "rate": 1e-7, "strict": false, "word": "it's 5"}
	plan, err := cfg.Plan()
	if err != nil {
		t.Fatal(err)
	}
	const words = `--param guess=4 --param hub=2 --param rate=1e-07 --param strict=false --param 'word=it'\''s 5'`
	if !strings.Contains(plan.Command(), words) {
		t.Errorf("the command is %s", plan.Command())
	}
	result, err := plan.Run(t.Context())
	if result.Count != 4 || hubDegree != 3 || !maps.Equal(result.Params, want) {
		t.Errorf("count %d, degree %d, parameters %v: %v", result.Count, hubDegree, result.Params, err)
	}

	rec, err := headcount.OpenRecording(t.Context(), bytes.NewReader(file.Bytes()))
	if err != nil {
		t.Fatal(err)
	}
	same, err := headcount.Replay(t.Context(), rec, headcount.Config{})
	if !same.Replay.Matches || !maps.Equal(same.Params, want) {
		t.Errorf("the replay has %v, and %+v: %v", same.Params, same.Replay, err)
	}
	other, err := headcount.Replay(t.Context(), rec, headcount.Config{Params: map[string]any{"guess": 5_000_000}})
	if other.Replay.Checked || other.Outcome != headcount.Wrong || other.Params["word"] != want["word"] {
		t.Errorf("with another guess, the replay is %+v: %v", other, err)
	}
	if _, err := rec.Plan(headcount.Config{Params: map[string]any{"hub": 1}}); !errors.As(err, new(*headcount.SettingError)) {
		t.Errorf("changing the recorded adversary gives %v", err)
	}
}

func TestABadParameterIsRefusedWithTheList(t *testing.T) {
	cfg := withParams(t)
	for _, params := range []map[string]any{
		{"gues": 4}, {"guess": "four"}, {"guess": 1.5}, {"guess": 0}, {"guess": nil}, {"rate": "NaN"}, {"strict": "maybe"},
		{"word": strings.Repeat("a", 201)}, {"word": "\xff"}, {"hub": "x"},
	} {
		cfg.Params = params
		_, err := cfg.Plan()
		refusal, ok := errors.AsType[*headcount.SettingError](err)
		if !ok || refusal.Setting != "param" || !strings.Contains(refusal.Problem, "guess (a whole number from 1 to 10000000, by default 1)") ||
			!strings.Contains(refusal.Problem, "hub (") {
			t.Errorf("%v: the error is %v", params, err)
		}
	}
	cfg.Protocol = register(t, protocol.Traits{Params: []protocol.Param{{Name: "hub", Default: 1}}}, nil)
	cfg.Params = map[string]any{"hub": 1}
	if _, err := cfg.Plan(); err == nil || !strings.Contains(err.Error(), "belongs to both") {
		t.Errorf("a name that is declared twice gives %v", err)
	}
}

func TestFaultyParametersAreNotRegistered(t *testing.T) {
	for _, params := range [][]protocol.Param{
		{{Name: "a b", Default: 1}}, {{Name: "a"}}, {{Name: "a", Default: int64(1)}},
		{{Name: "a", Default: 1}, {Name: "a", Default: 2}}, {{Name: "a", Default: 0, Least: 1, Most: 2}},
	} {
		protocolErr := headcount.Register(protocol.Definition[silence]{
			Traits: protocol.Traits{Name: "faulty", Params: params},
			New:    func(protocol.Knowledge) protocol.Counter[silence] { return new(guesser) },
		})
		adversaryErr := adversary.Register(adversary.Definition{
			Name: "faulty", Params: params, NewWith: func(protocol.Params) adversary.Adversary { return nil },
		})
		if protocolErr == nil || adversaryErr == nil {
			t.Errorf("%+v: the errors are %v and %v", params, protocolErr, adversaryErr)
		}
	}
}
