package web

import (
	"bufio"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
)

// A liveEvent is a sample as docs/dashboard.md has it.
type liveEvent struct {
	Round        int64
	Phase, Nodes string
	Held, Links  []int
}

// awaitSample reads a run's live events up to the first sample that is wanted.
func (v visit) awaitSample(wanted func(liveEvent) bool) liveEvent {
	v.t.Helper()
	response := v.open("GET "+v.path+"/events?live=1", "")
	defer response.Body.Close() //nolint:errcheck // the rest is not wanted
	lines := bufio.NewScanner(response.Body)
	var last liveEvent
	for lines.Scan() {
		if lines.Text() == "event: live" && lines.Scan() {
			if last = decode[liveEvent](v.t, strings.TrimPrefix(lines.Text(), "data: ")); wanted(last) {
				return last
			}
		}
	}
	v.t.Fatalf("the stream ended (%v) after the sample %+v", lines.Err(), last)
	return last
}

func (v visit) interfere(action string, node int) {
	v.t.Helper()
	v.control(fmt.Sprintf(`{"action": %q, "node": %d}`, action, node))
}

// activities lists what a node did in the latest round of a frame.
func activities(f view, node int) (all []string) {
	for _, part := range f.Timeline[len(f.Timeline)-1].Nodes[node].Parts {
		all = append(all, part.Activity)
	}
	return all
}

func TestTheBarrierWaitsForAHeldNode(t *testing.T) {
	for _, scheduler := range headcount.Schedulers() {
		v := newSite(t).start(`{"nodes": 5, "round": 2, "scheduler": "` + scheduler + `"}`)
		v.watch(paused)
		v.interfere("hold", 3)
		v.control(`{"action": "step"}`)
		p := v.awaitSample(func(p liveEvent) bool { return p.Nodes == "wwwhw" })
		if p.Round != 3 || p.Phase != "filling" || !slices.Equal(p.Held, []int{3}) || v.frame("").Round != 2 {
			t.Errorf("%s: the sample is %+v", scheduler, p)
		}
		v.expect(http.StatusOK, `"nodes":"wwwhw"`, "GET "+v.path+"/live", "")

		v.interfere("let-go", 3)
		v.watch(paused)
		f := v.frame("?timeline=1")
		if f.Round != 3 || !slices.Equal(f.Links, p.Links) || !slices.Contains(activities(f, 3), "held") || slices.Contains(activities(f, 2), "held") {
			t.Errorf("%s: after the sample %+v came %+v", scheduler, p, f)
		}
		v.matches(headcount.Config{Nodes: 5, Seed: 1})
	}
}

func TestAHoldStopsAFastRunAtTheRoundThatIsShown(t *testing.T) {
	v := newSite(t).start(`{"nodes": 40, "protocol": "incremental"}`)
	v.watch(func(f view) bool { return f.Round > 0 })
	v.interfere("hold", 0)
	p := v.awaitSample(func(p liveEvent) bool { return p.Nodes == "h"+strings.Repeat("w", 39) })
	if shown := v.frame("").Round; p.Round != shown+1 {
		t.Errorf("round %d waits, and round %d is shown", p.Round, shown)
	}
}

func TestACrashedActorIsRestarted(t *testing.T) {
	v := newSite(t).start(`{"nodes": 4, "round": 1}`)
	v.watch(paused)
	v.interfere("crash", 1)
	if got := v.matches(headcount.Config{Nodes: 4, Seed: 1}).Concurrency.Restarts; got != 1 {
		t.Errorf("%d restarts, want 1", got)
	}
	v.expect(http.StatusConflict, "has ended", "POST "+v.path+"/control", `{"action": "crash", "node": 1}`)
}

func TestBadInterferenceIsRefused(t *testing.T) {
	v := newSite(t).start(waiting)
	for body, remedy := range map[string]string{
		`{"action": "hold"}`:                         "use 0 to 3",
		`{"action": "crash", "node": 4}`:             "use 0 to 3",
		`{"action": "pause", "node": 1}`:             "goes with the action hold",
		`{"action": "hold", "node": 1, "speed": 10}`: "in another request",
	} {
		v.expect(http.StatusBadRequest, remedy, "POST "+v.path+"/control", body)
	}
}

func TestTheTimelineOfALargeRunHasASampleAndTheSlowest(t *testing.T) {
	v := newSite(t).start(`{"nodes": 300, "protocol": "adaptive", "round": 8}`)
	if f := v.watch(paused); f.Timeline != nil {
		t.Error("a viewer who did not ask got the timeline")
	}
	v.interfere("hold", 151)
	v.control(`{"action": "step"}`)
	v.awaitSample(func(p liveEvent) bool { return strings.Count(p.Nodes, "w") == 299 && p.Nodes[151] == 'h' })
	v.interfere("let-go", 151)
	v.watch(paused)
	rounds := v.frame("?timeline=1").Timeline
	if len(rounds) != timelineRounds {
		t.Fatalf("the timeline has %d rounds", len(rounds))
	}
	if last := rounds[len(rounds)-1]; last.Round != 9 || len(last.Nodes) != sampledNodes ||
		len(last.Slowest) != slowestShown || last.Slowest[0].Node != 151 {
		t.Errorf("the last round is %+v", last)
	}
}
