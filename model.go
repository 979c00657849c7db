package headcount

import (
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// model returns the model of a run on these links. What is as in the paper is left
// at zero, so that results and recordings have one way to say it.
func (c Config) model(source *links.Source) (protocol.Model, error) {
	m, leaders := c.Model, c.Model.LeaderCount()
	m.Leaders, m.ConnectedEvery = nil, unless(m.ConnectedEvery, 1)
	if leaders != 1 {
		m.Leaders = &leaders
	}
	m.Disconnected = m.Disconnected || source.Disconnected
	m.Directed = m.Directed || source.Directed
	m.Parallel = m.Parallel || source.Parallel
	switch {
	case leaders > source.Nodes:
		return m, settings.Refuse("leaders", "%d is more than the %s", leaders, counted(source.Nodes, "node")).
			Advise("use 0 to %d", source.Nodes)
	case m.Disconnected && m.ConnectedEvery != 0:
		return m, settings.Refuse("connected-every", "is a promise, and these links need not connect the nodes at all").
			Advise("leave it out")
	}
	return m, nil
}
