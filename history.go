package headcount

import (
	"time"

	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/leader"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

// historyMachines returns the machines of History or HistoryOptimal, the leader
// first. Each is a protocol.Counter.
func (p *Plan) historyMachines() []protocol.Machine[node.HistoryMessage] {
	newLeader, newNode := leader.NewHistory, node.NewHistory
	if p.Protocol == HistoryOptimal {
		newLeader, newNode = leader.NewHistoryOptimal, node.NewHistoryOptimal
	}
	store := new(node.HistoryStore)
	machines := make([]protocol.Machine[node.HistoryMessage], p.Nodes)
	machines[0] = newLeader(store)
	for i := 1; i < p.Nodes; i++ {
		machines[i] = newNode(store)
	}
	return machines
}

// forecastHistory sets Rounds, Exact, and the Memory that the protocol needs on
// top of the emulator's, allowing for MaxRounds. It assumes the worst: that every
// node is in a class of its own from the start.
func (p *Plan) forecastHistory() Forecast {
	n := float64(p.Nodes)
	// A node adds classes until it hears Halt: on a path, n/2 rounds late on average.
	rounds, levels, views := 3*n-2, 2.5*n, 1.0
	if p.Protocol == HistoryOptimal {
		rounds, levels, views = 2*n-1, 2*n, n
	}
	if p.MaxRounds > 0 {
		levels = min(levels, float64(p.MaxRounds))
	}
	classes, entries := n, 2*float64(p.source.links)
	if p.Adversary == "star" {
		classes, entries = 2, n
	}
	bytes := historytree.StoreBytes(levels, classes, entries) + views*historytree.ViewBytes(levels, classes)
	return Forecast{Rounds: quantity(rounds), Exact: true, Memory: int64(bytes)}
}

// historyTestTime is a generous bound on the round in which an estimate is
// accepted, when each node that tests goes over n levels of its view. The round
// timeout must not take that for a stall.
func (p *Plan) historyTestTime() time.Duration {
	const perEntry, ceiling = 100 * time.Nanosecond, 24 * time.Hour
	n := float64(p.Nodes)
	entries := n * (n + 2*float64(p.source.links))
	if !p.usesHistory() || p.MaxRounds > 0 && float64(p.MaxRounds) < 2*n-1 {
		return 0
	}
	if p.Protocol == HistoryOptimal {
		entries *= n
	}
	return time.Duration(min(entries*float64(perEntry), float64(ceiling))).Truncate(time.Second)
}
