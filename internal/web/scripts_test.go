package web

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
)

// hasty counts its neighbours, so it is right only where all nodes are linked.
const hasty = `
told = []
goal = "count-apart"
rounds = param("rounds", 1)

def start(node):
    node.waited = 0

def send(node):
    return 1

def step(node, inbox):
    node.waited += 1
    print("heard", len(inbox))
    node.count = len(inbox) + 1
    return node.waited >= rounds
`

func allowScripts(o *Options) { o.Scripts = true }

// asJSON makes a request's body of names and values.
func asJSON(pairs ...string) string {
	object := map[string]string{}
	for i := 0; i < len(pairs); i += 2 {
		object[pairs[i]] = pairs[i+1]
	}
	data, _ := json.Marshal(object)
	return string(data)
}

func recorded(t *testing.T, cfg headcount.Config) string {
	t.Helper()
	var file bytes.Buffer
	cfg.Record = &file
	if result, err := headcount.Run(t.Context(), cfg); result.Rounds == 0 {
		t.Fatal(err)
	}
	return file.String()
}

func TestAVisitorsScriptRunsWithItsParametersAndShowsItsFields(t *testing.T) {
	s := newSite(t, allowScripts)
	order := asJSON("script", hasty, "nodes", "2", "param.rounds", "3", "round", "2")
	s.expect(http.StatusOK, `"parameters":[{"name":"rounds","default":1`, "POST /api/plan", order)
	v := s.start(order)
	v.watch(paused)
	v.expect(http.StatusOK, `"values":[{"name":"waited","text":"2"},{"name":"printed","text":"heard 1"}]`,
		"GET "+v.path+"?node=1", "")
	v.matches(headcount.Config{Script: headcount.NewScript(ownScriptName, hasty), Nodes: 2, Seed: 1,
		Params: map[string]any{"rounds": 3}})
	v.downloadsWhole()
	s.expect(http.StatusBadRequest, `"setting":"param"`, "POST /api/runs", asJSON("script", hasty, "param.round", "3"))
	s.expect(http.StatusBadRequest, "is unknown", "POST /api/runs", asJSON("nodes.a", "3"))
}

func TestAScriptsErrorsNameTheirLine(t *testing.T) {
	s := newSite(t, allowScripts)
	s.expect(http.StatusOK, `"setting":"script","line":3`, "POST /api/plan",
		asJSON("script", strings.Replace(hasty, "goal =", "goal is", 1)))
	v := s.start(asJSON("script", strings.Replace(hasty, "+ 1", "// 0", 1), "nodes", "2"))
	v.watch(ended)
	v.expect(http.StatusOK, `"line":15`, "GET "+v.path, "")
}

// The top level of this script fails, so any answer that shows its message has executed it.
func TestNoPartOfAVisitorsScriptIsExecutedUnlessTheOwnerAllowsIt(t *testing.T) {
	const tripwire = `x = param("trip", False)` + "\n" + `y = fail("exec" + "uted") if x else 0` + hasty
	failing := strings.Replace(tripwire, "if x else", "if not x else", 1)
	closed, open := newSite(t), newSite(t, allowScripts)
	for _, request := range []string{"POST /api/plan", "POST /api/runs", "POST /api/verify"} {
		for _, name := range []string{"", "names.star"} {
			order := asJSON("script", failing, "protocol", name)
			if a := closed.ask(request, order); !strings.Contains(a.body, "--allow-scripts") ||
				strings.Contains(a.body, "executed") {
				t.Errorf("%s: a server that runs no scripts answers %s", request, a.body)
			}
		}
		if a := open.ask(request, asJSON("script", failing)); !strings.Contains(a.body, "executed") {
			t.Errorf("%s: a server that runs scripts answers %s", request, a.body)
		}
	}

	f := closed.upload("", recorded(t, headcount.Config{Script: headcount.NewScript("mine.star", tripwire), Nodes: 2}))
	if f.Script == nil || f.Script.Source != tripwire {
		t.Errorf("the upload has the script %+v", f.Script)
	}
	for _, name := range []string{"", "mine.star"} {
		closed.expect(http.StatusBadRequest, "--allow-scripts", "POST /api/runs",
			asJSON("file", f.ID, "protocol", name, "param.trip", "true"))
	}
	if end := closed.start(asJSON("file", f.ID, "protocol", "history")).watch(ended); end.Result.Count != 2 {
		t.Errorf("another protocol on its links ends as %+v", end.Result)
	}
}

func TestEveryServerRunsTheExamples(t *testing.T) {
	s := newSite(t)
	for _, example := range examples() {
		cfg := headcount.Config{Script: example, Nodes: 3, Seed: 1, MaxRounds: 20}
		s.start(asJSON("protocol", example.Name(), "nodes", "3", "max_rounds", "20")).matches(cfg)
		if end := s.start(asJSON("file", s.upload("", recorded(t, cfg)).ID)).watch(ended); !end.Replay.Matches {
			t.Errorf("a recording of %s ends as %+v", example.Name(), end.Result)
		}
	}
}

func TestNoSettingNamesAPath(t *testing.T) {
	folder := t.TempDir()
	for name, content := range map[string]string{"mine.star": hasty, "inputs.csv": "0,red\n1,blue\n"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s, path := newSite(t, allowScripts), filepath.Join(folder, "mine.star")
	for _, request := range []string{"POST /api/runs", "POST /api/verify"} {
		s.expect(http.StatusBadRequest, `"setting":"protocol"`, request, asJSON("protocol", path))
		s.expect(http.StatusBadRequest, "is not understood", request,
			asJSON("protocol", "history-optimal", "inputs", filepath.Join(folder, "inputs.csv")))
	}
	if v := s.start(asJSON("protocol", path, "script", hasty)); strings.Contains(v.Command, folder) {
		t.Errorf("the command is %s", v.Command)
	}
}

func TestVerifyEndsWithACounterexampleThatOpens(t *testing.T) {
	s := newSite(t, allowScripts, func(o *Options) { o.Limits.Upload = 0 })
	lines := strings.Split(strings.TrimSpace(s.expect(http.StatusOK, "", "POST /api/verify",
		asJSON("script", hasty, "nodes", "99")).body), "\n")
	last := decode[progress](t, lines[len(lines)-1])
	if last.Outcome != "broken" || last.Broken != 3 || last.Counterexample == nil || last.Counterexample.Round != 1 {
		t.Fatalf("the search ends with %s", lines[len(lines)-1])
	}
	if end := s.start(asJSON("file", last.Counterexample.File.ID)).watch(ended); end.Result.Outcome != "wrong" ||
		!end.Replay.Matches {
		t.Errorf("the counterexample ends as %+v, %+v", end.Result, end.Replay)
	}
	s.expect(http.StatusOK, `"line":15`, "POST /api/verify", asJSON("script", strings.Replace(hasty, "+ 1", "// 0", 1)))
}

func TestVerifyIsBounded(t *testing.T) {
	s := newSite(t)
	s.expect(http.StatusBadRequest, fmt.Sprint("up to ", verifyTime), "POST /api/verify",
		asJSON("protocol", "ids", "time", "1h"))
	var searches []io.Closer
	for range maxVerifiers {
		search := s.open("POST /api/verify", asJSON("protocol", "ids")) //nolint:bodyclose // it is, below
		searches = append(searches, search.Body)
	}
	brief := asJSON("protocol", "ids", "time", "1ms")
	s.expect(http.StatusTooManyRequests, "is busy", "POST /api/verify", brief)
	for _, search := range searches {
		_ = search.Close()
	}
	eventually(t, "a search ends when its client leaves", func() bool {
		return strings.Contains(s.ask("POST /api/verify", brief).body, `"outcome":"unbroken"`)
	})
}
