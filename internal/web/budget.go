package web

import (
	"fmt"
	"net/http"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/settings"
)

// What the dashboard adds to a run: two snapshots, since one replaces the other,
// each with its timeline, and for each stream a frame in JSON, which encoding it holds twice.
const (
	viewBytesPerNode = 2*(160+timelineRounds*24) + maxStreams*2*12
	viewBytesPerLink = 2*56 + maxStreams*2*12
)

// A cost is the memory of one piece of work, such as a run.
type cost struct {
	// forecast counts against [Limits.Memory], and held against the server's budget.
	forecast, held int64
}

func costOf(o *order, plan *headcount.Plan) cost {
	nodes, links := int64(plan.Nodes), int64(plan.Scenario().Links)
	held := plan.Forecast.Memory - memory.Base + viewBytesPerNode*nodes + viewBytesPerLink*links
	if o.file != nil {
		held += o.file.size // the run keeps it, even once the cache does not
	}
	return cost{forecast: plan.Forecast.Memory, held: held}
}

// tooLargeToRun refuses a run that would not fit even if it were the only one.
// It takes the place of the planner's refusal, whose advice does not allow for
// what the dashboard adds.
func (s *server) tooLargeToRun(o *order, plan *headcount.Plan) error {
	need, limit := plan.Forecast.Memory, "this server allows "+inBytes(s.Limits.Memory)+" by its --memory-limit"
	if need <= s.Limits.Memory {
		need = costOf(o, plan).held
		limit = fmt.Sprintf("%s leaves the server %s for runs", s.budget.Source, inBytes(s.budget.Total))
		refusedAnyway := plan.Refusal != nil
		if !plan.OutOfMemory && (refusedAnyway || need <= s.budget.Total) {
			return nil //nolint:nilerr // a refusal that is not for memory is the caller's to return
		}
	}
	if o.file != nil {
		return settings.Refuse("protocol", "%s needs about %s for the %d nodes of the file, and %s",
			plan.Protocol, inBytes(need), plan.Nodes, limit).
			Advise("use another protocol or scheduler, or a smaller file")
	}
	return settings.Refuse("nodes", "%d needs about %s with %s, and %s",
		plan.Nodes, inBytes(need), plan.Protocol, limit).
		Advise("use fewer, or another protocol or scheduler")
}

func inBytes(bytes int64) string { return humanize.IBytes(uint64(bytes)) }

// An admission is the memory that a piece of work has taken. It is for one goroutine.
type admission struct {
	cost
	registry *registry
}

// admit takes the memory for a piece of work, which must call leave when it ends.
func (g *registry) admit(c cost) (*admission, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.admitLocked(c)
}

func (g *registry) admitLocked(c cost) (*admission, error) {
	if g.ctx.Err() != nil {
		return nil, refuse(http.StatusServiceUnavailable, "the server is stopping; try again once it is back")
	}
	if err := g.charge(c); err != nil {
		return nil, err
	}
	g.running.Add(1)
	return &admission{c, g}, nil
}

// reserve takes more for work that outgrows its cost. See [headcount.Config.Reserve].
func (a *admission) reserve(bytes int64) bool {
	g := a.registry
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.charge(cost{bytes, bytes}) != nil {
		return false
	}
	a.cost = cost{a.forecast + bytes, a.held + bytes}
	return true
}

func (a *admission) leave() {
	a.registry.forecasts.Give(a.forecast)
	a.registry.budget.Give(a.held)
	a.registry.running.Done()
}

// charge takes both parts of a cost, or neither.
func (g *registry) charge(c cost) error {
	crowdedOut := func(need int64, b *memory.Budget) error {
		left, _ := b.Left()
		return refuse(http.StatusTooManyRequests,
			"the run needs about %s of memory, and others leave %s; try again later, or use a smaller network",
			inBytes(need), inBytes(left))
	}
	if !g.forecasts.Take(c.forecast) {
		return crowdedOut(c.forecast, g.forecasts)
	}
	if !g.takeLocked(c.held) {
		g.forecasts.Give(c.forecast)
		return crowdedOut(c.held, g.budget)
	}
	return nil
}

// take takes bytes from the server's budget, to which they must be given back.
// To make room it forgets finished runs, the oldest first.
func (g *registry) take(bytes int64) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.takeLocked(bytes)
}

func (g *registry) takeLocked(bytes int64) bool {
	for !g.budget.Take(bytes) {
		if len(g.finished) == 0 {
			return false
		}
		g.drop(g.finished[0], "it had ended and its memory was needed")
	}
	return true
}
