package script

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"

	"github.com/headcount-adn/headcount/examples/scripts"
)

const extension = ".star"

// A File is a script that has not been looked at.
type File struct {
	// Name is the path as the user gave it. Errors and commands repeat it.
	Name   string `json:"name"`
	Source string `json:"source"`
}

// IsFile reports whether a value of --protocol names a script.
func IsFile(name string) bool { return strings.HasSuffix(name, extension) }

var unsafeInName = regexp.MustCompile(`^[^\pL\pN]+|[^\pL\pN._-]+`)

// Protocol returns the name of the script's protocol: that of its file, without the
// folder. The extension keeps it apart from every registered name. It goes into lists,
// file names and CSV cells, so it is short, and has no character that needs quoting.
func (f File) Protocol() string {
	base := f.Name[strings.LastIndexAny(f.Name, `/\`)+1:]
	base = unsafeInName.ReplaceAllString(strings.TrimSuffix(base, extension), "_")
	return fmt.Sprintf("%.40s%s", cmp.Or(base, "script"), extension)
}

// Read reads the script at path. If there is no such file, path may be the name of a
// built-in example.
func Read(path string) (File, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		if example, ok := Example(path); ok {
			return example, nil
		}
		return File{}, fmt.Errorf("there is no file %q; give the path of a script, or one of the examples: %s",
			path, strings.Join(Examples(), ", "))
	}
	if err == nil && !info.Mode().IsRegular() {
		return File{}, fmt.Errorf("%q is not a plain file; give the path of a script", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return File{}, err
	}
	defer func() { _ = file.Close() }()                          // it was only read
	source, err := io.ReadAll(io.LimitReader(file, MaxSource+1)) // enough for Compile to refuse it
	return File{path, string(source)}, err
}

// Examples returns the names of the built-in scripts, in alphabetical order.
func Examples() []string {
	names, _ := fs.Glob(scripts.Files, "*"+extension) // the pattern is sound
	return names
}

// Example returns the built-in script that has this name. It reads no file.
func Example(name string) (File, bool) {
	source, err := scripts.Files.ReadFile(name)
	return File{name, string(source)}, err == nil
}
