package telemetry

import (
	"io"
	"net"
	"net/http"
	"runtime/trace"
	"strings"
	"testing"
	"time"
)

func TestParseAddress(t *testing.T) {
	for given, want := range map[string]string{
		"9090": "127.0.0.1:9090", ":9090": "127.0.0.1:9090", "0.0.0.0:0": "0.0.0.0:0", "[::1]:80": "[::1]:80",
		"": "", "localhost": "", "65536": "", "-1": "", "::1:80": "", "http://localhost:80": "",
	} {
		if got, err := ParseAddress(given); got != want || (err != nil) != (want == "") {
			t.Errorf("%q: %q and %v, want %q", given, got, err, want)
		}
	}
}

func FuzzParseAddress(f *testing.F) {
	f.Add("9090")
	f.Add("[::1]:80")
	f.Fuzz(func(t *testing.T, given string) {
		address, err := ParseAddress(given)
		if host, _, splitErr := net.SplitHostPort(address); err == nil && (splitErr != nil || host == "") {
			t.Errorf("%q gives %q, which has no host", given, address)
		}
	})
}

func serving(t *testing.T) (address string, stop func() error) {
	listener, err := Listen("127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(http.DefaultClient.CloseIdleConnections)
	return listener.Addr().String(), Serve(listener, NewMetrics())
}

func get(t *testing.T, address, path string) (status int, body string) {
	request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, "http://"+address+path, nil)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Error(err)
		return 0, ""
	}
	defer func() { _ = response.Body.Close() }()
	data, err := io.ReadAll(response.Body)
	if err != nil {
		t.Error(err)
	}
	return response.StatusCode, string(data)
}

func TestRoutes(t *testing.T) {
	const gzip = "\x1f\x8b"
	address, stop := serving(t)
	for _, c := range []struct {
		path   string
		status int
		want   string
	}{
		{"/", 200, `href="/debug/pprof/heap?debug=1"`},
		{"/metrics", 200, "headcount_rounds_total 0"},
		{"/debug/pprof/goroutine?debug=1", 200, "goroutine profile: total"},
		{"/debug/pprof/heap", 200, gzip},
		{"/debug/pprof/profile?seconds=0.01", 200, gzip},
		{"/debug/pprof/profile?seconds=soon", 400, "a number above 0"},
		{"/debug/pprof/profile?seconds=1m", 400, "a number above 0"},
		{"/debug/pprof/heap?seconds=5", 400, "is a snapshot"},
		{"/debug/pprof/heap?debug=yes", 400, "use 0, 1 or 2"},
		{"/debug/pprof/nothing", 404, "no such profile"},
	} {
		if status, body := get(t, address, c.path); status != c.status || !strings.Contains(body, c.want) {
			t.Errorf("%s: %d %.80q, want %d %q", c.path, status, body, c.status, c.want)
		}
	}
	if _, err := Listen(address); err == nil || !strings.Contains(err.Error(), "port 0 for a free one") {
		t.Errorf("on a port in use: %v", err)
	}
	if err := stop(); err != nil {
		t.Error(err)
	}
}

func TestTheEndOfARunDeliversTheProfileUnderWay(t *testing.T) {
	address, stop := serving(t)
	taken := make(chan string)
	go func() {
		_, body := get(t, address, "/debug/pprof/trace?seconds=3600")
		taken <- body
	}()
	for !trace.IsEnabled() && !t.Failed() {
		time.Sleep(time.Millisecond)
	}
	if status, _ := get(t, address, "/debug/pprof/trace"); status != http.StatusConflict {
		t.Errorf("a second trace gets the status %d", status)
	}
	if err := stop(); err != nil {
		t.Error(err)
	}
	if body := <-taken; !strings.HasPrefix(body, "go 1.") {
		t.Errorf("the trace begins %.20q", body)
	}
}
