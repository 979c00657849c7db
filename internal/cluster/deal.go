package cluster

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/internal/settings"
)

// deal gives the members ranges of nodes that are as equal as their room allows.
// If there are more members than nodes, the last ones stand by. Each member's
// latest reply must answer an offer.
func (c *Coordinator) deal(members []*member) error {
	rooms := make([]int, len(members))
	for i, m := range members {
		rooms[i] = c.roomOf(m)
	}
	counts, short := divide(c.options.Scenario.Nodes, rooms)
	if short > 0 {
		return c.noRoom(members, c.options.Scenario.Nodes-short)
	}
	first := 0
	for i, m := range members {
		m.First, m.Count = first, counts[i]
		first += m.Count
	}
	return nil
}

// divide splits total into counts that stay within rooms, and returns what is
// left over. Those with less room than an equal share are filled first.
func divide(total int, rooms []int) (counts []int, short int) {
	counts, open := make([]int, len(rooms)), len(rooms)
	filled := -1 // the largest room that is no more than an equal share
	for _, room := range slices.Sorted(slices.Values(rooms)) {
		if room > total/open {
			break
		}
		filled, total, open = room, total-room, open-1
	}
	for i, room := range rooms {
		counts[i] = room
		if room > filled {
			counts[i] = (total + open - 1) / open
			total, open = total-counts[i], open-1
		}
	}
	return counts, total
}

func (c *Coordinator) roomOf(m *member) int {
	room := m.reply.Room
	return int(max(0, min(int64(room.GetNodes()), room.GetMemory()/c.options.nodeBytes(), maxNodes)))
}

// ErrNoRoom is why workers cannot hold all nodes of a run.
var ErrNoRoom = errors.New("have room only")

// noRoom says what limits each member, and what would lift that.
func (c *Coordinator) noRoom(members []*member, total int) error {
	const maxListed = 8
	var limits []string
	var byCap, byMemory bool
	for _, m := range members {
		limit := "its --max-nodes"
		room := m.reply.Room
		if c.roomOf(m) < int(room.GetNodes()) {
			limit, byMemory = describeMemory(room), true
		} else {
			byCap = true
		}
		limits = append(limits, fmt.Sprintf("%s takes %d (%s)", m.Address, c.roomOf(m), limit))
	}
	if len(limits) > maxListed {
		limits = append(limits[:maxListed], "and so on")
	}
	remedy := "add workers"
	if byCap {
		remedy += ", raise --max-nodes"
	}
	if byMemory && !c.options.Pool {
		remedy += ", use {--scheduler} pool"
	}
	return settings.Errorf("%w for %d nodes, not %d: %s; %v, let any other runs there end, or use fewer nodes",
		ErrNoRoom, total, c.options.Scenario.Nodes, strings.Join(limits, ", "), settings.Marked(remedy))
}

// describeMemory returns a phrase such as "its machine leaves 1 GiB of memory". A
// worker says "this machine", which the user would take for the coordinator's.
func describeMemory(room *wire.Room) string {
	limit := strings.Replace(cmp.Or(room.GetLimit(), "this machine"), "this ", "its ", 1)
	return fmt.Sprintf("%.60s leaves %s of memory", limit, humanize.IBytes(uint64(max(room.GetMemory(), 0))))
}
