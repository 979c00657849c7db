package catalog

import (
	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/cast"
	"github.com/headcount-adn/headcount/node"
	"github.com/headcount-adn/headcount/protocol"
)

// Followed returns nodes that each count, and then go on with their follower.
//
// Go cannot pair a type that was registered at run time with B. So only the
// exported message types are chained as they are, and any other in a box.
func Followed[B protocol.Message, T protocol.Follower[B]](
	p *Protocol, s protocol.Scenario, followers []T, options actors.LocalOptions,
) Nodes {
	switch d := p.definition.(type) {
	case typed[protocol.Signal]:
		return chain(cast.Machines(d.Definition, s, 0, len(followers)), followers, options)
	case typed[node.HistoryMessage]:
		return chain(cast.Machines(d.Definition, s, 0, len(followers)), followers, options)
	default:
		return chain(d.boxed(s), followers, options)
	}
}

func chain[A, B protocol.Message, T protocol.Follower[B]](
	counters []protocol.Machine[A], followers []T, options actors.LocalOptions,
) Nodes {
	chains := make([]protocol.Machine[protocol.Either[A, B]], len(counters))
	for i, counter := range counters {
		chains[i] = protocol.Then[A, B](counter.(protocol.Counter[A]), followers[i])
	}
	return LocalNodes(chains, options)
}
