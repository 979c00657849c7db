package planner

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

func planIn(t *testing.T, room int64, nodes int, change func(*Request)) *Run {
	t.Helper()
	r := Request{
		Links: new(links.Source), MemoryLimit: settings.DefaultMemoryLimit, Room: memory.Room{Bytes: room, Source: "the box"},
		Scenario: protocol.Scenario{Nodes: nodes, Links: nodes, Delta: 2, C: settings.DefaultC, MaxRounds: 50_000, RewireEvery: 1},
		Command:  func(*Run) string { return "" },
	}
	change(&r)
	p, err := r.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func asItIs(*Request)   {}
func pooled(r *Request) { r.Pool = true }

func TestTheRemedyForRoomFits(t *testing.T) {
	if p := planIn(t, 2e9, 1e6, asItIs); !p.OutOfMemory || !strings.Contains(p.Refusal.Error(), "use --scheduler pool, which") {
		t.Errorf("a million goroutines in 2 GB: %v", p.Refusal)
	}
	if p := planIn(t, 2e9, 1e6, pooled); p.Refusal != nil {
		t.Error(p.Refusal)
	}
}

func TestTheSizeOnOfferLeavesRoomToFinish(t *testing.T) {
	whole := func(r *Request) { r.Scenario.MaxRounds, r.Scenario.Mixes = 0, true }
	// In the smallest room, auto turns from history-early to history on the way down.
	for _, room := range []int64{45 << 20, 64 << 20, 256 << 20} {
		refusal := planIn(t, room, 200_000, whole).Refusal
		offer := regexp.MustCompile(`pool with up to (\d+) nodes`).FindStringSubmatch(refusal.Error())
		if offer == nil {
			t.Fatal(refusal)
		}
		nodes, _ := strconv.Atoi(offer[1])
		p := planIn(t, room, nodes, func(r *Request) { whole(r); pooled(r) })
		if p.Refusal != nil || p.Memory > room-room/12 || p.Memory < room/2 {
			t.Errorf("%d bytes: %d nodes of %s need %d; refusal: %v", room, nodes, p.Protocol.Name, p.Memory, p.Refusal)
		}
	}
}

func TestNoSizeIsOfferedForAFile(t *testing.T) {
	file := func(r *Request) { r.Links.Fixed, r.Protocol = true, catalog.Lookup("history") }
	for room, want := range map[int64]string{
		100 << 20: "give the program more memory, or use --scheduler pool with --protocol adaptive",
		40 << 20:  "give the program more memory",
	} {
		got := planIn(t, room, 2000, file).Refusal.Error()
		if !strings.HasPrefix(got, "--protocol history needs") || !strings.HasSuffix(got, want) {
			t.Errorf("%d bytes: %s", room, got)
		}
	}
}

func TestACoordinatorNeedsNoRoomForGoroutines(t *testing.T) {
	if p := planIn(t, 2e9, 1e6, func(r *Request) { r.OnWorkers = true }); p.Refusal != nil {
		t.Error(p.Refusal)
	}
}

func TestRoomNeverChangesTheChoice(t *testing.T) {
	for _, nodes := range []int{10, 1000, 5000, 100_000} {
		if small, large := planIn(t, 1, nodes, asItIs), planIn(t, 1e12, nodes, asItIs); small.Protocol != large.Protocol || !small.OutOfMemory {
			t.Errorf("%d nodes: %s with no room, and %s with plenty", nodes, small.Protocol.Name, large.Protocol.Name)
		}
	}
}
