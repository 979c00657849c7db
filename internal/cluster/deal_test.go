package cluster

import (
	"slices"
	"testing"

	"github.com/asynkron/protoactor-go/remote"
	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/internal/memory"
)

// The naive way hands out one node at a time, to whoever has fewest and has room.
func TestDivideIsAsEqualAsTheRoomAllows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rooms, total := rapid.SliceOfN(rapid.IntRange(0, 12), 1, 6).Draw(t, "rooms"), rapid.IntRange(1, 40).Draw(t, "total")
		want, wantShort := make([]int, len(rooms)), total
		for level := range 12 {
			for i, room := range rooms {
				if room > level && wantShort > 0 {
					want[i], wantShort = want[i]+1, wantShort-1
				}
			}
		}
		if got, short := divide(total, rooms); !slices.Equal(got, want) || short != wantShort {
			t.Fatalf("%v and %d left over, want %v and %d", got, short, want, wantShort)
		}
	})
}

func counts(members []Member) (all []int) {
	for _, m := range members {
		all = append(all, m.Count)
	}
	return all
}

func TestNodesAreDealtByRoom(t *testing.T) {
	relays, addresses := startRelays(t, sized[:]...)
	var placed [][]Member
	tr := newTrial(addresses...)
	tr.Scenario.Nodes, tr.rounds, tr.Placed = 100, 10, func(members []Member) { placed = append(placed, members) }
	tr.after(3, func(*actors.Round) { relays[0].cut() })
	if tr.matchesLocal(t, 1); !slices.Equal(counts(placed[0]), []int{34, 33, 33}) || !slices.Equal(counts(placed[1][1:]), []int{60, 40}) {
		t.Errorf("placed as %+v", placed)
	}
	eventually(t, "the end of the lost run", idle(sized[0]))

	tr.Scenario.Nodes, tr.observer = 180, actors.Observer{}
	if got := counts(tr.matchesLocal(t, 0).members); !slices.Equal(got, []int{60, 80, 40}) {
		t.Errorf("180 nodes are dealt as %v", got)
	}
	tr.Scenario.Nodes = 191
	tr.fails(t, "have room only for 190 nodes, not 191", addresses[1]+" takes 90 (its --max-nodes)")
}

func TestNodesAreDealtByMemory(t *testing.T) {
	addresses := use(t, cramped, plain[0])
	tr := newTrial(addresses...)
	tr.Scenario.Nodes, tr.rounds, tr.NodeBytes = 30, 2, 1<<20
	second := tr
	second.Workers, second.Scenario.Nodes = addresses[:1], 1
	tr.after(1, func(*actors.Round) {
		second.fails(t, "have room only for 0 nodes, not 1", "its container leaves 0 B of memory", "--scheduler pool")
	})
	if got := counts(tr.matchesLocal(t, 0).members); !slices.Equal(got, []int{10, 20}) {
		t.Errorf("30 nodes are dealt as %v", got)
	}
	second.matchesLocal(t, 0)
}

func TestNodesThatOutgrowTheirForecastEndOnlyTheirOwnRun(t *testing.T) {
	addresses := use(t, cramped)
	bystander, greedy := shortTrial(addresses[0]), newTrial(addresses...)
	bystander.NodeBytes, greedy.Protocol, greedy.Scenario.Nodes = 2<<20-10<<10, hoarding, 60 // which leaves 50 KiB
	bystander.after(1, func(*actors.Round) {
		greedy.fails(t, "has no room for nodes that have grown by", "its container leaves")
	})
	bystander.matchesLocal(t, 0)
}

func TestARefusalIsNotALoss(t *testing.T) {
	declining := func(times int) trial {
		return shortTrial(startFaulty(t, func(request *wire.Request, reply *wire.Reply) []*remote.RemoteMessage {
			if reply.Declined = request.GetLoad() != nil && times > 0; reply.Declined {
				times--
			}
			return []*remote.RemoteMessage{batchOf(reply)}
		}))
	}
	declining(2).matchesLocal(t, 0)
	if got := declining(maxDeals).fails(t, "keep giving their room to other runs"); got.members[0].Lost != nil {
		t.Errorf("the worker is lost: %v", got.members[0].Lost)
	}
}

func TestAWorkerHeedsOtherProcesses(t *testing.T) {
	const much = 16 << 20
	l := newLimits(10, memory.Room{Bytes: memory.Base + 8*much, Source: "ours"})
	l.bytes.Ask = func(int64) memory.Room { return memory.Room{Bytes: 2 * much, Source: "theirs"} }
	if l.take(allotment{1, 3 * much}) || l.roomNow().Memory != 2*much || l.roomWhenIdle().Limit != "theirs" {
		t.Errorf("too much was taken, or the room is %v", l.roomNow())
	}
	if !l.take(allotment{4, much}) || l.roomNow().Nodes != 6 || l.roomWhenIdle().Nodes != 10 {
		t.Errorf("%v is free, of %v", l.roomNow(), l.roomWhenIdle())
	}
}
