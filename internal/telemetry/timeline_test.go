package telemetry

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/actors"
)

type fataler interface{ Fatal(args ...any) }

// drawn shows the rounds to a timeline, and returns its slices by the names of their lanes.
func drawn(t fataler, timeline *Timeline, rounds []actors.Round) map[string][]event {
	observer := timeline.Observer()
	for i := range rounds {
		rounds[i].Rounds = int64(i + 1)
		if err := observer.Round(&rounds[i]); err != nil {
			t.Fatal(err)
		}
	}
	var written bytes.Buffer
	if err := timeline.Write(&written); err != nil {
		t.Fatal(err)
	}
	var file struct {
		TraceEvents     []event
		Format          int
		DisplayTimeUnit string
	}
	if err := json.Unmarshal(written.Bytes(), &file); err != nil {
		t.Fatal(err)
	}
	if !bytes.HasPrefix(written.Bytes(), []byte(`{"traceEvents":[`)) || file.DisplayTimeUnit != "" || file.Format != 1 {
		t.Fatal("the file needs traceEvents first, a format and no unit:", written.String())
	}
	names, lanes := map[int]string{}, map[string][]event{}
	for _, e := range file.TraceEvents {
		switch {
		case e.Name == "thread_name":
			names[e.Lane] = e.Args.Name
		case e.Phase == "X":
			lanes[names[e.Lane]] = append(lanes[names[e.Lane]], e)
		}
	}
	return lanes
}

func TestTimelineShowsItsWindowAndSample(t *testing.T) {
	var rounds []actors.Round
	for start := 0; start < 440; start += 110 {
		span := func(node int, crashed bool) actors.Span {
			return actors.Span{Node: node, Woken: at(start + 20), Stepping: at(start + 25), Stepped: at(start + 40), Crashed: crashed}
		}
		rounds = append(rounds, actors.Round{Timing: usualRound(start), Spans: []actors.Span{span(0, false), span(3, false), span(7, start == 110)}})
	}
	lanes := drawn(t, &Timeline{Title: `"quoted"`, First: 2, Rounds: 2, Sample: []int{0, 7}, Stragglers: []int{7}}, rounds)
	want := map[string]string{
		"rounds":             "round 2@0 round 3@110",
		"adversary":          "pick@0 release@10 prepare@12 wait@30 observe@100 pick@110 release@120 prepare@122 wait@140",
		"barrier":            "empty@10 filling@15 open@95 empty@120 filling@125 open@205",
		"node 0 (leader)":    "release@10 step@25 wait@40 release@120 step@135 wait@150",
		"node 7 (straggler)": "release@10 crash@20 step@25 wait@40 release@120 step@135 wait@150",
	}
	for lane, events := range lanes {
		var got []string
		for _, e := range events {
			got = append(got, fmt.Sprint(e.Name, "@", e.Time))
		}
		if strings.Join(got, " ") != want[lane] {
			t.Errorf("lane %q has %q, want %q", lane, got, want[lane])
		}
	}
	if len(lanes) != len(want) {
		t.Errorf("%d lanes, want %d", len(lanes), len(want))
	}
}

// A viewer drops a slice that overlaps another of its lane.
func TestSlicesOfALaneNeverOverlap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var rounds []actors.Round
		for start := 0; start < 300; start += 100 {
			m := rapid.SliceOfN(rapid.IntRange(start-20, start+120), 3, 3).Draw(t, "span")
			span := actors.Span{Woken: at(m[0]), Stepping: at(m[1]), Stepped: at(m[2]), Crashed: rapid.Bool().Draw(t, "crashed")}
			rounds = append(rounds, actors.Round{Timing: anyTiming(t, start), Spans: []actors.Span{span}})
		}
		for lane, events := range drawn(t, &Timeline{First: 1, Rounds: 3, Sample: []int{0}, Delays: rapid.Bool().Draw(t, "delays")}, rounds) {
			var end float64
			for _, e := range events {
				if e.Time < end || *e.Duration < 0 {
					t.Fatalf("%s: %s lasts %v from %v, but the one before ends at %v", lane, e.Name, *e.Duration, e.Time, end)
				}
				end = e.Time + *e.Duration
			}
		}
	})
}

func TestSampleNodes(t *testing.T) {
	if got, want := SampleNodes(100, 6, []int{7, 50}), []int{0, 7, 25, 50, 51, 75}; !slices.Equal(got, want) {
		t.Errorf("%v, want %v", got, want)
	}
	rapid.Check(t, func(t *rapid.T) {
		n, size := rapid.IntRange(1, 40).Draw(t, "n"), rapid.IntRange(1, 50).Draw(t, "size")
		stragglers := rapid.SliceOfDistinct(rapid.IntRange(0, n-1), rapid.ID).Draw(t, "stragglers")
		got := SampleNodes(n, size, stragglers)
		if len(got) != min(n, size) || got[0] != 0 || got[len(got)-1] >= n {
			t.Fatalf("%v", got)
		}
	})
}

func TestTimelineCountsTheCrashesThatItLeavesOut(t *testing.T) {
	const each = maxCrashes/2 + 5
	crashed := make([]actors.Span, each)
	for i := range crashed {
		crashed[i] = actors.Span{Node: i + 1, Crashed: true}
	}
	timeline := Timeline{Rounds: 2, Sample: []int{0}}
	observe := func(round, crashes int64, spans []actors.Span) {
		timeline.Observe(&actors.Round{Tally: actors.Tally{Rounds: round, Restarts: crashes}, Spans: spans}, round > 1)
	}
	observe(1, each, crashed)
	observe(2, 2*each, crashed)
	observe(3, 3*each, crashed)
	full := timeline
	observe(4, 3*each+3, crashed[:3])
	if got := full.CrashesLeftOut(); got != 10 || full.kept[0].number != 2 {
		t.Errorf("%d crashes are left out from round %d on, want 10 from round 2", got, full.kept[0].number)
	}
	if got := timeline.kept[1]; len(timeline.kept) != 2 || len(got.crashes) != 3 {
		t.Errorf("once round 2 has made way, there are %d rounds, and %d crashes in the last", len(timeline.kept),
			len(got.crashes))
	}
}
