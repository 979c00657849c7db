package web

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/headcount-adn/headcount"
)

func TestBrowserDemo(t *testing.T) {
	browser := newBrowser(t)
	for name, test := range map[string]func(context.Context, *testing.T){
		"the tour":                   takesTheTour,
		"write, break, watch":        writesAndBreaksAScript,
		"a link runs no script":      aLinkRunsNoScript,
		"the crowd, and a link":      showsTheCrowd,
		"the wider model and a file": drawsTheWiderModel,
	} {
		t.Run(name, func(t *testing.T) { test(browser, t) })
	}
}

func takesTheTour(browser context.Context, t *testing.T) {
	b := openTab(browser, t, newSite(t).url)
	b.click("#tour-accept")
	b.sees("#node-name", "Node 3")
	b.do(chromedp.Focus(chromedp.CSS("#tour dfn")))
	b.sees("#tip", "no word of who sent them")

	b.visit("?tour=4")
	b.sees("#story", "they have heard exactly the same, in networks of 6 and 9 nodes")
	b.eval(`import("./session.js").then(({ goTo }) => goTo(5))`)
	b.pausesAt(5)
	b.sees("#story", "After 5 rounds, they have heard exactly the same")
	b.click("#step")
	b.sees("#headline", "Now the leaders differ")
	b.click("#tour-next")
	b.sees("#headline", "The leaders hold 7 and 7.09 units")
	b.screenshot("tour")

	b.click("#tour-close")
	b.sees("#command", "--nodes 8")
	b.load(chromedp.Reload())
	b.sees("#command", "--nodes 8")
	if offer := b.text("#offer"); offer != "" {
		t.Errorf("a second visit is offered: %s", offer)
	}
}

// write puts a text in the editor, as pasting does.
func (b tab) write(source string) {
	b.t.Helper()
	b.eval(fmt.Sprintf(`((field) => (field.focus(), field.select(), document.execCommand("insertText", false, %q)))(document.getElementById("source"))`, source))
}

func writesAndBreaksAScript(browser context.Context, t *testing.T) {
	b := openTab(browser, t, newSite(t, allowScripts).url+"/?nodes=2&protocol=names.star&speed=max&tab=script")
	b.sees("#headline", "There are 2 of us")
	for mistake, line := range map[[2]string]string{{"goal =", "goal is"}: "3", {"+ 1", "// 0"}: "15"} {
		b.write(strings.Replace(hasty, mistake[0], mistake[1], 1))
		b.click("#script-run")
		b.sees("#line-numbers .blamed", line)
		b.sees("#script-report", "my-names.star")
	}
	b.write(hasty)
	b.click("#script-run")
	b.sees("#story", "halted in round 1")
	b.fill(`"param.rounds"`, "3\r")
	b.sees("#story", "halted in round 3")
	b.sees("#command", "--param rounds=3")

	b.click("#script-verify")
	b.sees("#script-report", "A network of 3 nodes")
	b.sees("#file-chip", "broken.rec")
	b.sees("#stage[data-state=paused] ~ * #clock", "Round")
	b.clickNode(1)
	b.sees("#node-state", "waited")
	b.screenshot("counterexample")
	b.click("#play")
	b.sees("#headline", "The nodes counted wrongly")
}

func aLinkRunsNoScript(browser context.Context, t *testing.T) {
	s := newSite(t, allowScripts)
	front, posts := behindProxy(t, s, nil)
	other := hasty + "# another\n"
	f := s.upload("", recorded(t, headcount.Config{Script: headcount.NewScript("mine.star", other), Nodes: 2}))
	b := openTab(browser, t, front+"/?nodes=2&speed=max#script="+url.QueryEscape(hasty))
	for _, next := range []string{"?speed=max&file=" + f.ID, ""} {
		b.sees("#notice", "none of it has run")
		b.fill("seed", "2\t") // which asks for a plan of what the form has
		eventually(t, "the form is planned", func() bool { return strings.Contains(posts.String(), `"seed":"2"`) })
		if sent := posts.take(); strings.Contains(sent, "script") || strings.Contains(sent, f.ID) {
			t.Errorf("the page has sent %s", sent)
		}
		b.click("#notice button")
		b.sees("#headline", "There are 2 of us")
		if posts.take(); next != "" {
			b.visit(next)
		}
	}
	if shown := b.eval(`document.getElementById("source").value`); shown != other {
		t.Errorf("the editor has %q", shown)
	}
}

func showsTheCrowd(browser context.Context, t *testing.T) {
	s := newSite(t)
	b := openTab(browser, t, s.url+"/?nodes=300&protocol=adaptive&crash_rate=0.05&tab=actors&round=3")
	b.pausesAt(3)
	b.sees("#latencies-title", "Time of rounds 1 to 3.")
	crashed := decode[timedFrame](t, s.ask("GET "+strings.TrimSuffix(b.download("#download-timeline"),
		"/timeline")+"?timeline=1", "").body).Timeline[0].Crashed
	// The last row of the first round is that of the fifth node that crashed in it.
	at := perform(b,
		chromedp.Evaluate[[2]float64](`(({ x, bottom }) => [x + 100, bottom - 6])(document.getElementById("timeline").getBoundingClientRect())`))
	b.do(chromedp.MouseClickXY(at[0], at[1]))
	b.sees("#node-name", fmt.Sprint("Node ", crashed[crashedShown-1].Node))
	b.screenshot("crowd")
	s.expect(http.StatusOK, `"last to arrive"`, "GET /"+b.eval("document.title"), "")

	b.click("#copy-link")
	if link := b.eval("location.search"); !strings.HasSuffix(link,
		fmt.Sprint("&tab=actors&round=3&node=", crashed[crashedShown-1].Node)) {
		t.Errorf("the link is %s", link)
	}
}

func drawsTheWiderModel(browser context.Context, t *testing.T) {
	b := openTab(browser, t,
		newSite(t).url+"/?nodes=5&protocol=history-optimal&leaders=2&directed=true&inputs=red=2,blue=rest&speed=max&node=1")
	b.sees("#story", "The tally is blue: 3, red: 2.")
	b.sees("#premise", "2 of them are")
	b.sees("#inspector", "★ Leader 1")
	b.sees("#command", "--directed")
	b.draws("red", "blue")

	b.drop("arcs.json", `{"schema_version": 1, "n": 2, "leaders": [0], "repeat_last": true, "rounds": [{"edges": [
		{"source": 0, "target": 1, "multiplicity": "2"}, {"source": 1, "target": 0, "multiplicity": "3"}]}]}`)
	b.draws("×2", "×3")

	b.drop("hours.csv", "time,from,to\n0,ann,bob\n3600,bob,cy\n36000,ann,bob\n39600,bob,cy\n")
	b.sees("#headline", "There are 3 of us")
	b.draws("ann", "bob", "cy")
	b.visit("?protocol=history-floor&speed=max&file=" + b.eval(`document.querySelector("[name=file]").value`))
	b.sees("#story", "at the file's time 36000")
	b.sees("#chart-note", "before round 3, at 36000 (after 10.0 hours")
}
