package builtin

import (
	"time"

	"github.com/headcount-adn/headcount/internal/historytree"
	"github.com/headcount-adn/headcount/protocol"
)

// A maker makes one node of a history protocol.
type maker[M protocol.Message] func(*historytree.Store, protocol.Knowledge) protocol.Counter[M]

// sharingStore returns the NewShared of a history protocol.
func sharingStore[M protocol.Message](newMachine maker[M]) func() func(protocol.Knowledge) protocol.Counter[M] {
	return func() func(protocol.Knowledge) protocol.Counter[M] {
		store := new(historytree.Store)
		return func(k protocol.Knowledge) protocol.Counter[M] { return newMachine(store, k) }
	}
}

func byRole[M protocol.Message](newLeader, newNode func(*historytree.Store) protocol.Counter[M]) maker[M] {
	return func(store *historytree.Store, k protocol.Knowledge) protocol.Counter[M] {
		if k.Leader {
			return newLeader(store)
		}
		return newNode(store)
	}
}

// forecastViews forecasts a run that builds so many levels of the tree, and in
// which so many nodes test their views. It assumes the worst: that every node is
// in a class of its own from the start.
func forecastViews(s protocol.Scenario, name string, rounds, levels, testers float64) protocol.Forecast {
	n := float64(s.Nodes)
	levels = untilStopped(s, levels)
	classes, entries := n, 2*float64(s.Links)
	if s.Shape == protocol.Star {
		classes, entries = 2, n
	}
	bytes := historytree.StoreBytes(levels, classes, entries) + testers*historytree.ViewBytes(levels, classes)
	f := protocol.Forecast{
		Rounds: protocol.QuantityOf(rounds), Exact: true, Memory: int64(bytes), SlowestRound: testTime(s, testers),
	}
	if s.Checked {
		f.Notes = []string{name + " has no energy, so only Lemma 2 is checked"}
	}
	return f
}

// untilStopped returns how many of some rounds the run gets to.
func untilStopped(s protocol.Scenario, rounds float64) float64 {
	if s.MaxRounds > 0 {
		return min(rounds, float64(s.MaxRounds))
	}
	return rounds
}

// testTime is a generous bound on the round in which an estimate is accepted,
// when each node that tests goes over n levels of its view.
func testTime(s protocol.Scenario, testers float64) time.Duration {
	n := float64(s.Nodes)
	if untilStopped(s, 2*n-1) < 2*n-1 {
		return 0
	}
	return walkTime(s, testers*n)
}

// walkTime is a generous bound on the time that it takes to read so many levels.
func walkTime(s protocol.Scenario, levels float64) time.Duration {
	const perEntry, ceiling = 100 * time.Nanosecond, 24 * time.Hour
	entries := levels * (float64(s.Nodes) + 2*float64(s.Links))
	return time.Duration(min(entries*float64(perEntry), float64(ceiling))).Truncate(time.Second)
}
