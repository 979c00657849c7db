package verify

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/protocol"
)

// The search knows nothing of what a protocol's fields mean. But a protocol breaks
// where some field is extreme at a critical moment: the patience of a node that has
// not yet heard of all others, or the energy that is left when the leader decides.
// So the search measures every field at such moments, keeps the networks that gave
// the highest and the lowest values, and mutates those.

// A moment is a point in a run at which fields are measured.
type moment uint8

const (
	// A node is about to get its first news, by any chain of links, of the last node.
	lastNews moment = iota
	firstCount
	firstHalt
	wholeRun
)

// A gauge is one thing that is measured.
type gauge struct {
	moment moment
	// ahead sets apart the nodes that lead, or that have a count or have halted.
	ahead bool
	field string
}

// A reading is the range of a gauge over the nodes of one run.
type reading struct {
	gauge
	low, high float64
}

// A probe takes the readings of one run.
type probe struct {
	space
	readings []reading
	// news has the nodes that each node could have heard of, and informed the round
	// from which that is all of them.
	news, next []uint64
	informed   []int
	// These are the first rounds after which some node had a count, all had one, and
	// some node had halted.
	decided, agreed, halted int
}

func newProbe(s space) *probe {
	p := &probe{space: s, news: make([]uint64, s.nodes), next: make([]uint64, s.nodes), informed: make([]int, s.nodes)}
	for node := range s.nodes {
		p.news[node] = 1 << node
	}
	return p
}

// before is called with the graph of a round, before the nodes step.
func (p *probe) before(round int, g graph, nodes judge.Nodes) {
	if !slices.Contains(p.informed, 0) {
		return
	}
	copy(p.next, p.news)
	for l := range g.links {
		p.next[l.v] |= p.news[l.u]
		if !p.model.Directed {
			p.next[l.u] |= p.news[l.v]
		}
	}
	p.news, p.next = p.next, p.news
	for node, news := range p.news {
		if news == p.everyone() && p.informed[node] == 0 {
			p.informed[node] = round
			p.readFields(lastNews, node < p.model.LeaderCount(), nodes.State(node))
		}
	}
}

// after is called when the nodes have stepped, and so many have halted.
func (p *probe) after(round, halted int, nodes judge.Nodes) {
	if p.agreed == 0 {
		p.followCounts(round, nodes)
	}
	if halted > 0 && p.halted == 0 {
		p.halted = round
		if p.decided < round {
			p.readAll(firstHalt, nodes)
		}
	}
}

func (p *probe) followCounts(round int, nodes judge.Nodes) {
	knowing := 0
	for node := range p.nodes {
		if nodes.State(node).Count == 0 {
			continue
		}
		knowing++
		if p.decided == 0 && p.informed[node] > 0 {
			p.read(gauge{firstCount, true, "rounds since the last news"}, float64(round-p.informed[node]))
		}
	}
	if knowing > 0 && p.decided == 0 {
		p.decided = round
		p.readAll(firstCount, nodes)
	}
	if knowing == p.nodes {
		p.agreed = round
	}
}

// end takes the readings of a run that has ended.
func (p *probe) end(rounds int, nodes judge.Nodes) {
	if p.decided == 0 { // its goal is to settle
		p.decided = rounds
		p.readAll(firstCount, nodes)
	}
	p.read(gauge{wholeRun, false, "rounds"}, float64(rounds))
	p.read(gauge{wholeRun, false, "first count"}, float64(p.decided))
	p.read(gauge{wholeRun, false, "rounds from the first count to the last"}, float64(p.agreed-p.decided))
	p.read(gauge{wholeRun, false, "rounds from the last count to a halt"}, float64(p.halted-p.agreed))
}

func (p *probe) readAll(m moment, nodes judge.Nodes) {
	for node := range p.nodes {
		state := nodes.State(node)
		p.readFields(m, state.Count > 0, state)
	}
}

func (p *probe) readFields(m moment, ahead bool, state protocol.State) {
	for _, field := range numbers(state) {
		p.read(gauge{m, ahead, field.name}, field.value)
	}
}

// A number is a field of a node, as far as it can be measured.
type number struct {
	name  string
	value float64
}

// A measured stands in for the Shower of a state that never changes, and keeps its numbers.
type measured struct {
	protocol.Shower
	numbers []number
}

func numbers(state protocol.State) []number {
	if kept, ok := state.Own.(*measured); ok {
		if kept.numbers == nil {
			state.Own = kept.Shower
			kept.numbers = numbers(state)
		}
		return kept.numbers
	}
	values := state.Values()
	fields := append(make([]number, 0, 8), number{"State.Estimate", float64(state.Estimate)})
	for _, value := range values[:min(len(values), maxFields)] {
		if value.Name != "id" { // which no network can change
			fields = append(fields, number{value.Name, magnitude(value.Text)})
		}
	}
	if values == nil {
		fields = append(fields,
			number{"State.Elapsed", float64(state.Elapsed)}, number{"State.Proved", float64(state.Proved)},
			number{"State.Energy", state.Energy.Units()}, number{"State.Heard", state.Heard.Units()})
	}
	return fields
}

// maxFields of a node are measured.
const maxFields = 32

func (p *probe) read(g gauge, value float64) {
	for i := range p.readings {
		if r := &p.readings[i]; r.gauge == g {
			r.low, r.high = min(r.low, value), max(r.high, value)
			return
		}
	}
	p.readings = append(p.readings, reading{g, value, value})
}

// magnitude turns the text of a field into a number: its value if it is a number or a
// fraction, and otherwise about how many items it lists.
func magnitude(text string) float64 {
	if text == "" || strings.EqualFold(text, "false") {
		return 0
	}
	if first := text[0]; first == '-' || '0' <= first && first <= '9' {
		above, below, isFraction := strings.Cut(text, "/")
		value, err := strconv.ParseFloat(above, 64)
		if isFraction && err == nil {
			var divisor float64
			divisor, err = strconv.ParseFloat(below, 64)
			value /= divisor
		}
		if err == nil && !math.IsNaN(value) {
			return value
		}
	}
	return float64(1 + strings.Count(text, ","))
}
