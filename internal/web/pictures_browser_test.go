package web

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/headcount-adn/headcount"
)

func TestBrowserPictures(t *testing.T) {
	browser := newBrowser(t)
	for name, test := range map[string]func(context.Context, *testing.T){
		"the tree says why":    theTreeSaysWhy,
		"pictures are saved":   picturesAreSaved,
		"draws every protocol": drawsEveryProtocol,
		"joins equal verdicts": joinsEqualVerdicts,
	} {
		t.Run(name, func(t *testing.T) { test(browser, t) })
	}
}

// provedTree is a run whose level 3 has the sizes 1, 3, 1, 2 and 1.
const provedTree = "/?nodes=8&adversary=tree&rewire_every=50&seed=22&protocol=history-early&speed=max&tab=tree"

func theTreeSaysWhy(browser context.Context, t *testing.T) {
	b := openTab(browser, t, newSite(t).url+provedTree)
	b.sees("#tree-why", "Level 3: 1 + 3 + 1 + 2 + 1 = 8 nodes.")
	marked := func() string {
		return perform(b, chromedp.Evaluate[string](`import("./session.js").then(({ view }) => String(view().network.marked.length))`, chromedp.EvalAwaitPromise))
	}

	b.do(chromedp.Focus(chromedp.CSS("#tree-picture")), chromedp.KeyEvent(kb.ArrowRight+kb.ArrowRight))
	b.sees("#tree-why", "one node heard it from 3 neighbours")
	b.sees("#tree-why", "= 8 nodes. Level 3, nodes ")
	b.sees("#forecast", "at most 22 rounds")
	b.draws("0", "4", "7")
	if got := marked(); got != "3" {
		t.Errorf("a class of 3 marks %s nodes", got)
	}
	b.screenshot("tree")
	b.do(chromedp.KeyEvent(kb.Escape))
	b.sees("#tree-why", "= 8 nodes.")
	if got := marked(); got != "0" {
		t.Errorf("%s nodes stay marked", got)
	}

	// After one round on a star, node 1 has seen both classes of level 0, and its own.
	b.load(chromedp.Navigate(b.eval("location.origin") + "/?nodes=5&adversary=star&protocol=history&tab=tree&round=1&node=1"))
	b.sees("#tree-title", "Node 1 has seen 3 of 4 classes after round 1")
	at := perform(b, chromedp.Evaluate[[2]float64](`(({ x, y }) => [x + 40, y + 78])(document.getElementById("tree-picture").getBoundingClientRect())`))
	b.do(chromedp.MouseClickXY(at[0], at[1]))
	b.sees("#tree-why", "Level 1, the leader. No chain of messages has led from this class to node 1")
	b.click("#tab-leader")
	b.sees("#node-state", "Class shared by 4 nodes")

	b.load(chromedp.Navigate(b.eval("location.origin") + "/?nodes=4&protocol=adaptive&tab=tree&round=1"))
	b.sees("#tree-none", "keep no history tree")
}

func joinsEqualVerdicts(browser context.Context, t *testing.T) {
	b := openTab(browser, t, newSite(t).url+"/?nodes=8&protocol=history-optimal&round=6")
	b.sees("#verdicts", "✗ 2–3 Too many classes. At least 4 nodes could be told apart after round 1. ✗ 1 Too many")
}

func picturesAreSaved(browser context.Context, t *testing.T) {
	b := openTab(browser, t, newSite(t).url+provedTree)
	b.sees("#headline", "There are 8 of us")
	// In place of the download, the page tells of the file: its name, and whether it is large, opaque and has a node's colour.
	b.eval(`(() => {
		let file;
		URL.createObjectURL = (blob) => { file = blob; return "#"; };
		HTMLAnchorElement.prototype.click = async function () {
			const [image, { colours }] = [await createImageBitmap(file), await import("./theme.js")];
			const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
			pen.drawImage(image, 0, 0);
			const { data } = pen.getImageData(0, 0, image.width, image.height);
			const count = (colour) => {
				const [r, g, b] = colour.match(/\d+/g).map(Number);
				let found = 0;
				for (let i = 0; i < data.length; i += 4) found += data[i] === r && data[i + 1] === g && data[i + 2] === b;
				return found;
			};
			const drawn = count(colours.halt) + count(colours.energy) > 10000;
			document.getElementById("command").textContent = [this.download, file.type, image.width >= 1600, data[3] === 255, drawn].join(" ");
		};
	})()`)
	saves := func(button, picture string) {
		t.Helper()
		b.click(button)
		b.sees("#command", fmt.Sprintf("headcount-%s-history-early-8-round-15.png image/png true true true", picture))
	}
	saves("#save-network", "network")
	saves("#save-panel", "tree")
	b.click("#tab-leader")
	saves("#save-panel", "chart")
}

func drawsEveryProtocol(browser context.Context, t *testing.T) {
	b := openTab(browser, t, newSite(t).url+"/?nodes=2&round=0")
	for _, name := range headcount.Protocols() {
		b.playsOut("speed=max&max_rounds=30&nodes=4&protocol=" + name)
		eventually(t, name+" is drawn", func() bool { painted, _, _ := b.coverage(); return painted > 0.005 && b.text("#chart-title") != "" })
		if page := b.text("body"); strings.Contains(page, "NaN") || strings.Contains(page, "undefined") || strings.Contains(page, "Infinity") {
			t.Errorf("%s shows:\n%s", name, page)
		}
	}
}
