package web

import (
	"fmt"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A tourStep is an article of the page.
type tourStep struct {
	*site
	run, twin, stop, text string
}

func tourSteps(t *testing.T) (steps []tourStep) {
	t.Helper()
	s := newSite(t)
	article := regexp.MustCompile(`(?s)<article data-run="([^"]+)"(?:\s+data-twin="([^"]+)")?(?: data-stop="(\d+)")?>(.*?)</article>`)
	for _, found := range article.FindAllStringSubmatch(html.UnescapeString(s.ask("GET /", "").body), -1) {
		steps = append(steps, tourStep{s, found[1], found[2], found[3], found[4]})
	}
	if len(steps) != 6 {
		t.Fatalf("the tour has %d steps", len(steps))
	}
	return steps
}

func (s tourStep) says(format string, values ...any) {
	s.t.Helper()
	if claim := fmt.Sprintf(format, values...); !strings.Contains(s.text, claim) {
		s.t.Errorf("the run shows %q, but the tour says:%s", claim, s.text)
	}
}

// orderOf returns the body for a link of the page, with some settings changed.
func orderOf(t *testing.T, link string, changes ...string) string {
	t.Helper()
	query, err := url.ParseQuery(link)
	if err != nil {
		t.Fatal(err)
	}
	var pairs []string
	for key := range query {
		if key != "tab" && key != "node" { // these are the page's own
			pairs = append(pairs, key, query.Get(key))
		}
	}
	return asJSON(append(pairs, changes...)...)
}

// reach returns the frame in which the run of a link pauses or ends.
func (s *site) reach(link string, changes ...string) view {
	s.t.Helper()
	v := s.start(orderOf(s.t, link, append([]string{"speed", "max"}, changes...)...))
	defer v.expect(http.StatusNoContent, "", "DELETE "+v.path, "")
	return v.watch(func(f view) bool { return paused(f) || ended(f) })
}

func TestTheTemptingProtocolIsRightAndThenFooled(t *testing.T) {
	steps := tourSteps(t)
	steps[0].says("You can see all %d,", len(steps[0].reach(steps[0].run, "round", "1").Values))

	tempting, fooled := steps[1], steps[2]
	tempting.says("it counts %d. That is right.", tempting.reach(tempting.run).Result.Count)
	tempting.expect(http.StatusOK, `"params":{"window":20}`, "POST /api/plan", orderOf(t, tempting.run))
	tempting.says("has come for 20 rounds")
	if start := tempting.reach(tempting.run, "round", "0"); start.Shows != "energy" || start.Values[0] != 0 ||
		start.Values[7] != 1 {
		t.Errorf("the nodes begin with the %s %v", start.Shows, start.Values)
	}

	end := fooled.reach(fooled.run)
	fooled.says("The same %d nodes", len(end.Values))
	fooled.says("It counts %d.", end.Leader.Count)
	patient := []string{"param.window", "300"}
	enough, longer := fooled.reach(fooled.run, patient...), fooled.reach(fooled.run, append(patient, "nodes", "16")...)
	if end.Result.Outcome != "wrong" || enough.Result.Outcome != "counted" || longer.Result.Outcome != "wrong" {
		t.Errorf("the line gives %+v, with a longer wait %+v, and a longer line %+v", end.Result, enough.Result,
			longer.Result)
	}
}

func TestTheTwoRingsLookTheSameUpToTheRoundThatTheTourNames(t *testing.T) {
	s := tourSteps(t)[3]
	var left, right view
	for round := 0; left.LeaderClass == right.LeaderClass && round < 10; round++ {
		left, right = s.reach(s.run, "round", strconv.Itoa(round)), s.reach(s.twin, "round", strconv.Itoa(round))
	}
	s.says("differ in round %d.", left.Round)
	s.says("through round %d its view is exactly that of the leader of %d.", left.Round-1, len(right.Values))
	if s.stop != fmt.Sprint(left.Round-1) {
		t.Errorf("the step pauses in round %s, and the leaders differ in round %d", s.stop, left.Round)
	}

	reached, hops := []int{0}, 0
	for ; len(reached) < len(left.Values); hops++ {
		before := slices.Clone(reached)
		for i, end := range left.Links {
			if slices.Contains(before, left.Links[i^1]) && !slices.Contains(reached, end) {
				reached = append(reached, end)
			}
		}
	}
	s.says("In the ring of %d, news from every node reaches the leader by round %d.", len(left.Values), hops)
}

func TestSevenUnitsDoNotMeanEightNodes(t *testing.T) {
	s := tourSteps(t)[4]
	left := s.reach(s.run)
	right := s.reach(s.twin, "round", fmt.Sprint(left.Round))
	s.says("At the estimate %d, the leader of %d already holds %.3g units.", left.Estimate, len(left.Values),
		left.Leader.Energy)
	s.says("holds %.3g units in the same round, and has %d nodes.", right.Leader.Energy, len(right.Values))
	if left.Shows != "energy" || right.Estimate != left.Estimate {
		t.Errorf("the step shows %s, and the estimates %d and %d", left.Shows, left.Estimate, right.Estimate)
	}
	for link, want := range map[string]int{s.run: len(left.Values), s.twin: len(right.Values)} {
		if end := s.reach(link, "round", "", "scheduler", "pool"); end.Result.Count != want {
			t.Errorf("%s ends as %+v", link, end.Result)
		}
	}
}

func TestTheBarrierKeepsDelaysAndCrashesFromChangingTheCount(t *testing.T) {
	s := tourSteps(t)[5]
	// On its way to a round, a run skips its delays.
	faulty, calm := s.reach(s.run, "round", "100000"), s.reach(s.run, "jitter", "", "stragglers", "", "crash_rate", "")
	if *faulty.Result != *calm.Result || faulty.Concurrency.Restarts == 0 {
		t.Errorf("after %d restarts the result is %+v, and without faults %+v", faulty.Concurrency.Restarts,
			faulty.Result, calm.Result)
	}
}
