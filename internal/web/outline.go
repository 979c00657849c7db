package web

import (
	"slices"

	"github.com/headcount-adn/headcount/internal/display"
	"github.com/headcount-adn/headcount/protocol"
)

// An outline is what the page must know of a protocol to draw it.
type outline struct {
	// The first Leaders nodes lead, and Led says that any do. Named says that nodes
	// have identifiers.
	Leaders int  `json:"leaders"`
	Led     bool `json:"led"`
	Named   bool `json:"named"`
	// Phases has their names in order.
	Phases []string `json:"phases"`
	// Figures are what a node has, in the order in which they are listed.
	Figures []figure `json:"figures"`
	// Curves has a name for each value of a point. Without any, the chart is that
	// of the trials.
	Curves  []string `json:"curves,omitempty"`
	Caption string   `json:"caption,omitempty"`
	// TreeNodes is the size up to which there is a history tree, if the protocol has one.
	TreeNodes int `json:"tree_nodes,omitempty"`
}

type figure struct {
	Field  protocol.Field `json:"field"`
	Name   string         `json:"name"`
	Legend string         `json:"legend,omitempty"`
}

// outlineOf also returns the field that colours the nodes now.
func outlineOf(p *display.Presenter, m protocol.Moment, nodes []nodeRecord) (o outline, shows protocol.Field) {
	leader := m.Leader
	o = outline{Named: p.Told.Has(protocol.ToldID), Phases: []string{}, Caption: p.Caption}
	if p.Told.Has(protocol.ToldLeader) {
		o.Leaders = m.Model.LeaderCount()
	}
	o.Led = o.Leaders > 0
	for _, declared := range p.Phases {
		o.Phases = append(o.Phases, p.Phase(declared.Phase).Name)
	}
	current := p.Phase(leader.Phase)
	if current.Name != "" && !slices.Contains(o.Phases, current.Name) {
		o.Phases = append(o.Phases, current.Name)
	}
	for _, curve := range p.Curves {
		o.Curves = append(o.Curves, curve.Name)
	}

	if leader.Prover != nil {
		o.TreeNodes = maxTreeNodes
	}

	fields := fieldsOf(p, nodes)
	switch shows = current.Shows; {
	// The classes of a crowd say little, but one can see the proof spread through it.
	case inUse(protocol.CountField, nodes), leader.Prover != nil && leader.Proved > 0 && len(nodes) > maxTreeNodes:
		shows = protocol.CountField
	case readers[shows] == nil:
		shows = fields[0]
	}
	if !slices.Contains(fields, shows) {
		fields = append(fields, shows)
	}
	for _, field := range fields {
		o.Figures = append(o.Figures, figure(p.Figure(field)))
	}
	return o, shows
}

// fieldsOf returns those that a protocol declares, or else those that its nodes
// use, and then that of their output. There is at least one.
func fieldsOf(p *display.Presenter, nodes []nodeRecord) (fields []protocol.Field) {
	for _, declared := range p.Figures {
		if readers[declared.Field] != nil {
			fields = append(fields, declared.Field)
		}
	}
	if len(fields) == 0 {
		all := []protocol.Field{protocol.ClassField, protocol.EstimateField, protocol.EnergyField, protocol.HeardField}
		fields = slices.DeleteFunc(all, func(field protocol.Field) bool { return !inUse(field, nodes) })
	}
	output := protocol.CountField
	if !p.Goal.Halts() {
		output = protocol.EstimateField
	}
	if !slices.Contains(fields, output) {
		fields = append(fields, output)
	}
	return fields
}

// readers has the fields that can be drawn. A class is too wide for a float, so
// its reader tells only whether there is one.
var readers = map[protocol.Field]func(*reading) float64{
	protocol.EnergyField:   func(r *reading) float64 { return r.Energy },
	protocol.HeardField:    func(r *reading) float64 { return r.Heard },
	protocol.EstimateField: func(r *reading) float64 { return float64(r.Estimate) },
	protocol.CountField:    func(r *reading) float64 { return float64(r.Count) },
	protocol.ClassField:    func(r *reading) float64 { return float64(min(r.class, 1)) },
}

func inUse(field protocol.Field, nodes []nodeRecord) bool {
	read := readers[field]
	for node := range nodes {
		if read(&nodes[node].reading) != 0 {
			return true
		}
	}
	return false
}
