package script_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
	"github.com/headcount-adn/headcount/protocol"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func example(t testing.TB, name string) *headcount.Script {
	t.Helper()
	file, ok := script.Example(name)
	if !ok {
		t.Fatalf("%s is not built in", name)
	}
	return headcount.NewScript(name, file.Source)
}

func testdata(t testing.TB, name string) *headcount.Script {
	t.Helper()
	source, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return headcount.NewScript(name, string(source))
}

func define(t testing.TB, source string) protocol.Definition[script.Message] {
	t.Helper()
	program, err := script.Compile(script.File{Name: "a.star", Source: source})
	if err != nil {
		t.Fatal(err)
	}
	return program.Definition()
}
