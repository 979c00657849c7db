package web

import (
	"context"
	"encoding/base64"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/headcount-adn/headcount"
)

func (b tab) press(keys string) {
	b.t.Helper()
	b.do(chromedp.KeyEvent(keys))
}

func (b tab) drop(name, content string) {
	b.t.Helper()
	b.eval(fmt.Sprintf(`((dataTransfer) => {
		dataTransfer.items.add(new File([Uint8Array.from(atob(%q), (c) => c.charCodeAt(0))], %q));
		dispatchEvent(new DragEvent("drop", { dataTransfer }));
	})(new DataTransfer())`, base64.StdEncoding.EncodeToString([]byte(content)), name))
}

// download returns the address of what a button saves, since a headless browser keeps no downloads.
func (b tab) download(button string) string {
	b.t.Helper()
	b.eval(`HTMLAnchorElement.prototype.click = function () { document.title = this.getAttribute("href") }`)
	b.click(button)
	eventually(b.t, "a download begins", func() bool { return strings.HasPrefix(b.eval("document.title"), "api/") })
	return "/" + b.eval("document.title")
}

func (b tab) pausesAt(round int) {
	b.t.Helper()
	b.sees("#stage[data-state=paused] ~ * #clock", fmt.Sprintf("Round %d of", round))
}

// seat returns where a node is on the page, once it has stopped moving.
func (b tab) seat(node int) (x, y float64) {
	b.t.Helper()
	at := perform(b, chromedp.Evaluate[[2]float64](fmt.Sprintf(`import("./session.js").then(async ({ view }) => {
		const { network } = view();
		while (network.draw(performance.now(), () => {})) await new Promise(requestAnimationFrame);
		const { left, top } = document.getElementById("network").getBoundingClientRect();
		return new Promise((found) => network.draw(performance.now(), ({ x, y }) => found([left + x[%d], top + y[%[1]d]])));
	})`, node), chromedp.EvalAwaitPromise))
	return at[0], at[1]
}

func (b tab) clickNode(node int) {
	b.t.Helper()
	b.do(chromedp.MouseClickXY(b.seat(node)))
}

func holdsAndCrashesANode(browser context.Context, t *testing.T) {
	want, err := headcount.Run(t.Context(), headcount.Config{Nodes: 4, Protocol: headcount.Adaptive, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	b := openTab(browser, t, newSite(t).url+"/?nodes=4&protocol=adaptive&speed=max&round=2&tab=actors")
	b.pausesAt(2)
	b.clickNode(2)
	b.sees("#inspector", "Node 2")
	b.click("#hold")
	b.sees("#barrier", "will wait for node 2")
	b.press("s")
	b.sees("#barrier", "Round 3: 3 of 4 wait at the barrier. Missing: node 2 (held).")
	b.screenshot("held")
	b.press("h")
	b.sees("#barrier", "Round 3: the barrier opened")
	b.click("#crash")
	b.press(" ")
	b.sees("#barrier", "The digest is "+want.Digest+" after 1 restart.")
}

func showsASlowRound(browser context.Context, t *testing.T) {
	b := openTab(browser, t, newSite(t).url+"/?tour=6")
	// Single rounds that a busy computer holds up must not bring the barrier's bar in.
	seen := perform(b, chromedp.Evaluate[string](`import("./live.js").then(({ Live }) => {
		const live = new Live();
		return String([5, 5, 9, 10].map((round) => (live.follow({ round, phase: "filling", nodes: "ws", elapsed_ns: 50e6 }), live.seen)));
	})`, chromedp.EvalAwaitPromise))
	if seen != "false,false,false,true" {
		t.Errorf("after samples in the rounds 5, 5, 9 and 10, the bar is shown: %s", seen)
	}
	b.sees("#barrier", "7 of 8 wait at the barrier. Missing: node")
	b.sees("#barrier", "(delayed)")
}

func goesBack(browser context.Context, t *testing.T) {
	b := openTab(browser, t, newSite(t).url+"/?nodes=8&protocol=incremental&round=20&node=0")
	b.pausesAt(20)
	b.sees("#node-state", "Energy")
	before := b.text("#inspector")
	b.press("sss")
	b.pausesAt(23)
	if b.text("#inspector") == before {
		t.Errorf("the leader has not changed: %s", before)
	}
	b.press("bbb")
	b.pausesAt(20)
	if after := b.text("#inspector"); after != before {
		t.Errorf("the leader was %q, and is %q", before, after)
	}

	b.do(chromedp.Focus(chromedp.CSS("#slider")), chromedp.KeyEvent(kb.End))
	b.sees("#headline", "There are 8 of us")
	b.click("#back")
	b.sees("#stage[data-state=paused] ~ * #clock", "Round 3,734 of 3,735")
	eventually(t, "the URL has the round", func() bool { return strings.Contains(b.eval("location.search"), "round=3734") })
}

func editsLinks(browser context.Context, t *testing.T) {
	s := newSite(t)
	b := openTab(browser, t, s.url+"/?nodes=4&protocol=adaptive&adversary=star&rewire_every=0&speed=max&round=1&tab=links")
	b.sees("#edit-verdict", "3 links: connected")
	b.clickNode(0)
	b.clickNode(3)
	b.sees("#edit-verdict", "Node 3 cannot reach node 0")
	b.press("s")
	b.sees("#notice", "must be connected")

	b.press(kb.ArrowRight + kb.ArrowLeft + kb.Enter + kb.ArrowLeft + kb.Enter)
	b.sees("#edit-verdict", "3 links: connected")
	b.screenshot("editing")
	b.click("#edit-play")
	b.pausesAt(2)
	b.sees("#edited", "You chose the links of round 2.")
	if links := b.eval(`document.getElementById("draft").value`); links != "0-1, 0-2, 2-3" {
		t.Errorf("round 2 had the links %s", links)
	}

	b.click("#play")
	b.sees("#headline", "There are 4 of us")
	got := confirm(t, s.expect(http.StatusOK, "", "GET "+b.download("#download"), "").body)
	b.sees("#story", fmt.Sprintf("halted in round %d,", got.Rounds))
}

func takesFiles(browser context.Context, t *testing.T) {
	s := newSite(t, func(o *Options) { o.Network = readContacts(t, headcount.NetworkOptions{Name: "served.csv"}) })
	b := openTab(browser, t, s.url+"/?speed=max", "Failed to load resource")
	b.sees("#command", "--network served.csv")
	b.sees("#headline", "There are 3 of us")

	b.drop("<b>.csv", "")
	b.sees("#file-error", "<b>.csv: ")
	b.drop("<b>.csv", contacts+"2,cy,<i>dee\n")
	b.sees("#headline", "There are 4 of us")
	b.sees("#reading", "leader <i>dee")
	b.clickNode(3)
	b.sees("#node-name", "cy")
	b.click("#reading-details:not([open]) summary")
	b.fill("leader", "bob"+kb.Enter)
	b.sees("#command", "--leader bob")
	b.screenshot("file")

	var recorded strings.Builder
	path := filepath.Join(t.TempDir(), "five.rec")
	if _, err := headcount.Run(t.Context(), headcount.Config{Nodes: 5, Protocol: headcount.History, Record: &recorded}); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(recorded.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file-picker"), []string{path}))
	b.sees("#headline", "There are 5 of us")
	b.sees("#replayed", "Every round was as recorded")
}

func offersWhatWorks(browser context.Context, t *testing.T) {
	b := openTab(browser, t, newSite(t).url+"/?speed=1")
	b.sees("#command", "--protocol incremental")
	b.fill("nodes", "20,000"+kb.Enter)
	b.sees("#refusal", "--max-nodes")
	b.fill("nodes", "200"+kb.Enter)
	b.sees("#refusal button", "Use history: 598 rounds") // the refusal before it offers history-early
	if text := b.text("#refusal"); strings.Contains(text, "headcount run") {
		t.Errorf("the page gives advice for a terminal: %s", text)
	}
	b.clickSlowly("#refusal button")
	b.sees("#command", "--nodes 200 --adversary random --protocol history")
}

func keysWorkAfterClicks(browser context.Context, t *testing.T) {
	b := openTab(browser, t, newSite(t).url+"/?nodes=8&protocol=incremental&speed=1&round=1")
	b.pausesAt(1)
	b.click("#step")
	b.pausesAt(2)

	// The first Escape closes the list that the click has opened.
	b.click("#speed")
	b.press(kb.Escape + "s")
	b.pausesAt(3)
	b.do(chromedp.Focus(chromedp.CSS("#slider")), chromedp.KeyEvent(kb.Tab+"3s"))
	b.pausesAt(4)

	b.click("#skip")
	b.sees("#stage[data-state=paused] ~ * #phases [aria-current]", "Verification")
	b.press(" ")
	b.sees("#play", "Pause")
}
