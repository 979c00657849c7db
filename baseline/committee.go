package baseline

import (
	"github.com/headcount-adn/headcount/protocol"
)

// A member is a node of committee. For k = 1, 2, 4, ... the nodes form
// committees of at most k members, and then verify that there is only one. That
// holds for the first k that is at least n.
type member struct {
	id uint64

	k, cycle int
	timer    timer
	// held is the broadcast: the least offer heard in this phase, and in
	// verification the committee, until another one is heard of.
	held      offer
	head      uint64 // the least identifier that any poll has yielded, or the node's own
	committee offer
	polls     int // count: how many polls yielded an identifier
	output    int
}

func newMember(k protocol.Knowledge) *member {
	m := &member{id: k.ID}
	m.try(1)
	m.advance() // for k = 1, polling and invitation have no rounds
	return m
}

func (m *member) Broadcast() offer { return m.held }

func (m *member) Step(inbox []offer) (halted bool) {
	for _, heard := range inbox {
		switch {
		case m.timer.phase != protocol.Verification:
			m.held = least(m.held, heard)
		case heard != m.held:
			m.held = none
		}
	}
	return m.timer.tick() && m.advance()
}

// advance ends phases until it comes to one that has rounds left.
func (m *member) advance() (halted bool) {
	for m.timer.over() {
		switch {
		case m.timer.phase == polling:
			m.invite()
		case m.timer.phase == invitation:
			m.join()
		case m.held == none:
			m.try(2 * m.k)
		default:
			m.output = m.polls
			return true
		}
	}
	return false
}

func (m *member) try(k int) {
	*m = member{id: m.id, k: k, head: m.id}
	m.poll()
}

func (m *member) poll() {
	m.cycle++
	if m.held = none; m.committee == none {
		m.held = single(m.id)
	}
	m.timer.start(polling, int64(m.k-1))
}

// invite ends the poll. A node that is its own head invites the winner.
func (m *member) invite() {
	winner := m.held
	if m.held = none; winner != none {
		m.polls++
		if m.head = min(m.head, winner.first); m.head == m.id {
			m.held = pair(m.id, winner.first)
		}
	}
	m.timer.start(invitation, int64(m.k-1))
}

// join ends the cycle. After the last one, a node that is left over founds a
// committee of its own.
func (m *member) join() {
	if m.committee == none && m.held == pair(m.head, m.id) {
		m.committee = single(m.head)
	}
	if m.cycle < m.k {
		m.poll()
		return
	}
	if m.committee == none {
		m.committee = single(m.id)
	}
	m.held = m.committee
	m.timer.start(protocol.Verification, int64(m.k))
}

// State has the node's committee as its class, until it hears of another.
func (m *member) State() protocol.State {
	s := m.timer.state(m.k)
	s.Own = m
	if s.Count, s.Class = m.output, m.committee.first; s.Phase == protocol.Verification {
		s.Class = m.held.first
	}
	return s
}

// Show implements [protocol.Shower].
func (m *member) Show() []protocol.Value {
	committee := m.committee.String()
	if m.timer.phase == protocol.Verification && m.held == none {
		committee = "⊥"
	}
	return []protocol.Value{value("id", idName(m.id)), value("head", idName(m.head)), value("committee", committee), value("polls", m.polls)}
}
