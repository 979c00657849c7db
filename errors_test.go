package headcount_test

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

func TestErrorsNameFields(t *testing.T) {
	run := func(cfg headcount.Config) error {
		result, err := headcount.Run(t.Context(), cfg)
		if err == nil {
			return errors.New(result.Explanation)
		}
		return err
	}
	read := func(text string, options headcount.NetworkOptions) error {
		_, err := headcount.ReadNetwork(strings.NewReader(text), options)
		return err
	}
	for want, err := range map[string]error{
		"Config.CrashRate 2 is out of range":                        run(headcount.Config{CrashRate: 2}),
		"set Config.MaxRounds, or use Config.Protocol history":      run(headcount.Config{Nodes: 1000, Protocol: headcount.Incremental}),
		"Config.MemoryLimit is 1.0 MiB":                             run(headcount.Config{Nodes: 1000, Protocol: headcount.History, MemoryLimit: 1 << 20}),
		"use a longer Config.Tau":                                   run(headcount.Config{Nodes: 6, Tau: "1*k^1"}),
		"Cluster.Workers cannot run history":                        run(headcount.Config{Protocol: headcount.History, Cluster: headcount.Cluster{Workers: []string{"127.0.0.1:1"}}}),
		"NetworkOptions.Window needs times":                         read("1 2\n2 3\n", headcount.NetworkOptions{Window: "5"}),
		"add NetworkOptions.LargestComponent, or use NetworkOption": read("1 2\n2 3\n4 5\n", headcount.NetworkOptions{Disconnected: headcount.Reject}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "--") {
			t.Errorf("want %q and no flag, got %v", want, err)
		}
	}
}

func TestRewordingKeepsTheUsersTextAndTheCause(t *testing.T) {
	_, err := headcount.Config{Adversary: "--seed"}.Plan()
	if err == nil || !strings.HasPrefix(err.Error(), `Config.Adversary "--seed"`) {
		t.Error(err)
	}
	cause := errors.New("the disk with --window failed")
	if _, err := headcount.ReadNetwork(iotest.ErrReader(cause), headcount.NetworkOptions{}); !errors.Is(err, cause) {
		t.Error(err)
	}
}

type panicking struct{}

func (panicking) Broadcast() protocol.Signal  { return 0 }
func (panicking) Step([]protocol.Signal) bool { panic("the flag is down, see --seed or {--seed}") }

func TestAMachinesOwnWordsStayAsTheyAre(t *testing.T) {
	result, err := headcount.Emulate[protocol.Signal](t.Context(), headcount.Config{}, make([]panicking, 2))
	if want := "the flag is down, see --seed or {--seed}"; !strings.Contains(result.Explanation, want) || !strings.Contains(err.Error(), want) {
		t.Errorf("explained as %q, with the error %v", result.Explanation, err)
	}
}

func TestEachReaderGetsItsOwnWording(t *testing.T) {
	for wording, name := range map[headcount.Wording]string{0: "Config.MaxRounds", headcount.AsFlags: "--max-rounds", headcount.AsKeys: "max_rounds"} {
		plan, err := headcount.Config{Nodes: 1000, Protocol: headcount.Incremental, Wording: wording}.Plan()
		if err != nil || !strings.Contains(plan.Refusal.Error(), "; set "+name+", or ") {
			t.Errorf("want %s, got %v and %v", name, plan.Refusal, err)
		}
	}
}

func TestEveryPlainFieldOfConfigIsASetting(t *testing.T) {
	plain := 0
	for field := range reflect.TypeFor[headcount.Config]().Fields() {
		kind := field.Type.Kind()
		isPlain := kind == reflect.String || kind <= reflect.Float64 || field.Type == reflect.TypeFor[*int]() || kind == reflect.Map
		if !isPlain || field.Name == "Wording" || field.Name == "InputsByLabel" {
			continue
		}
		plain++
		if !slices.ContainsFunc(settings.All, func(s settings.Setting) bool { return s.Field == field.Name }) {
			t.Errorf("settings.All has no row for Config.%s", field.Name)
		}
	}
	for _, s := range settings.All {
		if strings.HasPrefix(s.Field, "Model.") {
			plain++
		}
	}
	if plain != len(settings.All) {
		t.Errorf("%d settings describe %d fields", len(settings.All), plain)
	}
}
