package planner

import (
	"fmt"
	"math"
	"sort"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/settings"
)

// refuseRoom refuses a run that the operating system would end.
func (p *Run) refuseRoom() *settings.Refusal {
	return settings.Refuse("nodes", "%d needs about %s of memory, and %v", p.Scenario.Nodes, humanize.IBytes(uint64(p.here())), p.request.Room).
		Advise("%v", p.remedyForRoom())
}

// remedyForRoom offers the lighter scheduler, or else a size that fits with it.
func (p *Run) remedyForRoom() settings.Phrase {
	pooled := *p.request
	pooled.Pool = true
	need := func(nodes int) int64 {
		s := p.Scenario
		s.Nodes, s.Links = nodes, int(int64(s.Links)*int64(nodes)/int64(s.Nodes))
		return pooled.forecast(p.Protocol, s).here()
	}
	all := p.Scenario.Nodes
	if pooled.Room.Holds(need(all)) {
		return settings.Phrasef("use {--scheduler} pool, which needs about %s", humanize.IBytes(uint64(need(all))))
	}
	most := sort.Search(all, func(i int) bool { return !pooled.Room.Holds(need(i + 1)) })
	switch {
	case most == 0 || p.Links.Fixed:
		return settings.Phrasef("give the program more memory")
	case p.Pool || p.request.OnWorkers:
		return settings.Phrasef("use up to %d nodes", twoDigits(most))
	}
	return settings.Phrasef("use {--scheduler} pool with up to %d nodes", twoDigits(most))
}

// twoDigits rounds a positive number down to its first two digits.
func twoDigits(n int) int {
	step := int(math.Pow10(max(len(fmt.Sprint(n))-2, 0)))
	return n - n%step
}
