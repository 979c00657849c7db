package sweep

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
)

// checkUpgrade checks that a table has every cell of an old one in its old
// place, and that only the format has changed.
func checkUpgrade(t *testing.T, old, now []byte) {
	t.Helper()
	before, after := must(csv.NewReader(bytes.NewReader(old)).ReadAll()), must(csv.NewReader(bytes.NewReader(now)).ReadAll())
	for _, cells := range before[1:] {
		cells[slices.Index(before[0], "format")] = fmt.Sprint(version)
	}
	if !slices.EqualFunc(before, after, func(b, a []string) bool { return slices.Equal(b, a[:len(b)]) }) {
		t.Errorf("the table was\n%s\nand is now\n%s", old, now)
	}
}

func resultsIn(dir string) []byte { return must(os.ReadFile(filepath.Join(dir, resultsFile))) }

func TestVersion1ResultsStillResume(t *testing.T) {
	dir := folderWith(t, resultsFile, fixture("results-v1"))
	summary, _ := sweepInto(t.Context(), dir, fixtureGrid(), unwatched)
	if summary.Resumed != 20 || len(filesIn(dir)) != 1 {
		t.Errorf("%d of 20 runs were resumed from, and the files are %v", summary.Resumed, filesIn(dir))
	}
	checkUpgrade(t, fixture("results-v1"), resultsIn(dir))
	checkUpgrade(t, fixture("summary-v1"), summary.encode())
}

// The fixture's τ(9) is 487, since 2·9^2.5 was rounded up from just above 486.
func TestRowsWhoseTauDependedOnTheCPUStillResume(t *testing.T) {
	g, dir := small(headcount.Incremental), folderWith(t, resultsFile, fixture("results-v1-tau"))
	g.Nodes, g.Adversaries, g.Taus = []int{8, 9}, []string{"random"}, []string{"2*k^2.5"}
	if summary, _ := sweepInto(t.Context(), dir, g, unwatched); summary.Resumed != 4 || summary.Series[0].Points[1].Rounds.Min != 1611 {
		t.Errorf("summary %+v", summary)
	}
	checkUpgrade(t, fixture("results-v1-tau"), resultsIn(dir))
}

func TestAnUpgradeThatIsCutShortLosesNothing(t *testing.T) {
	dir := folderWith(t, resultsFile, fixture("results-v1"))
	draft := filepath.Join(dir, "."+resultsFile+".draft")

	must(0, os.Mkdir(draft, 0o777)) // so that nothing can be written there
	if _, err := Open(dir, false); err == nil || !bytes.Equal(resultsIn(dir), fixture("results-v1")) {
		t.Fatalf("error %v, and the results are now\n%s", err, resultsIn(dir))
	}
	must(0, os.Remove(draft))

	must(0, os.WriteFile(draft, upgraded()[:700], 0o666)) // as a kill leaves it
	folder := must(Open(dir, false))
	must(0, folder.Close())
	if !strings.Contains(strings.Join(folder.Notes, ""), "from format 1 to 3") || len(filesIn(dir)) != 1 {
		t.Errorf("notes %q, files %v", folder.Notes, filesIn(dir))
	}
	checkUpgrade(t, fixture("results-v1"), resultsIn(dir))
}

func TestAUsersColumnInVersion1IsNotTakenForANewOne(t *testing.T) {
	header, rows, _ := strings.Cut(string(fixture("results-v1")), "\n")
	edited := header + ",message_bits,bound,network,network_digest\n" + strings.ReplaceAll(rows, "\n", ",1,n/a,home,x\n")
	dir := folderWith(t, resultsFile, []byte(edited))
	must(0, must(Open(dir, false)).Close())
	if !bytes.Equal(resultsIn(dir), upgraded()) || string(must(os.ReadFile(filepath.Join(dir, "results-edited-1.csv")))) != edited {
		t.Errorf("the results are now\n%s", resultsIn(dir))
	}
}

// The fixture has the rows of two grids. The second pins the digest of a network.
func TestVersion2ResultsStillResume(t *testing.T) {
	dir := folderWith(t, resultsFile, fixture("results-v2"))
	g := small("incremental", "adaptive", "history", "history-optimal", "degree-bound", "conscious", "ids", "committee", "methodical", "gossip")
	g.Nodes, g.Seeds, g.Config.MaxRounds = []int{3}, 1, 5000
	first, _ := sweepInto(t.Context(), dir, g, unwatched)

	g = onContent(contacts, headcount.NetworkOptions{}, headcount.Incremental, headcount.History)
	g.Seeds, g.File.Label = 1, "contacts.txt --columns t,i,j"
	second, _ := sweepInto(t.Context(), dir, g, unwatched)
	if first.Resumed != 10 || second.Resumed != 2 || len(filesIn(dir)) != 1 {
		t.Errorf("%d and %d runs were resumed from, and the files are %v", first.Resumed, second.Resumed, filesIn(dir))
	}
	checkUpgrade(t, fixture("results-v2"), resultsIn(dir))
	checkUpgrade(t, fixture("summary-v2"), second.encode())
}

func TestAUsersColumnInVersion2IsNotTakenForANewOne(t *testing.T) {
	header, rows, _ := strings.Cut(string(fixture("results-v2")), "\n")
	dir := folderWith(t, resultsFile, []byte(header+",leaders,param_x\n"+strings.ReplaceAll(rows, "\n", ",7,mine\n")))
	must(0, must(Open(dir, false)).Close())
	if want := encodeResults(must(readAll(fixture("results-v2"))).rows, version); !bytes.Equal(resultsIn(dir), want) {
		t.Errorf("the results are now\n%s", resultsIn(dir))
	}
}

// The fixture has the rows of two grids. They pin the digests of a script, of
// parameters and of inputs.
func TestVersion3ResultsStillResume(t *testing.T) {
	dir := folderWith(t, resultsFile, fixture("results-v3"))
	g := small(headcount.HistoryOptimal, "history-floor")
	g.Nodes, g.Seeds, g.Leaders, g.ConnectedEvery = []int{3}, 1, []int{0, 2}, []int{2}
	g.Config.Inputs, g.Config.Model.Directed = "red=1,blue=rest", true
	first, _ := sweepInto(t.Context(), dir, g, unwatched)

	g = small("testdata/countdown.star")
	g.Seeds, g.Params = 1, []ParamList{{"answer", "3,5"}}
	second, _ := sweepInto(t.Context(), dir, g, unwatched)
	if first.Resumed != 4 || second.Resumed != 4 || !bytes.Equal(resultsIn(dir), fixture("results-v3")) || !bytes.Equal(second.encode(), fixture("summary-v3")) {
		t.Errorf("%d and %d runs were resumed from, and the tables are now\n%s\n%s", first.Resumed, second.Resumed, resultsIn(dir), second.encode())
	}
}
