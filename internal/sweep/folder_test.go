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
	"github.com/headcount-adn/headcount/internal/memory"
)

// The fixtures are never written again: users have files like them.
func fixture(name string) []byte { return must(os.ReadFile("testdata/" + name + ".csv")) }

// fixtureGrid is the grid that wrote the fixtures of version 1.
func fixtureGrid() Grid {
	g := small(headcount.Incremental, headcount.Adaptive, headcount.History)
	g.Nodes, g.Taus, g.Config.MaxRounds = []int{3, 7}, []string{"spectral", "paper", "1"}, 5000
	return g
}

// upgraded returns the results of version 1, as the present version has them.
func upgraded() []byte { return encodeResults(must(readAll(fixture("results-v1"))).rows, version) }

func folderWith(t *testing.T, name string, data []byte) string {
	dir := t.TempDir()
	must(0, os.WriteFile(filepath.Join(dir, name), data, 0o666))
	return dir
}

func TestATornRowIsDroppedAndRunAgain(t *testing.T) {
	for _, data := range [][]byte{fixture("results-v1"), upgraded()} {
		dir := folderWith(t, resultsFile, data[:len(data)-3])
		summary, rows := sweepInto(t.Context(), dir, fixtureGrid(), unwatched)
		if files := filesIn(dir); summary.Resumed != 19 || len(rows) != 20 || len(files) != 1 {
			t.Errorf("%d resumed, %d rows, files %v", summary.Resumed, len(rows), files)
		}
	}
}

// filesIn leaves out the lock that Windows needs.
func filesIn(dir string) []string {
	return slices.DeleteFunc(must(filepath.Glob(filepath.Join(dir, "*"))), func(path string) bool { return filepath.Base(path) == ".lock" })
}

func TestRowsOfAnotherProgramAreKept(t *testing.T) {
	theirs := "example,dumbbell,12,7,1,,,1,counted,12,40,3000,,,0.01,00000000000000aa,,3,96,,,none,,1,1,0,,,,none\n" +
		"example,ring,12,2,1,paper,3,1,bounded,,40,3000,,,0.01,00000000000000aa,,3,96,243,,none,,1,1,0,,,,none\n" +
		"example,ring,12,2,0,,,1,failed,,,0,,,0,,it broke,3,,,,none,,1,1,0,,,,none\n"
	data := append(upgraded(), theirs+"exam"...)
	dir := folderWith(t, resultsFile, data)
	sweepInto(t.Context(), dir, small(headcount.History), unwatched)
	if now := must(os.ReadFile(filepath.Join(dir, resultsFile))); !bytes.HasPrefix(now, append(upgraded(), theirs+"history,"...)) || len(filesIn(dir)) != 1 {
		t.Errorf("files %v, and the results are now\n%s", filesIn(dir), now)
	}
}

func TestAnEditedFileIsKept(t *testing.T) {
	data := string(upgraded())
	dir := t.TempDir()
	for i, edited := range []string{strings.ReplaceAll(data, "\n", ",mine\n"), data + "a remark, with no line end"} {
		must(0, os.WriteFile(filepath.Join(dir, resultsFile), []byte(edited), 0o666))
		folder, name := must(Open(dir, false)), fmt.Sprintf("results-edited-%d.csv", i+1)
		must(0, folder.Close())
		if string(must(os.ReadFile(filepath.Join(dir, name)))) != edited || len(slices.Collect(folder.found)) != 20 || !strings.Contains(strings.Join(folder.Notes, ""), name) {
			t.Errorf("%s: %d rows, notes %q", name, len(slices.Collect(folder.found)), folder.Notes)
		}
	}
	if files := filesIn(dir); len(files) != 3 {
		t.Errorf("files %v", files)
	}
}

func TestOtherFilesAreOverwrittenOnlyOnRequest(t *testing.T) {
	ours := string(upgraded())
	for _, c := range []struct{ name, data, want string }{
		{resultsFile, "name,mark\nAda,9\n", "is not from a sweep"},
		{resultsFile, strings.ReplaceAll(ours, ",3,,,,none", ",4,,,,none"), "has format 4"},
		{resultsFile, strings.Replace(ours, ",bound,", ",", 1), "no column bound"},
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
	if runtime.GOOS != "linux" && runtime.GOOS != "darwin" && runtime.GOOS != "windows" {
		t.Skip("needs a lock")
	}
	dir := t.TempDir()
	first := must(Open(dir, false))
	must(0, first.closeResults()) // as it is while it is replaced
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
	if got := filesIn(dir); len(got) != 4 || !slices.Equal(got, slices.Sorted(slices.Values(summary.Files))) {
		t.Errorf("the folder has %q, and the summary lists %q", got, summary.Files)
	}
}

// fullDisk makes the writing of a file fail as it does on a full disk.
func fullDisk(t *testing.T, dir, name string) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /dev/full")
	}
	must(0, os.Symlink("/dev/full", filepath.Join(dir, "."+name+".draft")))
}

func TestAFullDiskIsNoReasonToLeaveTheResults(t *testing.T) {
	torn, edited := upgraded()[:len(upgraded())-3], append(upgraded(), "a remark\n"...)
	for name, data := range map[string][]byte{resultsFile: torn, "results-edited-1.csv": edited} {
		dir := folderWith(t, resultsFile, data)
		fullDisk(t, dir, name)
		_, err := Open(dir, false)
		if text := fmt.Sprint(err); !strings.Contains(text, "no space left") || !strings.HasSuffix(text, "the same command resumes") || strings.Contains(text, "another") {
			t.Errorf("%s: error %v", name, err)
		}
		if s, _ := sweepInto(t.Context(), dir, fixtureGrid(), unwatched); s.Resumed < 19 {
			t.Errorf("%s: %d runs were resumed from", name, s.Resumed)
		}
	}
}

func TestResumingNeedsNoRoomForACopy(t *testing.T) {
	g, dir := small(headcount.History), t.TempDir()
	sweepInto(t.Context(), dir, g, unwatched)
	fullDisk(t, dir, resultsFile)
	g.Seeds++
	if s, rows := sweepInto(t.Context(), dir, g, unwatched); s.Resumed != 4 || len(rows) != 6 {
		t.Errorf("%d rows, summary %+v", len(rows), s)
	}
}

func TestTheSummaryIsWrittenWhateverBecomesOfThePlots(t *testing.T) {
	g, dir := small(headcount.History), t.TempDir()
	g.Adversaries, g.Protocols, g.Seeds = []string{"random", "tree", "path", "ring"}, []string{headcount.Adaptive}, 1
	g.RewireEvery, g.Deltas = []int{0, 1}, []int{2, 3}
	summary, _ := sweepInto(t.Context(), dir, g, unwatched)
	folder := must(Open(dir, false))
	defer func() { must(0, folder.Close()) }()

	must(0, folder.publish(summary, func() memory.Room { return memory.Room{Bytes: 1 << 20, Source: "the test"} }))
	want := []string{resultsFile, summaryFile, "rounds.svg", "rounds-part-2.svg"}
	isNamed := func(path, name string) bool { return path == filepath.Join(dir, name) }
	if !slices.EqualFunc(summary.Files, want, isNamed) || len(summary.Warnings) != 2 || !strings.Contains(summary.Warnings[1], "rounds-part-2.png needs") {
		t.Errorf("files %q, warnings %q", summary.Files, summary.Warnings)
	}

	must(0, os.Remove(filepath.Join(dir, summaryFile)))
	must(0, os.Mkdir(filepath.Join(dir, ".rounds.svg.draft"), 0o777)) // so that it cannot be written
	err := folder.Publish(summary)
	if err == nil || !exists(filepath.Join(dir, summaryFile)) || exists(filepath.Join(dir, "rounds-part-2.svg")) {
		t.Errorf("error %v, files %q", err, filesIn(dir))
	}
}
