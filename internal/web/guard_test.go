package web

import (
	"io/fs"
	"net/http"
	"net/url"
	"strings"
	"testing"
)

func TestForeignHostsAreRefused(t *testing.T) {
	s := newSite(t, func(o *Options) { o.Hosts = []string{"lecture.example"} })
	for _, host := range []string{"localhost", "LOCALHOST:9", "127.0.0.1:8080", "[::1]:8080", "Lecture.example:443"} {
		s.expect(http.StatusOK, "ok", "GET /healthz", "", "Host: "+host)
	}
	for _, host := range []string{"other.example", "localhost.example", "127.0.0.1.example:8080", "www.lecture.example", "192.0.2.1"} {
		for _, request := range []string{"GET /", "GET /metrics", "POST /api/runs"} {
			s.expect(http.StatusForbidden, "--allow-host", request, "", "Host: "+host)
		}
	}
}

func TestCrossOriginWritesAreRefused(t *testing.T) {
	v := newSite(t).start(waiting)
	for _, header := range []string{"Origin: http://other.example", "Origin: http://127.0.0.1:9", "Origin: null", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Site: same-site"} {
		for _, request := range []string{"POST /api/runs", "POST " + v.path + "/control", "DELETE " + v.path} {
			v.expect(http.StatusForbidden, "other sites", request, `{"speed": 1}`, header)
		}
	}
	if f := v.watch(paused); f.Speed != "max" || !v.hasMetric("headcount_runs_active 1") {
		t.Errorf("a refused request took effect: %+v", f)
	}
	v.expect(http.StatusNoContent, "", "DELETE "+v.path, "", "Origin: "+v.url, "Sec-Fetch-Site: same-origin")
}

func TestPageIsServedUnderAStrictPolicy(t *testing.T) {
	s := newSite(t)
	files, err := fs.ReadDir(embedded, "static")
	if err != nil || len(files) == 0 {
		t.Fatal(files, err)
	}
	for _, file := range files {
		a := s.expect(http.StatusOK, "", "GET /"+file.Name(), "")
		if policy := a.header.Get("Content-Security-Policy"); !strings.HasPrefix(policy, "default-src 'none';") || strings.Contains(policy, "unsafe") {
			t.Errorf("%s has the policy %q", file.Name(), policy)
		}
		if kind := a.header.Get("Content-Type"); strings.HasSuffix(file.Name(), ".js") && !strings.Contains(kind, "javascript") {
			t.Errorf("%s is served as %s", file.Name(), kind)
		}
	}
}

// Over plain HTTP a browser sends no Sec-Fetch-Site, and by default nginx replaces the Host header.
func TestThePublicURLsPageMayWriteThroughAProxy(t *testing.T) {
	s := newSite(t,
		func(o *Options) { o.PublicURL = &url.URL{Scheme: "http", Host: "Lecture.example:80", Path: "/count/"} })
	s.expect(http.StatusOK, "command", "POST /api/plan", "", "Origin: http://lecture.example")
	s.expect(http.StatusOK, "command", "POST /api/plan", "", "Origin: http://lecture.example", "Host: lecture.example")
	for _, other := range []string{"http://lecture.example:8000", "https://lecture.example", "http://other.example"} {
		s.expect(http.StatusForbidden, "--public-url", "POST /api/plan", "", "Origin: "+other)
	}
}
