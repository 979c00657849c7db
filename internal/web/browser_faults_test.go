package web

import (
	"bytes"
	"context"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/headcount-adn/headcount"
)

func TestBrowserFaults(t *testing.T) {
	browser := newBrowser(t)
	for name, test := range map[string]func(context.Context, *testing.T){
		"a proxy's answers":        outlivesAProxysAnswers,
		"refusals blame the cause": refusalsBlameTheCause,
		"many windows":             manyWindowsLeaveRoomForTheControls,
	} {
		t.Run(name, func(t *testing.T) { test(browser, t) })
	}
}

// sentBodies are those of the requests that have passed a proxy.
type sentBodies struct {
	mu  sync.Mutex
	all []byte
}

func (s *sentBodies) String() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return string(s.all)
}

func (s *sentBodies) take() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	taken := string(s.all)
	s.all = nil
	return taken
}

// behindProxy returns the address of a proxy, which itself answers the requests for
// which own, if it is not nil, gives a status.
func behindProxy(t *testing.T, s *site, own func(r *http.Request, body string) int) (string, *sentBodies) {
	t.Helper()
	proxy, sent := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: s.address()}), new(sentBodies)
	proxy.Transport, proxy.ErrorLog = s.client.Transport, log.New(io.Discard, "", 0)
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(bytes.NewReader(body))
		sent.mu.Lock()
		sent.all = append(sent.all, body...)
		sent.mu.Unlock()
		if own != nil && own(r, string(body)) != 0 {
			http.Error(w, "<html>", own(r, string(body)))
			return
		}
		proxy.ServeHTTP(w, r)
	}))
	t.Cleanup(func() {
		front.CloseClientConnections()
		front.Close()
	})
	return front.URL, sent
}

func outlivesAProxysAnswers(browser context.Context, t *testing.T) {
	front, sent := behindProxy(t, newSite(t), func(r *http.Request, body string) int {
		switch {
		case r.URL.Path == "/api/files":
			return http.StatusRequestEntityTooLarge
		case strings.Contains(body, "next-phase"):
			return http.StatusBadGateway
		}
		return 0
	})
	b := openTab(browser, t, front+"/?nodes=8&speed=1", "Failed to load resource")
	b.sees("#play", "Pause")
	b.drop("contacts.csv", contacts)
	b.sees("#file-error", "A proxy in front of the server answered “413")
	b.click("#skip")
	b.sees("#notice", "502")
	b.click("#play")
	b.sees("#stage[data-state=paused] ~ * #play", "Play")
	if uploads := strings.Count(sent.String(), contacts); uploads != 1 {
		t.Errorf("the file was sent %d times", uploads)
	}
}

func refusalsBlameTheCause(browser context.Context, t *testing.T) {
	s := newSite(t, func(o *Options) { o.Limits.Nodes, o.Limits.BriefNodes, o.Limits.Upload = 5, 0, 1<<20 })
	b := openTab(browser, t, s.url+"/?nodes=4&speed=max&round=1")
	b.pausesAt(1)
	b.drop("large.csv", strings.Repeat("x", 1<<20+1))
	b.sees("#file-error", "has 1,048,577 bytes, and this server's limit is 1,048,576 bytes")

	b.drop("six.txt", "a b\nb c\nc d\nd e\ne f\n")
	b.sees("#file-error", "six.txt is not in use: the file has 6 nodes")
	if shown := b.text("#file") + b.text("#file-chip"); shown != "" {
		t.Errorf("a file that was refused is shown as %q", shown)
	}

	whole := recorded(t, headcount.Config{Nodes: 5, Protocol: headcount.Incremental})
	b.drop("cut.rec", whole[:len(whole)-4])
	b.sees("#file-warnings", "cut short")
	b.sees("#replayed", "Every round was as recorded")
	if story := b.text("#story"); strings.Contains(story, "limit") {
		t.Errorf("the page says %q", story)
	}
}

// Each feed stands for a window: they share the browser's connections in the same way.
func manyWindowsLeaveRoomForTheControls(browser context.Context, t *testing.T) {
	b := openTab(browser, t, newSite(t).url+"/?nodes=4&round=1")
	b.pausesAt(1)
	perform(b, chromedp.Evaluate[chromedp.Void](`Promise.all([import("./api.js"), import("./feed.js")]).then(async ([api, { Feed }]) => {
		for (let window = 0; window < 7; window++) {
			const run = await api.start({ nodes: "2", round: "1" });
			await new Promise((frame) => new Feed(run, {}, { frame }));
		}
	})`, chromedp.EvalAwaitPromise))
	b.click("#step")
	b.pausesAt(2)
}
