package planner

import (
	"sort"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/settings"
)

// refuseRoom refuses a run that the operating system would end.
func (p *Run) refuseRoom() *settings.Refusal {
	need, room, nodes := humanize.IBytes(uint64(p.here())), p.request.Room, p.Scenario.Nodes
	refusal := settings.Refuse("nodes", "%d needs about %s of memory, and %v", nodes, need, room)
	if p.Links.Fixed {
		refusal = settings.Refuse("protocol", "%s needs about %s of memory for the %d nodes of the file, and %v",
			p.Protocol.Name, need, nodes, room)
	}
	return refusal.Advise("%v", p.remedyForRoom())
}

// remedyForRoom offers the lighter scheduler. If that is not enough, it adds a
// smaller size, or a lighter protocol where a file sets the size.
func (p *Run) remedyForRoom() settings.Phrase {
	r := *p.request
	r.Pool = true
	if pooled := r.forecast(p.Protocol, r.Scenario); pooled.safeToOffer() {
		return settings.Phrasef("use {--scheduler} pool, which needs about %s", humanize.IBytes(uint64(pooled.here())))
	}
	use := settings.Phrasef("use {--scheduler} pool with")
	if p.Pool || r.OnWorkers {
		use = settings.Phrasef("use")
	}
	if !p.Links.Fixed {
		if nodes := r.largestToOffer(p.Protocol); nodes > 0 {
			return settings.Phrasef("%v up to %d nodes", use, nodes)
		}
	} else if lighter := r.forecast(catalog.Lookup(builtin.Lightest()), r.Scenario); lighter.safeToOffer() {
		return settings.Phrasef("give the program more memory, or %v {--protocol} %s", use, lighter.Protocol.Name)
	}
	return settings.Phrasef("give the program more memory")
}

// largestToOffer returns a round number of nodes, at which the request is safe to
// offer, or 0. It starts from the protocol that was too large.
func (r Request) largestToOffer(chosen *catalog.Protocol) int {
	asked := r.Scenario
	resize := func(nodes int) {
		r.Scenario.Nodes, r.Scenario.Links = nodes, int(int64(asked.Links)*int64(nodes)/int64(asked.Nodes))
	}
	for {
		nodes := roundDown(sort.Search(r.Scenario.Nodes-1, func(i int) bool {
			resize(i + 1)
			return !r.forecast(chosen, r.Scenario).safeToOffer()
		}))
		if nodes == 0 {
			return 0
		}
		resize(nodes)
		if r.Protocol == nil {
			chosen, _ = r.choose() // for fewer nodes, auto may pick a protocol that needs more
		}
		if r.forecast(chosen, r.Scenario).safeToOffer() {
			return nodes
		}
	}
}

// roundDown keeps the first two digits of n.
func roundDown(n int) int {
	step := 1
	for n/step >= 100 {
		step *= 10
	}
	return n - n%step
}

// safeToOffer reports whether the run would be accepted, and has room to finish.
// It asks for more than admission does: the room differs a little from one start
// to the next, and the garbage collector is slow in a process that is nearly full.
func (p *Run) safeToOffer() bool {
	need, f := p.here(), p.Forecast
	switch {
	case f.WorstMemory > 0 && f.Rounds.IsZero(): // nothing is known of these links
		need += f.WorstMemory - f.Memory
	case f.WorstMemory > 0: // some seeds take more rounds than the estimate
		need += min(f.Memory/2, f.WorstMemory-f.Memory)
	}
	return p.request.Room.Holds(need+need/10) && p.request.admit(p.Protocol) == nil && p.refusal() == nil
}
