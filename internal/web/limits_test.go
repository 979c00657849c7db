package web

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/memory"
)

const waiting = `{"nodes": 4, "paused": true}`

func (s *site) hasMetric(line string) bool {
	return strings.Contains(s.ask("GET /metrics", "").body, "\n"+line+"\n")
}

func TestRunsAreCapped(t *testing.T) {
	s := newSite(t, func(o *Options) { o.Limits.Runs = 2 })
	first, second := s.start(waiting), s.start(waiting)
	s.expect(http.StatusTooManyRequests, "limit of 2 runs", "POST /api/runs", waiting)

	s.expect(http.StatusNoContent, "", "DELETE "+first.path, "")
	s.start(waiting)
	second.matches(headcount.Config{Nodes: 4, Seed: 1})
	s.start(waiting)
	s.expect(http.StatusTooManyRequests, "limit of 2 runs", "POST /api/runs", waiting)
}

func TestMemoryIsCapped(t *testing.T) {
	s := newSite(t, func(o *Options) { o.Limits.Memory = 50 << 20 })
	s.expect(http.StatusBadRequest, "this server allows 50 MiB", "POST /api/runs", `{"nodes": 9000, "protocol": "adaptive"}`)
	first := s.start(waiting)
	s.expect(http.StatusTooManyRequests, "others leave", "POST /api/runs", waiting)
	s.expect(http.StatusNoContent, "", "DELETE "+first.path, "")
	s.start(waiting)
}

// The ring traps Done, so its views grow until the deadline. Each run is forecast
// at a little over 40 MiB.
func TestARunOutgrowsItsForecastOnlyIntoWhatOthersLeave(t *testing.T) {
	const growing = `{"nodes": 800, "protocol": "history-early", "adversary": "ring", "rewire_every": 32, "scheduler": "pool"}`
	s := newSite(t, func(o *Options) { o.Limits.Memory = 83 << 20 })
	if alone := s.start(growing).watch(ended).Result; alone.Outcome != "counted" {
		t.Fatalf("alone: %s", alone.Explanation)
	}
	s.start(waiting)
	if crowded := s.start(growing).watch(ended).Result; !strings.Contains(crowded.Explanation, "other runs have the rest") {
		t.Errorf("beside another run: %s %s", crowded.Outcome, crowded.Explanation)
	}
}

// withRoomFor gives a server the memory for so many runs of cfg.
func withRoomFor(t *testing.T, runs float64, cfg headcount.Config) func(*Options) {
	plan, err := cfg.Plan()
	if err != nil {
		t.Fatal(err)
	}
	return func(o *Options) {
		o.Room = memory.Room{Bytes: memory.Base + int64(runs*float64(costOf(new(order), plan).held)), Source: "this container"}
	}
}

func TestRunsShareTheMemoryOfTheProcess(t *testing.T) {
	const settings = `{"nodes": 200, "protocol": "adaptive", "max_rounds": 2, "round": 1}`
	s := newSite(t, withRoomFor(t, 2.5, headcount.Config{Nodes: 200, Protocol: headcount.Adaptive}))
	s.expect(http.StatusBadRequest, "this container leaves the server", "POST /api/runs", `{"nodes": 1000, "protocol": "adaptive"}`)
	s.expect(http.StatusOK, `"offers":[{"settings":{"scheduler":"pool"}`, "POST /api/plan", `{"nodes": 520, "protocol": "adaptive"}`)

	first, second := s.start(settings), s.start(settings)
	first.watch(paused)
	s.expect(http.StatusTooManyRequests, "others leave", "POST /api/runs", settings)
	s.expect(http.StatusTooManyRequests, "others leave", "GET "+first.path+"/recording", "")

	// A finished run keeps its memory until another needs it.
	first.control(`{"action": "play"}`)
	first.watch(ended)
	s.start(waiting)
	s.expect(http.StatusOK, "ended", "GET "+first.path, "")
	s.start(settings)
	s.expect(http.StatusNotFound, "since it had ended and its memory was needed", "GET "+first.path, "")

	for range 3 {
		s.expect(http.StatusNoContent, "", "DELETE "+second.path, "")
		second = s.start(settings)
	}
	s.expect(http.StatusTooManyRequests, "others leave", "POST /api/runs", settings)
}

func TestAFileThatIsTooLargeIsNotToldToUseFewerNodes(t *testing.T) {
	s := newSite(t, func(o *Options) { o.Limits.Memory = 50 << 20 })
	var path strings.Builder
	for node := range 3000 {
		fmt.Fprintln(&path, node, node+1)
	}
	order := `{"protocol": "adaptive", "max_rounds": 2, "file": "` + s.upload("", path.String()).ID + `"}`
	s.expect(http.StatusBadRequest, "for the 3001 nodes of the file, and this server allows 50 MiB",
		"POST /api/runs", order)
	s.expect(http.StatusOK, `"offers":[{"settings":{"scheduler":"pool"}`, "POST /api/plan", order)
}

func TestBodiesAreCapped(t *testing.T) {
	s := newSite(t)
	s.expect(http.StatusOK, "command", "POST /api/plan", strings.Repeat(" ", maxBodyBytes-2)+"{}")
	s.expect(http.StatusRequestEntityTooLarge, "163840 bytes", "POST /api/runs",
		strings.Repeat(" ", maxBodyBytes-1)+"{}")
}

func TestStreamsAreCapped(t *testing.T) {
	v := newSite(t).start(waiting)
	var streams []io.Closer
	for range maxStreams {
		streams = append(streams, v.open("GET "+v.path+"/events", "").Body) //nolint:bodyclose // closed below
	}
	v.expect(http.StatusTooManyRequests, "close a stream", "GET "+v.path+"/events", "")
	_ = streams[0].Close()
	eventually(t, "there is room", func() bool { return v.ask("HEAD "+v.path+"/events", "").status == http.StatusOK })
	for _, stream := range streams {
		_ = stream.Close()
	}
}

func TestStalledStreamsLockNobodyOut(t *testing.T) {
	v := newSite(t).start(`{"speed": 1}`)
	for range maxStreams {
		defer v.open("GET "+v.path+"/events", "").Body.Close() //nolint:errcheck // nobody reads it
	}
	v.control(`{"action": "pause"}`)
	v.expect(http.StatusOK, `"playing":false`, "GET "+v.path, "")
	v.expect(http.StatusNoContent, "", "DELETE "+v.path, "")
}

func TestHeadOfTheEventsLeavesTheConnectionFree(t *testing.T) {
	v := newSite(t).start(waiting)
	v.client.CloseIdleConnections()
	v.client.Transport = &http.Transport{MaxConnsPerHost: 1}
	if a := v.expect(http.StatusOK, "", "HEAD "+v.path+"/events", ""); a.header.Get("Content-Type") != "text/event-stream" {
		t.Errorf("the header is %v", a.header)
	}
	v.expect(http.StatusOK, "ok", "GET /healthz", "")
}

func TestOnlyTheLatestFinishedRunsAreKept(t *testing.T) {
	s := newSite(t, func(o *Options) { o.Limits.Runs = 1 })
	first := s.start(`{"nodes": 2}`)
	first.watch(ended)
	second := s.start(`{"nodes": 2}`)
	second.watch(ended)
	s.expect(http.StatusNotFound, "only the latest such runs are kept", "GET "+first.path, "")
	s.expect(http.StatusNotFound, "there is no such run; start", "GET "+first.path+"x", "")
	s.expect(http.StatusOK, "counted", "GET "+second.path, "")
}

func TestAbandonedRunsAreReaped(t *testing.T) {
	s := newSite(t, func(o *Options) { o.Limits.Idle = time.Second })
	watched := s.start(waiting)
	stream := s.open("GET "+watched.path+"/events", "")
	abandoned := s.start(`{"speed": 1}`)

	eventually(t, "a run is reaped", func() bool { return s.hasMetric(`headcount_runs_total{outcome="interrupted"} 1`) })
	s.expect(http.StatusNotFound, "nobody watched it for 1s", "GET "+abandoned.path, "")
	s.expect(http.StatusOK, "paused", "GET "+watched.path, "")

	_ = stream.Body.Close()
	eventually(t, "the other is reaped", func() bool { return s.hasMetric("headcount_runs_active 0") })
	s.expect(http.StatusNotFound, "no such run", "GET "+watched.path, "")
}

// A stallingListener has connections whose peer takes no events until resume is
// closed. Real ones would first fill megabytes of the kernel's buffers.
type stallingListener struct {
	net.Listener
	stall  func()
	resume chan struct{}
}

type stallingConn struct {
	net.Conn
	listener stallingListener
}

func (l stallingListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	return stallingConn{conn, l}, err
}

func (c stallingConn) Write(p []byte) (int, error) {
	if strings.Contains(string(p), "data: ") {
		c.listener.stall()
		<-c.listener.resume
	}
	return c.Conn.Write(p)
}

func TestStalledViewerNeitherHoldsARunNorQueuesFrames(t *testing.T) {
	stalled, resume := make(chan struct{}), make(chan struct{})
	release := sync.OnceFunc(func() { close(resume) })
	defer release()
	v := serveOn(t, stallingListener{listen(t, "127.0.0.1:0"), sync.OnceFunc(func() { close(stalled) }), resume}).start(waiting)

	viewer, err := net.Dial("tcp", v.address())
	if err != nil {
		t.Fatal(err)
	}
	defer viewer.Close() //nolint:errcheck // the server has closed it
	if _, err := io.WriteString(viewer, "GET "+v.path+"/events HTTP/1.0\r\nHost: localhost\r\n\r\n"); err != nil {
		t.Fatal(err)
	}
	<-stalled
	for range 5 {
		v.control(`{"action": "next-phase"}`)
		eventually(t, "the run pauses", func() bool { return paused(v.frame("")) })
	}
	v.control(`{"action": "play"}`)
	eventually(t, "the run ends", func() bool { return ended(v.frame("")) })

	release()
	events, err := io.ReadAll(viewer)
	if frames := strings.Count(string(events), "data: "); err != nil || frames != 2 || !strings.Contains(string(events), `"counted"`) {
		t.Errorf("the viewer got %d frames and the error %v, want the one that stalled and the last", frames, err)
	}
}

func TestStoppingEndsRunsAndStreams(t *testing.T) {
	s := newSite(t)
	// A round of these would take the pool longer than the test's patience.
	v := s.start(`{"nodes": 2000, "protocol": "adaptive", "scheduler": "pool", "jitter": "1s"}`)
	v.watch(func(f view) bool { return f.State == "running" })
	stream := s.open("GET "+v.path+"/events", "")
	defer stream.Body.Close() //nolint:errcheck // it has been read
	s.stop()
	if _, err := io.ReadAll(stream.Body); err != nil {
		t.Errorf("the stream was cut off: %v", err)
	}
}
