// Package cast makes the machines of a run. It is the one place where a node's
// index meets a constructor, and it passes on only what the protocol declares.
package cast

import (
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// Knowledge returns the part of a scenario that a node is told. It never has n.
// The leaders are the first nodes.
func Knowledge(s *protocol.Scenario, told protocol.Told, node int) protocol.Knowledge {
	k := protocol.Knowledge{Params: s.Params}
	if told.Has(protocol.ToldLeader) {
		k.Leader = node < s.Model.LeaderCount()
	}
	if told.Has(protocol.ToldDelta) {
		k.Delta = s.Delta
	}
	if told.Has(protocol.ToldTau) {
		k.Tau, k.C = s.Tau, s.C
	}
	if told.Has(protocol.ToldModel) {
		k.Leaders, k.Directed = s.Model.LeaderCount(), s.Model.Directed
	}
	if told.Has(protocol.ToldModel) && !s.Model.Disconnected {
		k.ConnectedEvery = s.Model.Period()
	}
	if told.Has(protocol.ToldInput) && node < len(s.Problem.Inputs) {
		k.Input = s.Problem.Inputs[node]
	}
	// For one key, Mix is a permutation, so no two nodes draw the same.
	if told.Has(protocol.ToldID) {
		k.ID = seeded.Mix(seeded.Key(s.Seed, seeded.Identifiers, 0), uint64(node))
	}
	if told.Has(protocol.ToldCoin) {
		k.Coin = seeded.Mix(seeded.Key(s.Seed, seeded.Coins, 0), uint64(node))
	}
	return k
}

// Limited is the interpreter of a script, which allows a node more in a larger network.
// It keeps the size from the script. No protocol outside this module can name [Size], so
// none can learn n in this way.
type Limited interface{ ScaleLimits(Size) }

// A Size is the number of nodes.
type Size int

// Machines returns the machines of count nodes, starting at node first. Each is
// a [protocol.Counter]. Those of one call share what the definition shares.
func Machines[M protocol.Message](d *protocol.Definition[M], s protocol.Scenario, first, count int) []protocol.Machine[M] {
	build := d.New
	if build == nil {
		build = d.NewShared()
	}
	machines := make([]protocol.Machine[M], count)
	for i := range machines {
		machines[i] = build(Knowledge(&s, d.Told, first+i))
		if limited, ok := machines[i].(Limited); ok {
			limited.ScaleLimits(Size(s.Nodes))
		}
	}
	return machines
}
