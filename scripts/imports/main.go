// Imports writes a Go file that imports all that a package of a module needs from
// outside that module, and does nothing else. The Dockerfile compiles that file in
// a layer of its own, which therefore lasts until the imports change.
//
// It runs before any module is downloaded, so it may use only the standard library.
//
//	imports MODULE FOLDER OUTPUT
package main

import (
	"fmt"
	"go/build"
	"maps"
	"os"
	"slices"
	"strings"
)

func main() {
	if len(os.Args) != 4 {
		fmt.Fprintln(os.Stderr, "usage, in the root of a module: imports MODULE FOLDER OUTPUT")
		os.Exit(2)
	}
	source, err := importer(os.Args[1], os.Args[2])
	if err == nil {
		err = os.WriteFile(os.Args[3], source, 0o644)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "imports:", err)
		os.Exit(1)
	}
}

// importer returns the file for the package in a folder.
func importer(module, folder string) ([]byte, error) {
	seen, outside := map[string]bool{}, map[string]bool{}
	for folders := []string{folder}; len(folders) > 0; folders = folders[1:] {
		p, err := build.ImportDir(folders[0], 0)
		if err != nil {
			return nil, err
		}
		for _, path := range p.Imports {
			switch within, own := strings.CutPrefix(path+"/", module+"/"); {
			case !own:
				outside[path] = true
			case !seen[path]:
				seen[path], folders = true, append(folders, "./"+within)
			}
		}
	}
	source := []byte("package imports\n\n")
	for _, path := range slices.Sorted(maps.Keys(outside)) {
		source = fmt.Appendf(source, "import _ %q\n", path)
	}
	return source, nil
}
