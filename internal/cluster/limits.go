package cluster

import (
	"context"
	"sync/atomic"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/internal/memory"
)

// An allotment is an amount of a worker's nodes and memory.
type allotment struct {
	nodes int
	bytes int64
}

func (a allotment) plus(b allotment) allotment {
	return allotment{a.nodes + b.nodes, a.bytes + b.bytes}
}
func (a allotment) minus(b allotment) allotment {
	return allotment{a.nodes - b.nodes, a.bytes - b.bytes}
}
func (a allotment) holds(b allotment) bool { return b.nodes <= a.nodes && b.bytes <= a.bytes }

// limits keep all coordinators together within a worker's memory, and within its
// --max-nodes, which is counted in the same way.
type limits struct {
	nodes, bytes *memory.Budget
	// setups is the memory that teams have taken for their setups. They keep it
	// between tasks, so a task cannot get it by waiting.
	setups atomic.Int64
}

func newLimits(nodes int, capacity memory.Room) *limits {
	return &limits{nodes: &memory.Budget{Total: int64(nodes)}, bytes: capacity.Budget()}
}

// take takes all of an allotment or nothing.
func (l *limits) take(a allotment) bool {
	if !l.nodes.Take(int64(a.nodes)) {
		return false
	}
	ok := l.bytes.Take(a.bytes)
	if !ok {
		l.nodes.Give(int64(a.nodes))
	}
	return ok
}

// await is take, but waits for room until ctx ends.
func (l *limits) await(ctx context.Context, a allotment) bool {
	if !l.nodes.Await(ctx, int64(a.nodes)) {
		return false
	}
	ok := l.bytes.Await(ctx, a.bytes)
	if !ok {
		l.nodes.Give(int64(a.nodes))
	}
	return ok
}

// give gives back an allotment whose memory is garbage by now.
func (l *limits) give(a allotment) {
	l.bytes.Collect(a.bytes)
	l.nodes.Give(int64(a.nodes))
}

// roomNow returns the room that is free now.
func (l *limits) roomNow() *wire.Room {
	nodes, _ := l.nodes.Left()
	bytes, source := l.bytes.Left()
	return &wire.Room{Nodes: uint32(min(nodes, maxNodes)), Memory: bytes, Limit: source}
}

// roomWhenIdle returns the room that will be free once all runs and tasks have
// ended. Only then can the system be asked about it.
func (l *limits) roomWhenIdle() *wire.Room {
	setups := l.setups.Load()
	nodes := uint32(min(l.nodes.Total, maxNodes))
	room := &wire.Room{Nodes: nodes, Memory: l.bytes.Total - setups, Limit: l.bytes.Source}
	if l.bytes.Taken() == setups {
		room.Memory, room.Limit = l.bytes.Left()
	}
	return room
}
