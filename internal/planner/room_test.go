package planner

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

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

	refusal := planIn(t, 5e8, 1e6, asItIs).Refusal
	offer := regexp.MustCompile(`pool with up to (\d+) nodes`).FindStringSubmatch(refusal.Error())
	if offer == nil {
		t.Fatal(refusal)
	}
	most, _ := strconv.Atoi(offer[1])
	if planIn(t, 5e8, most, pooled).OutOfMemory || !planIn(t, 5e8, most+most/10, pooled).OutOfMemory {
		t.Errorf("%d is not the most that fits", most)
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
