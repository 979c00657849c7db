package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The docs are tested through their fenced blocks:
//
//	sh          is run, in a scratch folder that the page's blocks share
//	sh no-run   would take too long or never end, and is checked line by line
//	go PATH     is written to the scratch folder, and must equal examples/PATH
//	python PATH is the same, for a script
//	text exact  is what the sh block before it prints

const clone = ".."

var (
	fence = regexp.MustCompile("(?ms)^ *```([^\n]*)\n(.*?)^ *```$")
	link  = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]+))?\)`)
)

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func eachPage(t *testing.T, test func(t *testing.T, path string)) {
	pages, _ := filepath.Glob(filepath.Join(clone, "docs", "*.md"))
	for _, path := range append(pages, filepath.Join(clone, "README.md"), filepath.Join(clone, "CONTRIBUTING.md")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			test(t, path)
		})
	}
}

func TestCommandsInTheDocs(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil || testing.Short() {
		t.Skip("needs bash, and time")
	}
	eachPage(t, func(t *testing.T, path string) {
		dir, printed := t.TempDir(), ""
		if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(filepath.Join(clone, "examples"))); err != nil {
			t.Fatal(err)
		}
		for _, block := range fence.FindAllStringSubmatch(read(t, path), -1) {
			// The test binary stands in for the command that go run would build.
			kind, text := block[1], strings.ReplaceAll(block[2], "go run ./cmd/headcount", "headcount")
			language, file, _ := strings.Cut(kind, " ")
			switch {
			case kind == "sh":
				printed = shell(t, dir, text)
			case kind == "sh no-run":
				for line := range strings.Lines(strings.ReplaceAll(text, "\\\n", " ")) {
					checkLine(t, dir, line)
				}
			case kind == "text exact" && text != printed:
				t.Errorf("the page has\n%s\nbut the command prints\n%s", text, printed)
			case (language == "go" || language == "python") && file != "":
				writeExample(t, dir, file, text)
			}
		}
	})
}

func shell(t *testing.T, dir, script string) (stdout string) {
	t.Helper()
	root, _ := filepath.Abs(clone)
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "bash", "-e", "-c", script)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), "CLONE="+root), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s%v\n%s%s", script, err, out, &stderr)
	}
	return string(out)
}

func writeExample(t *testing.T, dir, file, text string) {
	t.Helper()
	if text != read(t, clone, "examples", file) {
		t.Errorf("the page differs from examples/%s", file)
	}
	path := filepath.Join(dir, file)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

var (
	invocation = regexp.MustCompile(`(?:^|\s)(headcount [^#|&;<>\n]*)`)
	// A run that names none of these needs nothing but its flags.
	needsMore   = regexp.MustCompile(`--(network|workers)|\$`)
	benchmark   = regexp.MustCompile(`^go test .*-bench[ =]'?([\w|]+).* (\.\S*)\s*(#.*)?$`)
	shellScript = regexp.MustCompile(`^(scripts/\S+|\.ci/run)`)
	service     = regexp.MustCompile(`^docker compose (?:--profile \w+ )?(?:run --rm|stop|start|kill|pause|unpause) ([a-z]\S*)`)
)

// checkLine checks as much of a command as can be without running it.
func checkLine(t *testing.T, dir, line string) {
	t.Helper()
	line = strings.TrimSpace(line)
	if m := invocation.FindStringSubmatch(line); m != nil && !strings.HasPrefix(line, "docker") && !strings.HasPrefix(line, "#") {
		if strings.HasPrefix(m[1], "headcount run ") && !needsMore.MatchString(m[1]) {
			shell(t, dir, m[1]+" --dry-run")
		} else {
			shell(t, dir, m[1]+" --help") // flags are parsed before help is given
		}
	}
	if m := benchmark.FindStringSubmatch(line); m != nil {
		files, _ := filepath.Glob(filepath.Join(clone, m[2], "*_test.go"))
		defined := regexp.MustCompile(`func Benchmark\w*(` + strings.ReplaceAll(m[1], "Benchmark", "") + `)`)
		if !slices.ContainsFunc(files, func(file string) bool { return defined.MatchString(read(t, file)) }) {
			t.Errorf("%s: there is no such benchmark", line)
		}
	}
	if m := shellScript.FindString(line); m != "" {
		read(t, clone, m)
	}
	if m := service.FindStringSubmatch(line); m != nil && !strings.Contains(read(t, clone, "docker-compose.yml"), "\n  "+m[1]+":") {
		t.Errorf("%s: there is no such service", line)
	}
}

func TestLinksInTheDocs(t *testing.T) {
	punctuation := regexp.MustCompile(`[^\pL\pN -]`)
	eachPage(t, func(t *testing.T, path string) {
		for _, m := range link.FindAllStringSubmatch(fence.ReplaceAllString(read(t, path), ""), -1) {
			target := path
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(path), m[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Error(err)
			} else if m[2] != "" && !slices.ContainsFunc(strings.Split(read(t, target), "\n"), func(line string) bool {
				words := strings.Fields(punctuation.ReplaceAllString(strings.ToLower(line), ""))
				return strings.HasPrefix(line, "#") && strings.Join(words, "-") == m[2]
			}) {
				t.Errorf("%s has no heading #%s", target, m[2])
			}
		}
	})
}
