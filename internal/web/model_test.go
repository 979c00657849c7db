package web

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/protocol"
)

func TestAVisitorSetsTheWiderModel(t *testing.T) {
	s := newSite(t)
	const link = "nodes=5&protocol=history-optimal&leaders=2&connected_every=2&directed=true&inputs=red=2,blue=rest"
	s.expect(http.StatusOK, `"editable":false,"node_inputs":["red","red","blue","blue","blue"]`, "POST /api/plan",
		orderOf(t, link))
	s.expect(http.StatusBadRequest, "only to two-way links", "POST /api/runs",
		orderOf(t, link, "edits", "1:0-1,1-2,2-3,3-4"))
	v := s.start(orderOf(t, link))
	v.matches(headcount.Config{
		Nodes: 5, Protocol: headcount.HistoryOptimal, Seed: 1, Inputs: "red=2,blue=rest",
		Model: protocol.Model{Leaders: new(2), ConnectedEvery: 2, Directed: true},
	})
	for _, want := range []string{`"leaders":2,"led":true`, `"input":"blue"`, `"tally":{"blue":3,"red":2},"received"`} {
		v.expect(http.StatusOK, want, "GET "+v.path+"?node=4", "")
	}
	v.downloadsWhole()

	v = s.start(`{"nodes": 4, "protocol": "history-floor", "leaders": 0, "inputs": "a=1,b=3"}`)
	v.watch(ended)
	v.expect(http.StatusOK, `"leaders":0,"led":false`, "GET "+v.path, "")
}

func TestTheFloorRisesAgainstTheFilesOwnTimeAndLabels(t *testing.T) {
	s := newSite(t)
	f := s.upload("", "time,from,to\n0,ann,bob\n3600,bob,cy\n36000,ann,bob\n39600,bob,cy\n")
	order := asJSON("file", f.ID, "protocol", "history-floor", "round", "3")
	s.expect(http.StatusOK, `"labels":["ann","bob","cy"]`, "POST /api/plan", order)
	v := s.start(order)
	v.watch(func(f view) bool { return f.Round == 3 })
	got := decode[struct {
		Clock  clock
		Points [][]*float64
	}](t, v.expect(http.StatusOK, `"label":"cy"`, "GET "+v.path+"?node=2", "").body)
	if c := got.Clock; c.Unit != "hours" || !slices.Equal(c.Elapsed, []float32{0, 0, 1, 10}) ||
		!strings.HasPrefix(c.Earliest, "round 3, at 36000") {
		t.Errorf("the clock is %+v", c)
	}
	if before, after := *got.Points[2][1], *got.Points[3][1]; before != 2 || after != 3 {
		t.Errorf("the floor goes from %v to %v", before, after)
	}
}

// The leader is linked so seldom that it rejects even the true size.
func TestADisconnectedFileIsNotSaidToHaveMoreNodes(t *testing.T) {
	contacts := "t,i,j\n1,a,b\n"
	for time := 2; time < 200; time++ {
		contacts += fmt.Sprintf("%d,b,c\n", time)
	}
	network, err := headcount.ReadNetwork(strings.NewReader(contacts),
		headcount.NetworkOptions{Disconnected: headcount.Allow})
	if err != nil {
		t.Fatal(err)
	}
	var said []string
	cfg := headcount.Config{Network: network, Protocol: headcount.Incremental, MaxRounds: 200}
	observed(t, cfg, everyRound, func(r *headcount.Round, s *snapshot) {
		if r.Leader.Phase == protocol.Notification && r.Leader.Estimate == 3 {
			said = append(said, s.Headline)
		}
	})
	if len(said) == 0 || slices.Contains(said, "No, more than 3") {
		t.Errorf("once 3 is rejected, the page says %q", said)
	}
}
