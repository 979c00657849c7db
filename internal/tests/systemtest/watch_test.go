package systemtest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
)

// timelineSlices counts the slices of a timeline by "category name".
func timelineSlices(t *testing.T, timeline []byte) map[string]int {
	t.Helper()
	var file struct {
		TraceEvents []struct{ Cat, Name string }
	}
	if err := json.Unmarshal(timeline, &file); err != nil {
		t.Fatal(err)
	}
	counts := map[string]int{}
	for _, e := range file.TraceEvents {
		counts[e.Cat+" "+e.Name]++
	}
	return counts
}

func TestWatchingChangesNothing(t *testing.T) {
	for _, scheduler := range headcount.Schedulers() {
		cfg := headcount.Config{Nodes: 200, Protocol: headcount.Adaptive, Scheduler: scheduler, MaxRounds: 30, CrashRate: 0.2}
		want := mustRun(t, cfg, headcount.RoundLimit)

		var timeline, goTrace bytes.Buffer
		cfg.Watch = headcount.Watch{Timeline: &timeline, TimelineFrom: 11, TimelineRounds: 10, TimelineNodes: 5, GoTrace: &goTrace}
		if got := mustRun(t, cfg, headcount.RoundLimit); got.Digest != want.Digest || got.Restarts != want.Restarts {
			t.Errorf("%s: digest %s and %d restarts, want %s and %d", scheduler, got.Digest, got.Restarts, want.Digest, want.Restarts)
		}
		counts := timelineSlices(t, timeline.Bytes())
		for slice, want := range map[string]int{
			"round round 10": 0, "round round 11": 1, "round round 20": 1, "round round 21": 0,
			"adversary release": 10, "barrier filling": 10, "node release": 50, "node step": 50, "node wait": 50,
		} {
			if counts[slice] != want {
				t.Errorf("%s: %d slices %q, want %d", scheduler, counts[slice], slice, want)
			}
		}
		if counts["node crash"] == 0 {
			t.Errorf("%s: the timeline shows no crash", scheduler)
		}
		// A trace has each of its strings after the length, and only if it is used.
		for _, region := range []string{"pick", "release", "digest", "pick ahead", "deliver", "step", "wait", "observe"} {
			if !bytes.Contains(goTrace.Bytes(), append([]byte{byte(len(region))}, region...)) {
				t.Errorf("%s: the Go trace has no region %q", scheduler, region)
			}
		}
	}
}

func TestMetricsFollowTheRun(t *testing.T) {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	var pages strings.Builder
	fetch := func(path string) error {
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, fmt.Sprint("http://", listener.Addr(), path), nil)
		request.Close = true
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			return err
		}
		defer func() { _ = response.Body.Close() }()
		_, err = io.Copy(&pages, response.Body)
		return err
	}
	cfg := headcount.Config{Nodes: 200, Protocol: headcount.Adaptive, Adversary: "ring", MaxRounds: 9, Watch: headcount.Watch{Metrics: listener}}
	cfg.Observers = []headcount.Observer{{Round: func(r *headcount.Round) error {
		if r.Rounds != 7 {
			return nil
		}
		return errors.Join(fetch("/metrics"), fetch("/debug/pprof/goroutine?debug=1"))
	}}}
	mustRun(t, cfg, headcount.RoundLimit)
	for _, want := range []string{
		"headcount_rounds_total 7\n", "headcount_messages_total 2800\n", "headcount_round_duration_seconds_count 7\n",
		`{"role":"node"}`, `{"role":"shard"}`, `{"role":"adversary"}`,
	} {
		if !strings.Contains(pages.String(), want) {
			t.Errorf("no page has %q", want)
		}
	}
	if err := listener.Close(); !errors.Is(err, net.ErrClosed) {
		t.Errorf("the run left its listener open: %v", err)
	}
}

func TestATraceThatCannotBeWrittenFailsTheRun(t *testing.T) {
	reader, closed := io.Pipe()
	_ = reader.Close()
	for what, watch := range map[string]headcount.Watch{"timeline": {Timeline: closed}, "Go trace": {GoTrace: closed}} {
		got := mustRun(t, headcount.Config{Nodes: 3, Watch: watch}, headcount.Failed)
		if !strings.Contains(got.Explanation, "cannot write the "+what) || got.Count != 3 {
			t.Errorf("count %d: %s", got.Count, got.Explanation)
		}
	}
}

func TestATimelineIsBounded(t *testing.T) {
	for _, c := range []struct {
		maxRounds int64
		watch     headcount.Watch
		blamed    string
	}{
		{0, headcount.Watch{TimelineRounds: 20_000, TimelineNodes: 7}, ""},
		{0, headcount.Watch{TimelineRounds: 20_001, TimelineNodes: 7}, "timeline-rounds"},
		{20_000, headcount.Watch{TimelineRounds: 1 << 62, TimelineNodes: 7}, ""},
		{20_001, headcount.Watch{TimelineRounds: 1 << 62, TimelineNodes: 7}, "timeline-rounds"},
		{0, headcount.Watch{TimelineRounds: 1, TimelineNodes: headcount.MaxNodes}, "timeline-nodes"},
		{10, headcount.Watch{TimelineFrom: 11}, "timeline-from"},
		{0, headcount.Watch{TimelineFrom: -1}, "timeline-from"},
		{0, headcount.Watch{TimelineRounds: -1}, "timeline-rounds"},
		{0, headcount.Watch{TimelineNodes: -1}, "timeline-nodes"},
	} {
		c.watch.Timeline = io.Discard
		_, err := headcount.Config{Nodes: headcount.MaxNodes, Protocol: headcount.Adaptive, MaxRounds: c.maxRounds, Watch: c.watch}.Plan()
		var blamed string
		if bad, ok := errors.AsType[*headcount.SettingError](err); ok {
			blamed = bad.Setting
		}
		if blamed != c.blamed {
			t.Errorf("%+v over %d rounds: %v, want %q blamed", c.watch, c.maxRounds, err, c.blamed)
		}
	}
}
