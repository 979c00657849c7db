package sweep

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
)

// The fixtures are never written again: users have files like them.
func fixture(name string) []byte { return must(os.ReadFile("testdata/" + name + "-v1.csv")) }

// fixtureGrid is the grid that wrote the fixtures.
func fixtureGrid() Grid {
	g := small(headcount.Incremental, headcount.Adaptive, headcount.History)
	g.Nodes, g.Taus, g.Config.MaxRounds = []int{3, 7}, []string{"spectral", "paper", "1"}, 5000
	return g
}

func folderWith(t *testing.T, name string, data []byte) string {
	dir := t.TempDir()
	must(0, os.WriteFile(filepath.Join(dir, name), data, 0o666))
	return dir
}

func TestVersion1ResultsStillResume(t *testing.T) {
	summary, rows := sweepInto(t.Context(), folderWith(t, resultsFile, fixture("results")), fixtureGrid(), unwatched)
	if summary.Resumed != 20 || !bytes.Equal(encodeResults(rows), fixture("results")) {
		t.Errorf("%d of 20 runs were resumed from, and the file is now\n%s", summary.Resumed, encodeResults(rows))
	}
	if got := summary.encode(); !bytes.Equal(got, fixture("summary")) {
		t.Errorf("summary.csv is now\n%s", got)
	}
}

func TestATornRowIsDroppedAndRunAgain(t *testing.T) {
	data := fixture("results")
	dir := folderWith(t, resultsFile, data[:len(data)-12])
	summary, rows := sweepInto(t.Context(), dir, fixtureGrid(), unwatched)
	if files := must(os.ReadDir(dir)); summary.Resumed != 19 || len(rows) != 20 || len(files) != 1 {
		t.Errorf("%d resumed, %d rows, files %v", summary.Resumed, len(rows), files)
	}
}

func TestAnEditedFileIsKept(t *testing.T) {
	data := string(fixture("results"))
	dir := t.TempDir()
	for i, edited := range []string{strings.ReplaceAll(data, "\n", ",mine\n"), data + "a remark, with no line end"} {
		must(0, os.WriteFile(filepath.Join(dir, resultsFile), []byte(edited), 0o666))
		folder, name := must(Open(dir, false)), fmt.Sprintf("results-edited-%d.csv", i+1)
		must(0, folder.Close())
		if string(must(os.ReadFile(filepath.Join(dir, name)))) != edited || len(folder.rows) != 20 || !strings.Contains(strings.Join(folder.Notes, ""), name) {
			t.Errorf("%s: %d rows, notes %q", name, len(folder.rows), folder.Notes)
		}
	}
	if files := must(os.ReadDir(dir)); len(files) != 3 {
		t.Errorf("files %v", files)
	}
}

func TestOtherFilesAreOverwrittenOnlyOnRequest(t *testing.T) {
	ours := string(fixture("results"))
	for _, c := range []struct{ name, data, want string }{
		{resultsFile, "name,mark\nAda,9\n", "is not from a sweep"},
		{resultsFile, strings.ReplaceAll(ours, ",1\n", ",2\n"), "has format 2"},
		{resultsFile, strings.Replace(ours, "digest", "hash", 1), "no column digest"},
		{resultsFile, strings.Replace(ours, "format", "format,rounds", 1), "two columns named rounds"},
		{"rounds.png", "mine", "no results.csv to resume from"},
	} {
		dir := folderWith(t, c.name, []byte(c.data))
		if _, err := Open(dir, false); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v, want %q", err, c.want)
		}
		if string(must(os.ReadFile(filepath.Join(dir, c.name)))) != c.data {
			t.Errorf("%s: the file has changed", c.want)
		}
		must(0, must(Open(dir, true)).Close())
	}
}

func TestOneSweepAtATimeHasAFolder(t *testing.T) {
	if runtime.GOOS != "linux" && runtime.GOOS != "darwin" {
		t.Skip("needs flock")
	}
	dir := t.TempDir()
	first := must(Open(dir, false))
	if _, err := Open(dir, true); err == nil || !strings.Contains(err.Error(), "in use") {
		t.Errorf("error %v", err)
	}
	must(0, first.Close())
	must(0, must(Open(dir, false)).Close())
}

func TestPublishLeavesOnlyThePlotsOfThisGrid(t *testing.T) {
	dir := t.TempDir()
	summary, _ := sweepInto(t.Context(), dir, small(headcount.History), unwatched)
	must(0, os.WriteFile(filepath.Join(dir, "collection.svg"), nil, 0o666))
	folder := must(Open(dir, false))
	must(0, folder.Publish(summary))
	must(0, folder.Close())
	if got := must(filepath.Glob(filepath.Join(dir, "*"))); len(got) != 4 || !slices.Equal(got, slices.Sorted(slices.Values(summary.Files))) {
		t.Errorf("the folder has %q, and the summary lists %q", got, summary.Files)
	}
}
