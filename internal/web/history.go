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
}

func newHistory(plan *headcount.Plan) *history {
	p := display.For(plan)
	return &history{presenter: p, curves: curves{of: p.Curves}, grower: newGrower(plan.Nodes)}
}

func (c *history) observe(r *headcount.Round) {
	c.trials.observe(r)
	c.grower.observe(r)
	if c.curves.wants(r.Rounds, r.Leader) {
		c.curves.record(c.presenter.Moment(r))
	}
}

// snapshot copies the round that was observed last.
func (c *history) snapshot(r *headcount.Round) *snapshot {
	s := takeSnapshot(r, c.presenter)
	s.Trials, s.Points, s.tree = c.recent(), c.curves.upTo(c.presenter.Moment(r)), c.grower.tree()
	return s
}
