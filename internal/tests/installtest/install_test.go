package installtest

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

const module = "github.com/headcount-adn/headcount"

func checkout(t *testing.T) string {
	t.Helper()
	if os.Getenv("HEADCOUNT_TEST_INSTALL") != "1" {
		t.Skip("set HEADCOUNT_TEST_INSTALL=1 to test the ways to install")
	}
	return filepath.Dir(run(t, ".", nil, "go", "env", "GOMOD"))
}

func run(t *testing.T, dir string, env []string, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, out)
	}
	return strings.TrimSpace(string(out))
}

func TestGoInstallFromTheCheckout(t *testing.T) {
	root, bin := checkout(t), t.TempDir()
	run(t, root, []string{"GOBIN=" + bin}, "go", "install", "./cmd/headcount")
	use(t, filepath.Join(bin, "headcount"))
}

// Git is told to find the module's URL in the checkout, and Go to ask nobody else.
func TestGoInstallFromAGitURL(t *testing.T) {
	root, bin := checkout(t), t.TempDir()
	commit := run(t, root, nil, "git", "rev-parse", "HEAD")
	run(t, bin, []string{
		"GOBIN=" + bin, "GOPRIVATE=" + module, "GOPROXY=off", "GOSUMDB=off", "GIT_ALLOW_PROTOCOL=file",
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://" + root + ".insteadOf", "GIT_CONFIG_VALUE_0=https://" + module,
	}, "go", "install", module+"/cmd/headcount@"+commit)
	if version := use(t, filepath.Join(bin, "headcount")); !strings.HasPrefix(version, "headcount version v") {
		t.Errorf("got %q, want the module's version", version)
	}
}

func TestReleaseArchive(t *testing.T) {
	root, out := checkout(t), t.TempDir()
	run(t, out, []string{"OUT=."}, filepath.Join(root, "scripts", "release"), "v9.8.7", runtime.GOOS+"/"+runtime.GOARCH)
	name := fmt.Sprintf("headcount_v9.8.7_%s_%s", runtime.GOOS, runtime.GOARCH)
	archive, err := os.ReadFile(filepath.Join(out, name+".tar.gz"))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := run(t, out, nil, "cat", "SHA256SUMS"), fmt.Sprintf("%x  %s.tar.gz", sha256.Sum256(archive), name); got != want {
		t.Errorf("the checksums are %q, want %q", got, want)
	}
	run(t, out, nil, "tar", "-xzf", name+".tar.gz")
	if version := use(t, filepath.Join(out, name, "headcount")); version != "headcount version v9.8.7" {
		t.Errorf("got %q, want the stamped version", version)
	}
}

// use tries what depends on files built into the binary, and returns its version.
func use(t *testing.T, binary string) string {
	t.Helper()
	dir := t.TempDir()
	if out := run(t, dir, nil, binary, "run", "--nodes", "5", "--json"); !strings.Contains(out, `"count":5`) {
		t.Errorf("run printed %s", out)
	}
	run(t, dir, nil, binary, "sweep", "--nodes", "3..5", "--seeds", "1", "--out", "sweep")
	if plots, _ := filepath.Glob(filepath.Join(dir, "sweep", "*.png")); len(plots) == 0 {
		t.Error("sweep drew no plot")
	}

	site := serve(t, dir, binary)
	script := regexp.MustCompile(`<script[^>]* src="/?([^"]+)"`).FindStringSubmatch(get(t, site+"/"))
	if script == nil || get(t, site+"/"+script[1]) == "" {
		t.Errorf("the dashboard has no script: %q", script)
	}
	return run(t, dir, nil, binary, "--version")
}

// serve starts the dashboard until the test ends, and returns its URL.
func serve(t *testing.T, dir, binary string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), binary, "serve", "--listen", "127.0.0.1:0")
	cmd.Dir = dir
	out, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // killed with the test's context
	line, _ := bufio.NewReader(out).ReadString('\n')
	url := regexp.MustCompile(`http://127\.0\.0\.1:\d+`).FindString(line)
	if url == "" {
		t.Fatalf("serve printed %q, want its URL", line)
	}
	return url
}

func get(t *testing.T, url string) string {
	t.Helper()
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		t.Fatalf("%s: %s, %v", url, response.Status, err)
	}
	return string(body)
}
