package web

import (
	"fmt"
	"net/http"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func TestTheGuidesExercisesHaveTheirAnswers(t *testing.T) {
	guide, err := os.ReadFile("../../docs/guide.md")
	if err != nil {
		t.Fatal(err)
	}
	var links []string
	for _, found := range regexp.MustCompile(`\(http://127.0.0.1:8080/\?([^)]+)\)`).FindAllStringSubmatch(string(guide), -1) {
		links = append(links, found[1])
	}
	if len(links) != 5 {
		t.Fatalf("the guide has the links %q", links)
	}
	s := newSite(t)
	says := func(format string, values ...any) {
		t.Helper()
		if claim := fmt.Sprintf(format, values...); !strings.Contains(string(guide), claim) {
			t.Errorf("the guide does not say %q", claim)
		}
	}

	end := s.reach(links[0])
	for end.Result.Outcome == "counted" && len(end.Values) < 10 {
		end = s.reach(links[0], "nodes", strconv.Itoa(len(end.Values)+1))
	}
	says("A line of %d is counted as %d.", len(end.Values), end.Leader.Count)
	says("The run ends as %s:", s.reach(links[1]).Result.Outcome)
	for _, adversary := range []string{"ring", "starve"} {
		rounds := func(nodes string) int64 {
			return s.reach(links[2], "nodes", nodes, "adversary",
				adversary).Result.Rounds
		}
		says("which is %d, %d and %d,", rounds("6"), rounds("7"), rounds("8"))
	}
	for nodes, inputs := range map[string]string{"6": "red=2,blue=4", "12": "red=4,blue=8"} {
		v := s.start(orderOf(t, links[3], "speed", "max", "nodes", nodes, "inputs", inputs))
		v.watch(ended)
		v.expect(http.StatusOK, `"red":0.333`, "GET "+v.path, "")
	}
	says("counts [%d nodes]", s.reach(links[4]).Result.Count)
}
