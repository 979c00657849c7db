package packed

import (
	"slices"

	"github.com/headcount-adn/headcount/internal/cast"
	"github.com/headcount-adn/headcount/protocol"
)

// A StandIn is a machine that takes the place of one node after another, given
// each one's packed state. It is not safe for concurrent use.
type StandIn interface {
	// State returns what the node shows.
	State(node int, state []byte) (protocol.State, error)
	// MessageBits returns what the node reports as a [protocol.Sizer], or 0.
	MessageBits(node int, state []byte) (int64, error)
	// Replay steps count nodes from first on through some rounds, each of which
	// is their packed inboxes. It returns their states at the end.
	Replay(states *States, first, count int, rounds [][]byte) ([]byte, error)
}

type standIn[M protocol.Message] struct {
	typed[M]
	scenario protocol.Scenario
	// machine was made from knowledge. It serves all nodes that are told the same.
	machine   protocol.Counter[M]
	knowledge protocol.Knowledge
	inbox     []M
}

func (t typed[M]) NewStandIn(s protocol.Scenario) StandIn { return &standIn[M]{typed: t, scenario: s} }

func (s *standIn[M]) become(node int, state []byte) error {
	if k := cast.Knowledge(&s.scenario, s.Told, node); s.machine == nil || k != s.knowledge {
		s.machine, s.knowledge = s.New(k), k
	}
	return s.restore(s.machine, node, state)
}

func (s *standIn[M]) State(node int, state []byte) (_ protocol.State, err error) {
	defer s.rescue(&err)
	if err := s.become(node, state); err != nil {
		return protocol.State{}, err
	}
	return s.machine.State(), nil
}

func (s *standIn[M]) MessageBits(node int, state []byte) (_ int64, err error) {
	defer s.rescue(&err)
	if err := s.become(node, state); err != nil {
		return 0, err
	}
	if sizer, ok := s.machine.(protocol.Sizer); ok {
		return sizer.MessageBits(), nil
	}
	return 0, nil
}

// Replay goes node by node, not round by round, and so needs only one machine.
func (s *standIn[M]) Replay(states *States, first, count int, rounds [][]byte) (after []byte, err error) {
	defer s.rescue(&err)
	unread := slices.Clone(rounds)
	for node := first; node < first+count; node++ {
		if err := s.become(node, states.Of(node)); err != nil {
			return nil, err
		}
		for round := range unread {
			if unread[round], err = s.step(unread[round]); err != nil {
				return nil, err
			}
		}
		after = s.appendState(after, s.machine)
	}
	return after, nil
}

// step gives the machine the first inbox in b.
func (s *standIn[M]) step(b []byte) (rest []byte, err error) {
	var halted bool
	var outdegree int
	directed := s.scenario.Model.Directed
	s.inbox, halted, rest, err = s.readInbox(s.inbox[:0], b)
	if err == nil && directed {
		outdegree, rest, err = readOutdegree(rest)
	}
	if err != nil || halted {
		return rest, err
	}
	if sender, ok := s.machine.(protocol.Sender); ok && directed {
		sender.Sent(outdegree)
	}
	s.machine.Step(s.inbox)
	return rest, nil
}
