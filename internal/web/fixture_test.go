package web

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
	"github.com/headcount-adn/headcount/protocol"
)

func TestMain(m *testing.M) {

	if token, ok := os.LookupEnv(workerToken); ok {
		beWorker(token)
		return
	}
	testkit.Main(m)
}

// inOwnProcess reports whether the test has a process to itself, as one that
// registers a definition must. If it has not, it is run in one.
func inOwnProcess(t *testing.T) bool {
	t.Helper()
	const alone = "HEADCOUNT_TEST_ALONE"
	if os.Getenv(alone) != "" {
		return true
	}
	cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), alone+"=1")
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
	return false
}

// patience bounds every wait. Only a failing test uses it up.
const patience = time.Minute

// A site is a server as a visitor sees it.
type site struct {
	t      *testing.T
	url    string
	client *http.Client
	// stop returns once the server has.
	stop func()
}

func siteAt(t *testing.T, address string) *site {
	s := &site{t: t, url: "http://" + address, client: &http.Client{Transport: &http.Transport{}, Timeout: patience}}
	t.Cleanup(s.client.CloseIdleConnections)
	return s
}

// newSite serves on a free port, with the default limits less any changes.
func newSite(t *testing.T, changes ...func(*Options)) *site {
	t.Helper()
	return serveOn(t, listen(t, "127.0.0.1:0"), changes...)
}

func listen(t *testing.T, address string) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", address)
	if err != nil {
		t.Fatal(err)
	}
	return listener
}

func serveOn(t *testing.T, listener net.Listener, changes ...func(*Options)) *site {
	options := Options{Limits: DefaultLimits}
	for _, change := range changes {
		change(&options)
	}
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error)
	go func() { done <- Serve(ctx, listener, options) }()
	s := siteAt(t, listener.Addr().String())
	s.stop = sync.OnceFunc(func() {
		cancel()
		if err := <-done; err != nil {
			t.Errorf("Serve: %v", err)
		}
	})
	t.Cleanup(s.stop)
	return s
}

func (s *site) address() string { return strings.TrimPrefix(s.url, "http://") }

type answer struct {
	status int
	header http.Header
	body   string
}

// open sends a request such as "GET /healthz", with headers such as "Host: x".
func (s *site) open(request, body string, headers ...string) *http.Response {
	s.t.Helper()
	method, path, _ := strings.Cut(request, " ")
	r, err := http.NewRequest(method, s.url+path, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		r.Header.Set(name, value)
	}
	r.Host = r.Header.Get("Host")
	response, err := s.client.Do(r)
	if err != nil {
		s.t.Fatal(err)
	}
	return response
}

func (s *site) ask(request, body string, headers ...string) answer {
	s.t.Helper()
	response := s.open(request, body, headers...)
	defer response.Body.Close() //nolint:errcheck // it has been read
	data, err := io.ReadAll(response.Body)
	if err != nil {
		s.t.Fatal(err)
	}
	return answer{response.StatusCode, response.Header, string(data)}
}

// expect is ask for an answer with this status that contains this text.
func (s *site) expect(status int, text, request, body string, headers ...string) answer {
	s.t.Helper()
	a := s.ask(request, body, headers...)
	if a.status != status || !strings.Contains(a.body, text) {
		s.t.Fatalf("%s %.80s %v: got %d %.300s, want %d with %q", request, body, headers, a.status, a.body, status, text)
	}
	return a
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %.300s", err, text)
	}
	return value
}

// A visit is one run as a visitor sees it.
type visit struct {
	*site
	path           string
	Protocol       string
	Command        string
	Notes, Workers []string
}

func (s *site) start(settings string) visit {
	s.t.Helper()
	a := s.expect(http.StatusCreated, `"id"`, "POST /api/runs", settings)
	v := decode[visit](s.t, a.body)
	v.site, v.path = s, a.header.Get("Location")
	return v
}

func (v visit) control(command string) {
	v.t.Helper()
	v.expect(http.StatusNoContent, "", "POST "+v.path+"/control", command)
}

// A view is a frame as docs/dashboard.md has it, apart from the server's types.
type view struct {
	State, Phase, Shows, Speed string
	Playing                    bool
	Round, Elapsed             int64
	Estimate                   int
	Leader                     reading
	LeaderClass                string `json:"leader_class"`
	Values, Places             []float64
	Links                      []int
	Trials                     []struct {
		Low, High float64
		Curve     [][2]float64
		Verdict   *protocol.Verdict
	}
	Concurrency struct {
		Restarts, Recoveries int64
		Arrivals             []int64 `json:"arrivals_ns"`
	}
	Node *struct {
		Sent  string
		Inbox []string
	}
	Timeline []struct {
		Round          int64
		Nodes, Slowest []struct {
			Node  int
			Parts []struct{ Activity string }
		}
	}
	Replay  *struct{ Checked, Matches bool }
	Workers []headcount.Placement
	Result  *struct {
		Outcome, Digest, Explanation string
		Count                        int
		Rounds                       int64
	}
}

func (v visit) frame(query string) view {
	v.t.Helper()
	return decode[view](v.t, v.expect(http.StatusOK, "", "GET "+v.path+query, "").body)
}

// watch reads the run's events up to the first frame that is wanted.
func (v visit) watch(wanted func(view) bool) view {
	v.t.Helper()
	response := v.open("GET "+v.path+"/events", "")
	defer response.Body.Close() //nolint:errcheck // the rest is not wanted
	var last string
	for lines := bufio.NewReader(response.Body); ; {
		line, err := lines.ReadString('\n')
		if err != nil {
			v.t.Fatalf("the stream ended (%v) after %.300s", err, last+line)
		}
		if data, ok := strings.CutPrefix(line, "data: "); ok {
			if f := decode[view](v.t, data); wanted(f) {
				return f
			}
			last = data
		}
	}
}

func paused(f view) bool { return f.State == "paused" }
func ended(f view) bool  { return f.State == "ended" }

// matches plays the run out, and checks it against one that nobody watches.
func (v visit) matches(cfg headcount.Config) view {
	v.t.Helper()
	want, err := headcount.Run(v.t.Context(), cfg)
	if err != nil {
		v.t.Fatal(err)
	}
	v.control(`{"action": "play", "speed": "max"}`)
	f := v.watch(ended)
	if got := f.Result; got.Outcome != string(want.Outcome) || got.Count != want.Count || got.Rounds != want.Rounds || got.Digest != want.Digest {
		v.t.Errorf("got %+v, want %s %d after %d rounds with the digest %s", *got, want.Outcome, want.Count, want.Rounds, want.Digest)
	}
	return f
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
