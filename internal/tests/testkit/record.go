package testkit

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "add what is new to the records in api/, and rewrite the transcripts")

// Updating reports whether the tests were run with -update.
func Updating() bool { return *update }

// Keeps holds the lines that describe an interface against their record. A line
// that has gone is a broken promise. A new one fails until -update records it;
// -update never removes any.
func Keeps(t *testing.T, record string, lines []string) {
	t.Helper()
	data, err := os.ReadFile(record)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range recorded {
		if !slices.Contains(lines, line) {
			t.Errorf("gone or changed, though programs may rely on it: %s", line)
		}
	}
	for _, line := range lines {
		if !*update && !slices.Contains(recorded, line) {
			t.Errorf("not in %s; hide it, or run this test with -update: %s", record, line)
		}
	}
	if *update {
		all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(recorded, lines))))
		if err := os.WriteFile(record, []byte(strings.Join(all, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
