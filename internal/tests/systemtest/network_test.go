package systemtest

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
)

func mustReadNetwork(t *testing.T, text string, options headcount.NetworkOptions) *headcount.Network {
	t.Helper()
	network, err := headcount.ReadNetwork(strings.NewReader(text), options)
	if err != nil {
		t.Fatal(err)
	}
	return network
}

func TestNetworkRoundsFollowTheFileAndRepeat(t *testing.T) {
	network := mustReadNetwork(t, "t,i,j\n20,a,c\n10,a,b\n10,b,c\n20,b,c\n30,a,b\n", headcount.NetworkOptions{Leader: "c"})
	const c, a, b = 0, 1, 2
	want := [][]adversary.Link{{{U: c, V: b}, {U: a, V: b}}, {{U: c, V: a}, {U: c, V: b}}, {{U: a, V: b}}}
	watch := headcount.Observer{Round: func(r *headcount.Round) error {
		links := r.Graph.Links()
		for _, link := range want[(r.Rounds-1)%3] {
			if !slices.Contains(links, link) || len(links) != 2 {
				t.Errorf("round %d has %v, want two links with %v", r.Rounds, links, link)
			}
		}
		return nil
	}}
	if result := mustRun(t, headcount.Config{Network: network, Observers: []headcount.Observer{watch}}, headcount.Counted); result.Rounds < 6 {
		t.Errorf("%d rounds do not show the repeat", result.Rounds)
	}
}

func TestNetworkDigestIgnoresTheFormat(t *testing.T) {
	var digests []string
	for _, text := range []string{
		"10 1 2\n10 3 4\n20 2 3\n20 3 4\n",
		"to;from;time\n4;3;20\n3;2;20\n4;3;10\n3;3;15\n1;2;10\n2;1;10\n",
		"10 CONN 1 2 up\n10 CONN 3 4 up\n20 CONN 1 2 down\n20 CONN 2 3 up\n",
		"DGS004\ng 0 0\nst 1\nae x 4 3\nae y 1 2\nst 2\nde y\nae z 2 3\n",
	} {
		digests = append(digests, mustRun(t, headcount.Config{Network: mustReadNetwork(t, text, headcount.NetworkOptions{})}, headcount.Counted).Digest)
	}
	if len(slices.Compact(digests)) != 1 {
		t.Errorf("the digests differ: %v", digests)
	}
}

func TestRunsOutsideTheModelEnd(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		node, text := rapid.IntRange(1, 5), "t,i,j\n"
		for range rapid.IntRange(1, 12).Draw(rt, "contacts") {
			text += fmt.Sprintf("%d,%d,%d\n", rapid.IntRange(0, 5).Draw(rt, "t"), node.Draw(rt, "i"), node.Draw(rt, "j"))
		}
		network := mustReadNetwork(t, text, headcount.NetworkOptions{Disconnected: headcount.Allow})
		cfg := headcount.Config{Network: network, Scheduler: headcount.Pool, Protocol: rapid.SampledFrom(headcount.Protocols()).Draw(rt, "protocol")}
		result, err := headcount.Run(t.Context(), cfg)
		if err != nil || result.Outcome == headcount.Counted && result.Count != network.Summary().Nodes {
			rt.Fatalf("got %+v, %v", result, err)
		}
	})
}

func TestAnEmptyNetworkIsRefused(t *testing.T) {
	_, err := headcount.Config{Network: &headcount.Network{}}.Plan()
	if refusal, ok := errors.AsType[*headcount.SettingError](err); !ok || refusal.Setting != "network" {
		t.Errorf("got %v", err)
	}
}

// TestRealNetworks reads the folder that HEADCOUNT_NETWORKS names: public files
// that may not be redistributed, and a SOURCES.tsv with their true figures.
func TestRealNetworks(t *testing.T) {
	folder := os.Getenv("HEADCOUNT_NETWORKS")
	if folder == "" {
		t.Skip("HEADCOUNT_NETWORKS is not set")
	}
	read := func(t *testing.T, name string) string {
		data, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	sources := csv.NewReader(strings.NewReader(read(t, "SOURCES.tsv")))
	sources.Comma = '\t'
	rows, err := sources.ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("SOURCES.tsv has %d rows: %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		t.Run(row[0], func(t *testing.T) {
			cell := func(column string) string { return row[slices.Index(rows[0], column)] }
			network := mustReadNetwork(t, read(t, row[0]), headcount.NetworkOptions{})
			s := network.Summary()
			for column, got := range map[string]int{"distinct_nodes": s.Nodes, "distinct_undirected_pairs": s.Pairs, "union_components": s.Components} {
				if strconv.Itoa(got) != cell(column) {
					t.Errorf("%s: got %d, want %s", column, got, cell(column))
				}
			}
			if static := cell("connected_instants") == "static"; static != (s.FirstTime == "") || len(s.Warnings) > 0 {
				t.Errorf("static is %v, but read %+v", static, s)
			}
			if result := mustRun(t, headcount.Config{Network: network, Scheduler: headcount.Pool}, headcount.Counted); result.Count != s.Nodes {
				t.Errorf("counted %d of %d nodes", result.Count, s.Nodes)
			}
		})
	}
}

func TestRealTracesAreCountedOnTheirOwnLinks(t *testing.T) {
	folder := os.Getenv("HEADCOUNT_NETWORKS")
	if folder == "" || testing.Short() {
		t.Skip("needs HEADCOUNT_NETWORKS, and a few seconds")
	}
	for name, want := range map[string][2]int64{
		"Contacts_Hospital.csv": {8605, 8605}, "ht09_contact_list.dat": {4404, 4404}, "out.sociopatterns-infectious": {5792, 4400},
	} {
		data, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		network, err := headcount.ReadNetwork(bytes.NewReader(data), headcount.NetworkOptions{})
		if err != nil {
			t.Fatal(err)
		}
		r, err := headcount.Run(t.Context(), headcount.Config{Network: network, Protocol: headcount.HistoryFloor, Scheduler: headcount.Pool})
		if err != nil || r.Outcome != headcount.Settled || r.Network.BridgesAdded != 0 {
			t.Fatalf("%s: %s with %+v, %v", name, r.Outcome, r.Network, err)
		}
		if got := [2]int64{r.KnownRound, r.Network.Earliest.Round}; got != want {
			t.Errorf("%s: known and earliest in the rounds %d, want %d", name, got, want)
		}
	}
}
