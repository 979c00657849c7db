package telemetry

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"runtime/pprof"
	"runtime/trace"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// addProfiles serves what "go tool pprof" asks for. Package net/http/pprof is
// not used, because importing it would publish the profiles on the default mux
// of every program that imports headcount.
func addProfiles(mux *http.ServeMux) {
	mux.HandleFunc("GET /{$}", serveIndex)
	mux.HandleFunc("GET /debug/pprof/{$}", serveIndex)
	mux.HandleFunc("GET /debug/pprof/{name}", serveSnapshot)
	mux.Handle("GET /debug/pprof/profile", timedProfile{pprof.StartCPUProfile, pprof.StopCPUProfile, "30"})
	mux.Handle("GET /debug/pprof/trace", timedProfile{trace.Start, trace.Stop, "1"})
}

func serveIndex(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	fmt.Fprintln(w, `<!doctype html><title>headcount</title><h1>headcount</h1><ul>`)
	link := func(path string) { fmt.Fprintf(w, "<li><a href=\"%s\">%[1]s</a>\n", path) }
	link("/metrics")
	link("/debug/pprof/profile?seconds=10")
	link("/debug/pprof/trace?seconds=1")
	for _, profile := range pprof.Profiles() {
		link("/debug/pprof/" + profile.Name() + "?debug=1")
	}
	fmt.Fprintln(w, "</ul>")
}

func serveSnapshot(w http.ResponseWriter, r *http.Request) {
	profile := pprof.Lookup(r.PathValue("name"))
	debug, err := strconv.Atoi(cmp.Or(r.FormValue("debug"), "0"))
	switch {
	case profile == nil:
		refuse(w, http.StatusNotFound, "there is no such profile; /debug/pprof/ lists them")
	case err != nil:
		refuse(w, http.StatusBadRequest, "debug is not understood; use 0, 1 or 2")
	case r.FormValue("seconds") != "":
		refuse(w, http.StatusBadRequest, "this profile is a snapshot; take two, and compare them with go tool pprof -base")
	default:
		_ = profile.WriteTo(w, debug) // the client has gone
	}
}

// A timedProfile is taken over some seconds, or until the run ends.
type timedProfile struct {
	start          func(io.Writer) error
	stop           func()
	defaultSeconds string
}

func (p timedProfile) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	seconds := cmp.Or(r.FormValue("seconds"), p.defaultSeconds)
	length, err := time.ParseDuration(seconds + "s")
	// A unit would run into the "s", and make 1m a millisecond.
	if err != nil || length <= 0 || strings.ContainsFunc(seconds, unicode.IsLetter) {
		refuse(w, http.StatusBadRequest, "seconds is not understood; use a number above 0")
		return
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	if err := p.start(w); err != nil {
		refuse(w, http.StatusConflict, err.Error())
		return
	}
	defer p.stop()
	select {
	case <-time.After(length):
	case <-r.Context().Done():
	}
}

func refuse(w http.ResponseWriter, status int, reason string) {
	w.Header().Set("X-Go-Pprof", "1") // has go tool pprof print the reason
	http.Error(w, reason, status)
}
