package sweep

import (
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
)

// contacts has times in its first column, and a snapshot that is not connected.
const contacts = "10 1 2\n10 2 3\n10 3 4\n20 1 3\n20 2 4\n30 1 4\n30 4 2\n30 4 3\n"

func onContent(content string, options headcount.NetworkOptions, protocols ...string) Grid {
	g := small(protocols...)
	options.Columns = "t,i,j"
	g.File = &File{Network: must(headcount.ReadNetwork(strings.NewReader(content), options)), Label: "contacts.txt", Content: []byte(content), Options: options}
	return g
}

func TestARowOnAFileIsTheRunOnThatFile(t *testing.T) {
	g := onContent(contacts, headcount.NetworkOptions{}, headcount.Incremental, headcount.History)
	g.Deltas = []int{2, 3, 5}
	summary, rows := sweepInto(t.Context(), t.TempDir(), g, unwatched)
	if summary.Outcomes[Skipped] != 4 || summary.Outcomes[headcount.Counted] != 8 {
		t.Fatalf("outcomes %v", summary.Outcomes)
	}
	for _, r := range rows[4:] {
		want := must(headcount.Run(t.Context(), headcount.Config{Network: g.File.Network, Protocol: r.Protocol, Delta: r.Delta, Seed: r.Seed}))
		if r.digest != want.Digest || r.Nodes != 4 || r.Adversary != want.Adversary || r.Network != "contacts.txt" {
			t.Errorf("row %+v, run %+v", r, want)
		}
	}
}

// All these have one label, and most have the same n and Δ.
func TestAFolderTellsFilesAndReadingsApart(t *testing.T) {
	dir := t.TempDir()
	for _, c := range []struct {
		name, content string
		options       headcount.NetworkOptions
		resumed       int
	}{
		{"the file", contacts, headcount.NetworkOptions{}, 0},
		{"another link", strings.Replace(contacts, "10 1 2", "10 1 4", 1), headcount.NetworkOptions{}, 0},
		{"another order", strings.ReplaceAll(contacts, "10 ", "40 "), headcount.NetworkOptions{}, 0},
		{"another leader", contacts, headcount.NetworkOptions{Leader: "2"}, 0},
		{"a window", contacts, headcount.NetworkOptions{Window: "20"}, 0},
		{"merged", contacts + "40 1 2\n40 2 3\n40 3 4\n", headcount.NetworkOptions{Disconnected: headcount.Merge}, 0},
		{"no bridges", contacts, headcount.NetworkOptions{Disconnected: headcount.Allow}, 0},
		{"the file as a spreadsheet saves it", "\ufeff" + strings.ReplaceAll(contacts, " ", ";"), headcount.NetworkOptions{}, 2},
		{"the default leader, spelled out", contacts, headcount.NetworkOptions{Leader: "1"}, 2},
	} {
		if s, _ := sweepInto(t.Context(), dir, onContent(c.content, c.options, headcount.Adaptive), unwatched); s.Resumed != c.resumed || s.Done() != 2 {
			t.Errorf("%s: %d of %d runs were resumed from, want %d", c.name, s.Resumed, s.Done(), c.resumed)
		}
	}
}

func TestOnlyTheSeriesWithBridgesIsSaidToHaveThem(t *testing.T) {
	g := onContent(contacts, headcount.NetworkOptions{}, "history-floor", headcount.HistoryOptimal)
	s, rows := sweepInto(t.Context(), t.TempDir(), g, unwatched)
	if floor, optimal := protocols.name(s.Series[0]), protocols.name(s.Series[1]); strings.Contains(floor, "invented") || !strings.Contains(optimal, "invented") {
		t.Errorf("the series are %q and %q", floor, optimal)
	}
	for _, r := range rows {
		want := must(headcount.Run(t.Context(), headcount.Config{Network: g.File.Network, Protocol: r.Protocol, Seed: r.Seed}))
		if r.digest != want.Digest || r.knownRound != want.KnownRound {
			t.Errorf("row %+v, run %+v", r, want)
		}
	}
	g.Protocols, g.ConnectedEvery = []string{headcount.HistoryOptimal}, []int{1, 2}
	if s, _ = sweepInto(t.Context(), t.TempDir(), g, unwatched); s.Series[0].Points[0].Skipped == "" || s.Series[1].Bridged || s.Outcomes[headcount.Counted] != 2 {
		t.Errorf("with T given: %+v", s)
	}
}
