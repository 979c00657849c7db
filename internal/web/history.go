package web

import (
	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/display"
)

// A history sees every round of a run and keeps what the charts and the tree need.
// They are therefore whole, however few of the rounds a viewer sees.
type history struct {
	presenter *display.Presenter
	trials
	curves curves
	grower grower
	nodes  int
	// energyUnit is not 0 if the nodes have their energy among their own values.
	energyUnit float64
}

func newHistory(plan *headcount.Plan) *history {
	p := display.For(plan)
	return &history{presenter: p, curves: curves{of: p.Curves}, grower: newGrower(plan.Nodes), nodes: plan.Nodes}
}

func (h *history) observe(r *headcount.Round) {
	if r.Rounds == 0 && r.Leader.Own != nil {
		h.energyUnit = energyUnit(r, h.nodes)
	}
	h.trials.observe(r)
	h.grower.observe(r)
	if h.curves.wants(r.Rounds, r.Leader) {
		h.curves.record(h.presenter.Moment(r))
	}
}

// snapshot copies the round that was observed last.
func (h *history) snapshot(r *headcount.Round) *snapshot {
	s := takeSnapshot(r, h.presenter, h.energyUnit)
	s.Trials, s.Points, s.tree = h.recent(), h.curves.upTo(h.presenter.Moment(r)), h.grower.tree()
	return s
}
