package main

import (
	"os"
	"testing"
	"testing/fstest"
)

func TestOnlyWhatTheCommandNeedsFromOutsideIsImported(t *testing.T) {
	t.Chdir(t.TempDir())
	files := fstest.MapFS{}
	for name, source := range map[string]string{
		"cmd/main.go":      `package main; import ("os"; "example.org/m"; "example.org/m/part")`,
		"root.go":          `package m; import ("example.org/m/part"; "example.org/more")`,
		"part/part.go":     `package part; import ("fmt"; "os")`,
		"part/a_test.go":   `package part; import "testing"`,
		"unused/unused.go": `package unused; import "net"`,
	} {
		files[name] = &fstest.MapFile{Data: []byte(source)}
	}
	if err := os.CopyFS(".", files); err != nil {
		t.Fatal(err)
	}
	const want = `package imports

import _ "example.org/more"
import _ "fmt"
import _ "os"
`
	if got, err := importer("example.org/m", "cmd"); string(got) != want || err != nil {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}
