package systemtest

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/recording"
)

func recordRun(t *testing.T, cfg headcount.Config, want headcount.Outcome) (headcount.Result, []byte) {
	t.Helper()
	var file bytes.Buffer
	cfg.Record = &file
	return mustRun(t, cfg, want), file.Bytes()
}

func mustOpenRecording(t *testing.T, file []byte) *headcount.Recording {
	t.Helper()
	rec, err := headcount.OpenRecording(t.Context(), bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return rec
}

// mustMatch replays a file, and fails the test unless every round is as recorded.
func mustMatch(t *testing.T, file []byte, cfg headcount.Config) headcount.ReplayResult {
	t.Helper()
	got, err := headcount.Replay(t.Context(), mustOpenRecording(t, file), cfg)
	if err != nil || !got.Replay.Matches || got.Rounds != got.Replay.Recording.Rounds {
		t.Fatalf("after %d rounds the comparison is %+v, and the error %v", got.Rounds, got.Replay, err)
	}
	return got
}

// apart returns a network that is connected at no time.
func apart(t *testing.T, mode string) *headcount.Network {
	t.Helper()
	const contacts = "t,i,j\n1,a,b\n1,c,d\n2,b,c\n3,d,e\n3,a,c\n4,a,e\n5,b,d\n"
	network, err := headcount.ReadNetwork(strings.NewReader(contacts), headcount.NetworkOptions{Disconnected: mode})
	if err != nil {
		t.Fatal(err)
	}
	return network
}

func TestAReplayRepeatsItsRun(t *testing.T) {
	for name, c := range map[string]struct {
		cfg  headcount.Config
		want headcount.Outcome
	}{
		"alone":           {headcount.Config{Nodes: 1}, headcount.Counted},
		"static":          {headcount.Config{Nodes: 4, Adversary: "path", RewireEvery: new(0), C: 1.5}, headcount.Counted},
		"slow mobile":     {headcount.Config{Nodes: 9, Protocol: headcount.Adaptive, Adversary: "mobile", RewireEvery: new(3), Seed: 7}, headcount.Counted},
		"starve":          {headcount.Config{Nodes: 5, Adversary: "starve", Seed: 2}, headcount.Counted},
		"crashes":         {headcount.Config{Nodes: 4, Adversary: "ring", CrashRate: 0.1, Scheduler: headcount.Pool}, headcount.Counted},
		"history":         {headcount.Config{Nodes: 20, Protocol: headcount.History, Seed: 3}, headcount.Counted},
		"history-optimal": {headcount.Config{Nodes: 9, Protocol: headcount.HistoryOptimal, Adversary: "tree"}, headcount.Counted},
		"short tau":       {headcount.Config{Nodes: 5, Tau: "1"}, headcount.Missed},
		"round limit":     {headcount.Config{Nodes: 6, MaxRounds: 50}, headcount.RoundLimit},
		"bridged file":    {headcount.Config{Network: apart(t, headcount.Bridge), Protocol: headcount.Adaptive}, headcount.Counted},
		"merged file":     {headcount.Config{Network: apart(t, headcount.Merge), Protocol: headcount.History}, headcount.Counted},
		"file as it is":   {headcount.Config{Network: apart(t, headcount.Allow), Protocol: headcount.Adaptive, MaxRounds: 15}, headcount.RoundLimit},
	} {
		t.Run(name, func(t *testing.T) {
			want, file := recordRun(t, c.cfg, c.want)
			got := mustMatch(t, file, headcount.Config{}).Result
			essence := func(r headcount.Result) []any {
				return []any{r.Outcome, r.Count, r.Rounds, r.Messages, r.Digest, r.Verdicts, r.Network, r.Adversary, r.Scheduler, r.Seed}
			}
			if !reflect.DeepEqual(essence(got), essence(want)) {
				t.Errorf("replayed %+v\nrecorded %+v", got, want)
			}
		})
	}
}

func TestAnInterruptedRunLeavesAWholeRecording(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var file bytes.Buffer
	want, err := headcount.Run(ctx, headcount.Config{Nodes: 8, Record: &file, Observers: []headcount.Observer{{Round: func(r *headcount.Round) error {
		if r.Rounds == 40 {
			interrupt()
		}
		return nil
	}}}})
	got := mustMatch(t, file.Bytes(), headcount.Config{Scheduler: headcount.Pool, CrashRate: 0.1})
	if rec := got.Replay.Recording; err != nil || rec.Outcome != headcount.Interrupted || rec.Truncated || rec.Rounds != 40 || got.Digest != want.Digest {
		t.Errorf("recording %+v, digest %s for %s, error %v", rec, got.Digest, want.Digest, err)
	}
}

// A smallDisk takes so many bytes.
type smallDisk struct {
	data []byte
	room int
}

func (d *smallDisk) Write(data []byte) (int, error) {
	n := min(len(data), d.room-len(d.data))
	if d.data = append(d.data, data[:n]...); n < len(data) {
		return n, io.ErrShortWrite
	}
	return n, nil
}

func TestAFullDiskFailsTheRunAndKeepsItsFirstRounds(t *testing.T) {
	disk := &smallDisk{room: 3000}
	failed := mustRun(t, headcount.Config{Nodes: 8, Record: disk}, headcount.Failed)
	got := mustMatch(t, disk.data, headcount.Config{})
	if !got.Replay.Recording.Truncated || got.Outcome != headcount.RoundLimit || got.Rounds < failed.Rounds*3/4 {
		t.Errorf("the run failed in round %d; the replay ends as %s with %+v", failed.Rounds, got.Outcome, got.Replay.Recording)
	}
	if want := mustRun(t, headcount.Config{Nodes: 8, MaxRounds: got.Rounds}, headcount.RoundLimit); got.Digest != want.Digest {
		t.Errorf("digest %s, want %s", got.Digest, want.Digest)
	}
}

func TestACutAtAnyByteIsNeverTakenForTheWhole(t *testing.T) {
	whole, file := recordRun(t, headcount.Config{Nodes: 4, Protocol: headcount.History}, headcount.Counted)
	var rounds int64
	for size := range file {
		rec, err := headcount.OpenRecording(t.Context(), bytes.NewReader(file[:size]))
		switch {
		case err != nil && rounds == 0 && strings.Contains(err.Error(), "no whole round, since it is cut short"):
		case err != nil || !rec.Truncated || rec.Rounds < rounds:
			t.Fatalf("cut at byte %d: %+v, error %v", size, rec, err)
		case rec.Rounds > rounds:
			rounds = mustMatch(t, file[:size], headcount.Config{}).Rounds
		}
	}
	if rounds != whole.Rounds {
		t.Errorf("without its last byte the file has %d of %d rounds", rounds, whole.Rounds)
	}
}

// forge copies a recording through two edits, and gives it sound checksums.
func forge(t *testing.T, file []byte, editRound func(int64, *recording.Round, []adversary.Link), editEnd func(*recording.End)) []byte {
	t.Helper()
	var forged bytes.Buffer
	reader, err := recording.NewReader(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	writer, err := recording.NewWriter(&forged, reader.Header)
	for err == nil {
		var links []adversary.Link
		var round recording.Round
		if round, err = reader.Next(func(u, v int) { links = append(links, adversary.Link{U: int32(u), V: int32(v)}) }); err == nil {
			editRound(reader.Rounds, &round, links)
			err = writer.Round(round, links)
		}
	}
	if !errors.Is(err, io.EOF) {
		t.Fatal(err)
	}
	editEnd(reader.End)
	if err := writer.End(*reader.End); err != nil {
		t.Fatal(err)
	}
	return forged.Bytes()
}

func TestAReplayNamesTheFirstRoundThatDiffers(t *testing.T) {
	run, file := recordRun(t, headcount.Config{Nodes: 4, Adversary: "path"}, headcount.Counted)
	check := func(forged []byte, round int64, cause string) {
		t.Helper()
		got, err := headcount.Replay(t.Context(), mustOpenRecording(t, forged), headcount.Config{})
		if got.Outcome != headcount.Failed || got.Replay.Matches || got.Replay.FirstDifference != round || !strings.Contains(got.Explanation, cause) {
			t.Errorf("%s, %+v, error %v; want %q in round %d", got.Outcome, got.Replay, err, cause, round)
		}
	}
	sameRounds, sameEnd := func(int64, *recording.Round, []adversary.Link) {}, func(*recording.End) {}

	check(forge(t, file, func(number int64, _ *recording.Round, path []adversary.Link) {
		if number >= 57 {
			path[0].V = path[2].V // the leader moves to the other end
		}
	}, sameEnd), 57, "links and broadcasts")
	check(forge(t, file, func(_ int64, r *recording.Round, _ []adversary.Link) {
		if r.Verdict != nil && r.Verdict.Estimate == 3 {
			r.Verdict.Reason = "accepted"
		}
	}, sameEnd), run.Verdicts[1].Round, "not the verdict accepted on 3")
	check(forge(t, file, sameRounds, func(end *recording.End) { end.Count++ }), run.Rounds, "with the count 4, not as counted with 5")
	check(forge(t, file, sameRounds, func(end *recording.End) { end.Digest = "0" }), run.Rounds, "the digest is "+run.Digest)
}

func TestAnotherProtocolMeetsTheRecordedLinks(t *testing.T) {
	collect := func(graphs *[]uint64) []headcount.Observer {
		return []headcount.Observer{{Round: func(r *headcount.Round) error {
			*graphs = append(*graphs, r.Graph.Digest())
			return nil
		}}}
	}
	var recorded, replayed []uint64
	_, file := recordRun(t, headcount.Config{Nodes: 7, Protocol: headcount.History, Adversary: "starve", Observers: collect(&recorded)}, headcount.Counted)
	got, err := headcount.Replay(t.Context(), mustOpenRecording(t, file), headcount.Config{Protocol: headcount.Adaptive, Observers: collect(&replayed)})
	if err != nil || got.Count != 7 || got.Protocol != headcount.Adaptive || got.Replay.Checked || got.Replay.Matches || !got.Replay.LinksRepeated {
		t.Fatalf("%+v, error %v", got, err)
	}
	if want := slices.Repeat(recorded, len(replayed))[:len(replayed)]; !slices.Equal(replayed, want) {
		t.Error("the links are not the recorded ones, over and over")
	}
}

func TestAnotherProtocolEndsOnDisconnectedLinks(t *testing.T) {
	_, file := recordRun(t, headcount.Config{Network: apart(t, headcount.Allow), Protocol: headcount.History, MaxRounds: 1}, headcount.RoundLimit)
	plan, err := mustOpenRecording(t, file).Plan(headcount.Config{Protocol: headcount.Adaptive})
	if err != nil || plan.MaxRounds == 0 || !strings.Contains(plan.Notes[0], "outside the model") {
		t.Errorf("plan %+v, error %v", plan, err)
	}
}

func TestDamageIsReplayedOnlyUpToItAndOnRequest(t *testing.T) {
	_, file := recordRun(t, headcount.Config{Nodes: 4}, headcount.Counted)
	file[len(file)/2] ^= 1
	rec := mustOpenRecording(t, file)
	if _, err := headcount.Replay(t.Context(), rec, headcount.Config{}); err == nil || !strings.Contains(err.Error(), "damaged") || rec.Truncated {
		t.Errorf("recording %+v, error %v", rec, err)
	}
	mustMatch(t, file, headcount.Config{MaxRounds: rec.Rounds})
}

func TestARecordingFixesItsLinks(t *testing.T) {
	_, file := recordRun(t, headcount.Config{Nodes: 2}, headcount.Counted)
	for setting, cfg := range map[string]headcount.Config{
		"nodes": {Nodes: 2}, "adversary": {Adversary: "ring"}, "delta": {Delta: 9}, "seed": {Seed: 1}, "rewire-every": {RewireEvery: new(0)},
	} {
		var refusal *headcount.SettingError
		if _, err := headcount.Replay(t.Context(), mustOpenRecording(t, file), cfg); !errors.As(err, &refusal) || refusal.Setting != setting {
			t.Errorf("%s: error %v", setting, err)
		}
	}
}

// The fixtures are never written again: users have files like them.
func TestVersion1RecordingsStillReplay(t *testing.T) {
	for name, count := range map[string]int{"incremental": 4, "adaptive": 8, "history": 10, "history-optimal": 6} {
		file, err := os.ReadFile("../../../testdata/recordings/v1-" + name + ".rec")
		if err != nil {
			t.Fatal(err)
		}
		if got := mustMatch(t, file, headcount.Config{}); got.Protocol != name || got.Count != count || got.Replay.Recording.Outcome != headcount.Counted {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

// Their CPU made 2·9^2.5 a little more than 486, and so they collect for 487 rounds.
func TestRecordingsWithARoundTooManyStillReplay(t *testing.T) {
	for name, rounds := range map[string]int64{"v1-root-tau.rec": 1611, "v1-root-tau-stopped.rec": 1597} {
		file, err := os.ReadFile("../../../testdata/recordings/" + name)
		if err != nil {
			t.Fatal(err)
		}
		var again bytes.Buffer
		if got := mustMatch(t, file, headcount.Config{Record: &again}); got.Rounds != rounds || got.Tau != "2*k^2.5" {
			t.Errorf("%s: %+v", name, got)
		}
		mustMatch(t, again.Bytes(), headcount.Config{})
	}
	cfg := headcount.Config{Nodes: 9, Tau: "2*k^2.5", Adversary: "star", RewireEvery: new(0)}
	whole, file := recordRun(t, cfg, headcount.Counted)
	if mustMatch(t, file, headcount.Config{}); whole.Rounds != 1610 {
		t.Errorf("a new run takes %d rounds", whole.Rounds)
	}
	cfg.MaxRounds = 1597
	_, file = recordRun(t, cfg, headcount.RoundLimit)
	mustMatch(t, file, headcount.Config{})
}
