package web

import (
	"html"
	"net/http"
	"regexp"
	"strings"
	"testing"
)

func TestPresetsAreWithinTheDefaultLimitsAndSuitTheirProtocols(t *testing.T) {
	s := newSite(t)
	presets := regexp.MustCompile(`href="\?([^"]+)"`).FindAllStringSubmatch(s.ask("GET /", "").body, -1)
	if len(presets) == 0 {
		t.Fatal("the page has no presets")
	}
	for _, preset := range presets {
		plan := s.expect(http.StatusOK, `"command"`, "POST /api/plan", orderOf(t, html.UnescapeString(preset[1])))
		if strings.Contains(plan.body, "worst case") {
			t.Errorf("%s is to show a protocol at its best, and has the plan %s", preset[1], plan.body)
		}
	}
}

func TestOnlyBriefRunsMayHaveMoreNodes(t *testing.T) {
	const brief, refused = `{"nodes": 20000, "protocol": "history-early"}`, "higher --max-nodes"
	s := newSite(t)
	s.expect(http.StatusOK, `"command"`, "POST /api/plan", brief)
	s.expect(http.StatusOK, refused, "POST /api/plan", `{"nodes": 20000, "protocol": "adaptive"}`)
	s.expect(http.StatusOK, refused, "POST /api/plan", `{"nodes": 100001, "protocol": "history-early"}`)
	newSite(t, func(o *Options) { o.Limits.BriefNodes = 0 }).expect(http.StatusOK, refused, "POST /api/plan", brief)
}
