package links

import (
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// Model returns the model of a run on these links. What is as in the paper is left
// at zero, so that results and recordings have one way to say it.
func (s *Source) Model(m protocol.Model) (protocol.Model, error) {
	leaders := m.LeaderCount()
	m.Leaders = nil
	if leaders != 1 {
		m.Leaders = &leaders
	}
	if m.ConnectedEvery == 1 {
		m.ConnectedEvery = 0
	}
	m.Disconnected = m.Disconnected || s.Disconnected
	m.Directed = m.Directed || s.Directed
	m.Parallel = m.Parallel || s.Parallel
	switch {
	case leaders > s.Nodes:
		return m, settings.Refuse("leaders", "%d is more than the %s", leaders, settings.Counted(s.Nodes, "node")).
			Advise("use 0 to %d", s.Nodes)
	case m.Disconnected && m.ConnectedEvery != 0:
		return m, settings.Refuse("connected-every", "is a promise, and these links need not connect the nodes at all").
			Advise("leave it out")
	}
	return m, nil
}
