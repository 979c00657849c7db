package web

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// newBrowser starts a headless Chromium, or skips the test.
func newBrowser(t *testing.T) context.Context {
	t.Helper()
	if os.Getenv("HEADCOUNT_TEST_BROWSER") != "1" {
		t.Skip("set HEADCOUNT_TEST_BROWSER=1 to run the tests that need Chromium")
	}
	// The sandbox cannot start as root, and the only page is the test's own.
	browser, cancel := chromedp.NewContext(context.Background(),
		chromedp.WithAllocatorOptions(chromedp.NoSandbox, chromedp.DisableGPU, chromedp.StartTimeout(patience)))
	t.Cleanup(cancel)
	if err := chromedp.Do(browser); err != nil {
		t.Fatal(err)
	}
	return browser
}

// A tab has the page open. Whatever reaches its console fails the test.
type tab struct {
	t   *testing.T
	ctx context.Context
}

// openTab tolerates console messages that contain one of the expected texts.
func openTab(browser context.Context, t *testing.T, url string, expected ...string) tab {
	t.Helper()
	ctx, cancel := chromedp.NewContext(browser)
	console := chromedp.Console(ctx)
	var reader sync.WaitGroup
	reader.Go(func() {
		for message, err := range console {
			// An error says that the tab has closed.
			tolerated := err != nil || strings.Contains(message.Text, networkChanged)
			for _, text := range expected {
				tolerated = tolerated || strings.Contains(message.Text, text)
			}
			if !tolerated {
				t.Errorf("console %s: %s (%s:%d)", message.Type, message.Text, message.URL, message.Line)
			}
		}
	})
	t.Cleanup(func() {
		cancel()
		reader.Wait()
	})
	b := tab{t, ctx}
	b.do(chromedp.EmulateViewport(1440, 860))
	b.load(chromedp.Navigate(url))
	return b
}

// With networkChanged, Chromium drops its requests whenever the machine gains or
// loses an interface, as it does with every container.
const networkChanged = "ERR_NETWORK_CHANGED"

// load navigates, and does so again if that befalls the page or one of its files.
// The page repeats its later requests by itself.
func (b tab) load(navigate chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	const lacksAFile = `performance.getEntriesByType("resource").some(({ name, responseStatus }) => /\.(js|css)$/.test(name) && !responseStatus)`
	for range 5 {
		ctx, cancel := context.WithTimeout(b.ctx, patience)
		_, err := chromedp.Run(ctx, navigate)
		cancel()
		switch {
		case err == nil && b.eval(lacksAFile) == "false":
			return
		case err != nil && !strings.Contains(err.Error(), networkChanged):
			b.t.Fatal(err)
		}
	}
	b.t.Fatal("the page does not load whole")
}

// playsOut goes to other settings as the browser's Back does, which is far quicker
// than loading the page again. It returns once the end of that run is painted.
func (b tab) playsOut(query string) {
	b.t.Helper()
	perform(b, chromedp.Evaluate[chromedp.Void](fmt.Sprintf(`import("./session.js").then(async ({ view }) => {
		const until = async (done) => { do await new Promise(requestAnimationFrame); while (!done()); };
		await until(view);
		const before = view();
		history.pushState(null, "", %q);
		dispatchEvent(new PopStateEvent("popstate"));
		await until(() => view() !== before && view()?.frame?.result);
		await new Promise(requestAnimationFrame);
	})`, "?"+query), chromedp.EvalAwaitPromise))
	b.sees("#play", "Run again")
}

func perform[T any](b tab, action chromedp.Action[T]) T {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	perform(b, chromedp.Steps(steps...))
}

func (b tab) click(selector string) {
	b.t.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// clickSlowly holds the button down for long enough that the page could change.
func (b tab) clickSlowly(selector string) {
	b.t.Helper()
	at := perform(b, chromedp.Evaluate[[2]float64](fmt.Sprintf(
		"(({ x, y, width, height }) => [x + width / 2, y + height / 2])(document.querySelector(%q).getBoundingClientRect())", selector)))
	b.do(chromedp.MouseEvent("mousePressed", at[0], at[1], chromedp.ButtonLeft, chromedp.ClickCount(1)), chromedp.Sleep(300*time.Millisecond),
		chromedp.MouseEvent("mouseReleased", at[0], at[1], chromedp.ButtonLeft, chromedp.ClickCount(1)))
}

// fill types over what a field holds.
func (b tab) fill(name, text string) {
	b.t.Helper()
	field := "[name=" + name + "]"
	b.do(chromedp.Focus(chromedp.CSS(field)), chromedp.Evaluate[chromedp.Void]("document.activeElement.select?.()"), chromedp.KeyEvent(text))
}

func (b tab) eval(expression string) string {
	b.t.Helper()
	return perform(b, chromedp.Evaluate[string]("String("+expression+")"))
}

func (b tab) text(selector string) string {
	b.t.Helper()
	return b.eval(fmt.Sprintf("((found) => found?.checkVisibility() ? found.innerText : '')(document.querySelector(%q))", selector))
}

// sees waits until an element is visible and has a text.
func (b tab) sees(selector, want string) {
	b.t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(30 * time.Millisecond) {
		got := strings.Join(strings.Fields(b.text(selector)), " ")
		if strings.Contains(got, want) {
			return
		}
		if time.Now().After(deadline) {
			b.t.Fatalf("%s says %q, want %q", selector, got, want)
		}
	}
}

// coverage returns the part of the network's canvas that is painted, and a point
// on the page that has the colour of a node that knows the count.
func (b tab) coverage() (painted, x, y float64) {
	b.t.Helper()
	found := perform(b, chromedp.Evaluate[[3]float64](`import("./theme.js").then(({ colours }) => {
		const canvas = document.getElementById("network"), { left, top } = canvas.getBoundingClientRect();
		// Chromium warns of a canvas that is read twice, so this reads a copy.
		const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
		copy.drawImage(canvas, 0, 0);
		const { data, width } = copy.getImageData(0, 0, canvas.width, canvas.height);
		const [r, g, b] = colours.halt.match(/\d+/g).map(Number);
		let painted = 0, last = 0;
		for (let i = 0; i < data.length; i += 4) {
			if (data[i + 3] === 255) painted++;
			if (data[i] === r && data[i + 1] === g && data[i + 2] === b && data[i + 3] === 255) last = i / 4;
		}
		return [(4 * painted) / data.length, left + (last % width), top + Math.floor(last / width)];
	})`, chromedp.EvalAwaitPromise))
	return found[0], found[1], found[2]
}

// screenshot saves the page where "go test -artifacts" keeps it.
func (b tab) screenshot(name string) {
	b.t.Helper()
	if err := os.WriteFile(filepath.Join(b.t.ArtifactDir(), name+".png"), perform(b, chromedp.CaptureScreenshot()), 0o644); err != nil {
		b.t.Fatal(err)
	}
}

// draws waits until the picture of the network has all of these texts.
func (b tab) draws(texts ...string) {
	b.t.Helper()
	eventually(b.t, fmt.Sprint("the network has the texts ", texts), func() bool {
		drawn := perform(b, chromedp.Evaluate[[]string](`import("./session.js").then(async ({ view }) => {
			const [pen, drawn] = [document.getElementById("network").getContext("2d"), []];
			pen.fillText = (text) => drawn.push(text);
			view()?.show();
			await new Promise(requestAnimationFrame);
			delete pen.fillText;
			view()?.show();
			return drawn;
		})`, chromedp.EvalAwaitPromise))
		return !slices.ContainsFunc(texts, func(text string) bool { return !slices.Contains(drawn, text) })
	})
}

// visit goes to a link of the page as the browser's Back does, without loading the page again.
func (b tab) visit(link string) {
	b.t.Helper()
	b.eval(fmt.Sprintf(`history.pushState(null, "", %q), dispatchEvent(new PopStateEvent("popstate"))`, link))
}
