package dockertest

import (
	"archive/tar"
	"bufio"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// authorities is where Debian has its certificate authorities, and where Go looks first.
const authorities = "/etc/ssl/certs/ca-certificates.crt"

// builder returns the name of a stand-in for the golang image: the installed
// toolchain, the sources of just the packages that the binary imports, and a
// build cache with those compiled. It is named after its content and kept, so
// it is made anew only when the imports or the toolchain change.
func builder(t testing.TB) string {
	t.Helper()
	where := strings.Split(must(t, nil, "go", "env", "GOROOT", "GOMODCACHE", "GOTOOLDIR", "GOVERSION", "GOCACHE"), "\n")
	goroot, modules, tools, version, cache := where[0], where[1], where[2], where[3], where[4]
	// The Dockerfile's settings: with any others, its build would miss the cache.
	env := []string{"CGO_ENABLED=0", "GOFLAGS=-trimpath"}

	files := &contents{roots: [][2]string{{goroot, "usr/local/go"}, {modules, "go/pkg/mod"}, {cache, "cache"}}, sources: map[string]string{}}
	files.sources[authorities[1:]] = authorities
	files.add(goroot, "VERSION", "go.env", "bin/go", "src/go.mod", "src/vendor/modules.txt", "pkg/include/*")
	files.add(tools, "asm", "compile", "link")
	imports := files.addImports(t, env, modules)
	image := fmt.Sprintf("headcount-test-builder:%.6x", sha256.Sum256(fmt.Append(nil, version, files.names())))
	if Docker(t, "image", "ls", "--quiet", image) != "" {
		return image
	}

	files.addCompiled(t, env, cache, imports)
	archive := filepath.Join(t.TempDir(), "builder.tar")
	if err := files.write(archive); err != nil {
		t.Fatal(err)
	}
	Docker(t, "import", "--change", "ENV PATH=/usr/local/go/bin GOPATH=/go GOCACHE=/cache GOPROXY=off GOTOOLCHAIN=local",
		"--change", "LABEL "+label, archive, image)
	return image
}

// contents are the files of an image.
type contents struct {
	roots   [][2]string       // folders of this machine, each with its place in the image
	sources map[string]string // the file of this machine for each name in the image
}

func (c *contents) names() []string { return slices.Sorted(maps.Keys(c.sources)) }

// add adds the regular files in dir that match the patterns, but no tests.
func (c *contents) add(dir string, patterns ...string) {
	root := c.roots[slices.IndexFunc(c.roots, func(root [2]string) bool { return strings.HasPrefix(dir, root[0]) })]
	for _, pattern := range patterns {
		matches, _ := fs.Glob(os.DirFS(dir), pattern) // what is left out fails the build, by name
		for _, match := range matches {
			source := filepath.Join(dir, match)
			if info, err := os.Stat(source); err == nil && info.Mode().IsRegular() && !strings.HasSuffix(match, "_test.go") {
				c.sources[root[1]+strings.TrimPrefix(source, root[0])] = source
			}
		}
	}
}

// addImports adds the packages that the Dockerfile needs from outside the project,
// and returns those that the go command can be asked for.
func (c *contents) addImports(t testing.TB, env []string, modules string) (imports []string) {
	t.Helper()
	list := must(t, env, "go", "-C", Root(t), "list", "-deps", "-json=Dir,ImportPath,EmbedFiles,Module", "./cmd/headcount", "./scripts/imports")
	for decoder := json.NewDecoder(strings.NewReader(list)); decoder.More(); {
		var p struct {
			Dir, ImportPath string
			EmbedFiles      []string
			Module          struct {
				Main       bool
				Dir, GoMod string
			}
		}
		if err := decoder.Decode(&p); err != nil {
			t.Fatal(err)
		}
		if p.Module.Main {
			continue
		}
		c.add(p.Dir, append(p.EmbedFiles, "*.go", "*.s", "*.h", "*.syso")...)
		if strings.HasPrefix(p.Module.GoMod, modules) {
			// With these, the go command takes the module for downloaded and verified.
			downloads, version := filepath.Dir(p.Module.GoMod), strings.TrimSuffix(filepath.Base(p.Module.GoMod), ".mod")
			c.add(downloads, version+".mod", version+".info", version+".ziphash")
			c.add(p.Module.Dir, "go.mod")
		}
		if !strings.HasPrefix(p.ImportPath, "vendor/") {
			imports = append(imports, p.ImportPath)
		}
	}
	return imports
}

// addCompiled adds the entries of this machine's build cache for the packages,
// and compiles those that it lacks. An entry is an archive, and a small file
// that names the archive's hash.
func (c *contents) addCompiled(t testing.TB, env []string, cache string, packages []string) {
	t.Helper()
	list := must(t, env, "go", append([]string{"list", "-deps", "-export", "-f", "{{.Export}}"}, packages...)...)
	hashes := map[string]bool{}
	for _, archive := range strings.Split(list, "\n") {
		if hash, ok := strings.CutSuffix(filepath.Base(archive), "-d"); ok {
			hashes[hash] = true
			c.add(filepath.Dir(archive), hash+"-d")
		}
	}
	actions, _ := fs.Glob(os.DirFS(cache), "*/*-a") // what is left out is compiled again
	for _, action := range actions {
		entry, _ := os.ReadFile(filepath.Join(cache, action))
		if slices.ContainsFunc(strings.Fields(string(entry)), func(word string) bool { return hashes[word] }) {
			c.add(cache, action)
		}
	}
}

func (c *contents) write(archive string) (err error) {
	file, err := os.Create(archive)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, file.Close()) }()
	buffer := bufio.NewWriter(file)
	w := tar.NewWriter(buffer)
	if err := w.WriteHeader(&tar.Header{Typeflag: tar.TypeDir, Name: "tmp/", Mode: 0o1777}); err != nil {
		return err
	}
	// The go command touches cache entries that look old, which would copy
	// every one of them into the next layer.
	future := time.Now().AddDate(10, 0, 0)
	for _, name := range c.names() {
		data, err := os.ReadFile(c.sources[name])
		if err != nil {
			return err
		}
		if err := w.WriteHeader(&tar.Header{Name: name, Mode: 0o755, Size: int64(len(data)), ModTime: future}); err != nil {
			return err
		}
		if _, err := w.Write(data); err != nil {
			return err
		}
	}
	return cmp.Or(w.Close(), buffer.Flush())
}
