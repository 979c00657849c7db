package systemtest

import (
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/headcount-adn/headcount"
)

type word uint64

func (w word) Digest() uint64 { return uint64(w) }
func (w word) Weight() uint64 { return uint64(w) }

// A mixer folds all that it hears into its word, in order, for a number of rounds.
type mixer struct {
	word          word
	rounds, count int
}

func (m *mixer) Begin(count int) { m.count = count }
func (m *mixer) Broadcast() word { return m.word }

func (m *mixer) Step(inbox []word) bool {
	for _, w := range inbox {
		m.word = 31*m.word + w
	}
	if m.rounds--; m.rounds < 0 {
		panic("stepped too often")
	}
	return m.rounds == 0
}

// mixers returns n machines, of which the last halts after n rounds.
func mixers(n int) []*mixer {
	all := make([]*mixer, n)
	for i := range all {
		all[i] = &mixer{word: word(i), rounds: i + 1}
	}
	return all
}

func TestOwnMachinesHaveOneRunUnderEveryScheduling(t *testing.T) {
	var want headcount.Result
	var wantWord word
	for i, cfg := range []headcount.Config{{}, {Scheduler: headcount.Pool}, {CrashRate: 0.2}, {Scheduler: headcount.Pool, CrashRate: 0.2, Jitter: 20 * time.Microsecond}} {
		cfg.Adversary = "starve"
		machines := mixers(150)
		got, err := headcount.Emulate(t.Context(), cfg, machines)
		if err != nil || got.Outcome != headcount.Halted || got.Rounds != 150 || got.Halted != 150 || (got.Restarts > 0) != (cfg.CrashRate > 0) {
			t.Fatalf("%+v: got %+v, %v", cfg, got, err)
		}
		if i == 0 {
			want, wantWord = got, machines[149].word
		} else if got.Digest != want.Digest || got.Messages != want.Messages || machines[149].word != wantWord {
			t.Errorf("%+v: digest %s, want %s", cfg, got.Digest, want.Digest)
		}
	}
}

func TestFollowersBeginTogetherWithTheCount(t *testing.T) {
	const n = 5
	for _, name := range []string{headcount.Incremental, headcount.Adaptive, headcount.History, headcount.HistoryOptimal} {
		cfg := headcount.Config{Nodes: n, Protocol: name, Adversary: "starve", Check: true, CrashRate: 0.01}
		alone, followers := mustRun(t, cfg, headcount.Counted), mixers(n)
		got, err := headcount.RunThen(t.Context(), cfg, followers)
		if err != nil || got.Outcome != headcount.Counted || got.Count != n || got.Rounds != alone.Rounds+n {
			t.Errorf("%s: %s %d in %d rounds, %v; want %d rounds", name, got.Outcome, got.Count, got.Rounds, err, alone.Rounds+n)
		}
		for node, follower := range followers {
			if follower.count != n {
				t.Errorf("%s: node %d began with %d", name, node, follower.count)
			}
		}
	}
}

func TestFollowersDoNotBeginAfterAMiss(t *testing.T) {
	followers := mixers(6)
	got, err := headcount.RunThen(t.Context(), headcount.Config{Tau: "1*k", Adversary: "path"}, followers)
	if err != nil || got.Outcome != headcount.Missed || followers[0].count != 0 {
		t.Errorf("outcome %s, error %v, and the leader began with %d", got.Outcome, err, followers[0].count)
	}
}

func TestAPanicInAnOwnMachineSaysHowToRepeatIt(t *testing.T) {
	machines := mixers(4)
	machines[2].rounds = 0
	got, err := headcount.Emulate(t.Context(), headcount.Config{Seed: 9}, machines)
	if got.Outcome != headcount.Failed || err == nil || !strings.Contains(err.Error(), "node 2 panicked in round 1") || !strings.Contains(err.Error(), "seed 9") {
		t.Errorf("outcome %s, error %v", got.Outcome, err)
	}
}

func TestOwnMachinesRefuseWhatCannotApply(t *testing.T) {
	for setting, cfg := range map[string]headcount.Config{
		"nodes": {Nodes: 4}, "protocol": {Protocol: headcount.Adaptive}, "tau": {Tau: "paper"}, "check": {Check: true},
		"record": {Record: io.Discard}, "workers": {Cluster: headcount.Cluster{Workers: []string{"127.0.0.1:1"}}},
	} {
		_, err := headcount.Emulate(t.Context(), cfg, mixers(3))
		if bad, ok := errors.AsType[*headcount.SettingError](err); !ok || bad.Setting != setting {
			t.Errorf("%s: error %v", setting, err)
		}
	}
	if _, err := headcount.RunThen(t.Context(), headcount.Config{}, mixers(0)); err == nil {
		t.Error("no machines were accepted")
	}
	if _, err := headcount.Emulate(t.Context(), headcount.Config{}, make([]*mixer, 2)); err == nil {
		t.Error("nil machines were accepted")
	}
}
