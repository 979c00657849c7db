package baseline

import (
	"fmt"

	"github.com/headcount-adn/headcount/protocol"
)

// An averager is a node of gossip. The leader's one unit of mass spreads until
// every node holds 1/n of it. No node can tell when that is, so none halts.
type averager struct {
	delta int
	round int64
	mass  protocol.Energy // m
}

func newAverager(k protocol.Knowledge) *averager {
	a := &averager{delta: k.Delta}
	if k.Leader {
		a.mass = protocol.Unit
	}
	return a
}

func (a *averager) Broadcast() massShare { return massShare(a.mass.Share(a.delta)) }

func (a *averager) Step(inbox []massShare) (halted bool) {
	a.round++
	a.mass -= protocol.Energy(len(inbox)) * a.mass.Share(a.delta)
	for _, share := range inbox {
		a.mass += protocol.Energy(share)
	}
	return false
}

// estimate returns 1/m, rounded, or 0 while the node has nothing to share. It
// reads m from the share. The largest share never rises and the smallest never
// falls, whereas the remainder of m may wander by a few steps.
func (a *averager) estimate() int {
	m := a.mass.Share(a.delta) * protocol.Energy(2*a.delta)
	if m == 0 {
		return 0
	}
	return int((protocol.Unit + m/2) / m)
}

// State has the node's mass as its energy.
func (a *averager) State() protocol.State {
	return protocol.State{Estimate: a.estimate(), Phase: averaging, Elapsed: a.round, Energy: protocol.Total{}.Add(a.mass), Own: a}
}

// Show implements [protocol.Shower].
func (a *averager) Show() []protocol.Value {
	return []protocol.Value{units("mass", a.mass.Units())}
}

// A massShare is the message of gossip: what the sender gives to each neighbour.
type massShare protocol.Energy

// Digest implements [protocol.Message].
func (s massShare) Digest() uint64 { return uint64(s) }

// Weight implements [protocol.Message]. The mass starts on the leader's side, so
// the less of it a node has, the more that side gains by meeting the node.
func (s massShare) Weight() uint64 { return ^uint64(s) }

// String describes the share for people.
func (s massShare) String() string { return fmt.Sprintf("mass %.6g", protocol.Energy(s).Units()) }
