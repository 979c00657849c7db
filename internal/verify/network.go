package verify

import (
	"slices"

	"github.com/headcount-adn/headcount/adversary"
)

// A phase is a graph that lasts for some rounds.
type phase struct {
	graph  graph
	rounds int
}

// A network has a graph for every round: those of its head, and then those of its
// loop, over and over. It is never changed once it has been run.
type network struct {
	head, loop []phase
	// seed is that of the run. It gives the identifiers, the coins and the order of inboxes.
	seed uint64
}

func length(phases []phase) (rounds int) {
	for _, p := range phases {
		rounds += p.rounds
	}
	return rounds
}

// extend adds a phase, and keeps a graph that stays to one phase.
func extend(phases []phase, p phase) []phase {
	switch last := len(phases) - 1; {
	case p.rounds == 0:
	case last >= 0 && phases[last].graph == p.graph:
		phases[last].rounds += p.rounds
	default:
		phases = append(phases, p)
	}
	return phases
}

// join returns a copy of several runs of phases, one after the other.
func join(parts ...[]phase) (phases []phase) {
	for _, part := range parts {
		for _, p := range part {
			phases = extend(phases, p)
		}
	}
	return phases
}

// sequence returns the network that has these phases, and then keeps its last graph.
func sequence(phases []phase, seed uint64) network {
	return network{head: phases, loop: []phase{{phases[len(phases)-1].graph, 1}}, seed: seed}
}

// cut returns the phases of the first so many rounds, and the network of the rest.
func (w network) cut(rounds int) (first []phase, rest network) {
	ahead := w.head
	for rounds > 0 {
		if len(ahead) == 0 && len(w.loop) == 1 {
			ahead = []phase{{w.loop[0].graph, rounds}}
		} else if len(ahead) == 0 {
			ahead = w.loop
		}
		next := ahead[0]
		taken := min(next.rounds, rounds)
		first, ahead = extend(first, phase{next.graph, taken}), ahead[1:]
		if taken < next.rounds {
			ahead = slices.Concat([]phase{{next.graph, next.rounds - taken}}, ahead)
		}
		rounds -= taken
	}
	return first, network{ahead, w.loop, w.seed}
}

// after returns the network that has some other phases before those of w.
func (w network) after(parts ...[]phase) network {
	w.head = join(append(parts, w.head)...)
	return w
}

func changePhases(phases []phase, change func(graph) graph) (changed []phase) {
	for _, p := range phases {
		changed = extend(changed, phase{change(p.graph), p.rounds})
	}
	return changed
}

func (w network) change(change func(graph) graph) network {
	return network{changePhases(w.head, change), changePhases(w.loop, change), w.seed}
}

func (w network) phases() []phase { return slices.Concat(w.head, w.loop) }

// A player gives the graphs of a network in turn. It is an adversary.
type player struct {
	network
	ahead  []phase
	played int // of the rounds of ahead[0]
}

func (w network) play() *player { return &player{network: w, ahead: w.head} }

func (p *player) next() graph {
	if len(p.ahead) == 0 {
		p.ahead = p.loop
	}
	current := p.ahead[0]
	p.played++
	if p.played == current.rounds {
		p.ahead, p.played = p.ahead[1:], 0
	}
	return current.graph
}

// Pick implements [adversary.Adversary].
func (p *player) Pick(_ adversary.Round, g *adversary.Graph) error {
	p.next().fill(g)
	return nil
}

func (g graph) fill(target *adversary.Graph) {
	for l := range g.links {
		target.Link(int(l.u), int(l.v))
	}
}

func eachRound(phases []phase) (graphs []graph) {
	for _, p := range phases {
		for range p.rounds {
			graphs = append(graphs, p.graph)
		}
	}
	return graphs
}

func phasesOf(graphs []graph) (phases []phase) {
	for _, g := range graphs {
		phases = extend(phases, phase{g, 1})
	}
	return phases
}

// repair returns w with the links added that the model's connectivity needs.
func (s space) repair(w network, random *dice) network {
	period := s.model.Period()
	if period == 1 {
		return w.change(func(g graph) graph { return s.connect(g, nil, random) })
	}
	// A repair adds links or connects a graph by itself, so it spoils no other window.
	head, loop := eachRound(w.head), eachRound(w.loop)
	at := func(round int) *graph {
		if round < len(head) {
			return &head[round]
		}
		return &loop[(round-len(head))%len(loop)]
	}
	before := make([]graph, period-1)
	for round := period - 1; round < len(head)+len(loop)+period-1; round++ {
		for i := range before {
			before[i] = *at(round - 1 - i)
		}
		*at(round) = s.connect(*at(round), before, random)
	}
	return network{phasesOf(head), phasesOf(loop), w.seed}
}

// without returns w for one node fewer. The neighbours of the node that goes are
// linked to each other in its place, and the later nodes move down.
func (s space) without(w network, node int) network {
	smaller := s
	smaller.nodes--
	name := func(other uint8) int {
		if int(other) > node {
			return int(other) - 1
		}
		return int(other)
	}
	return w.change(func(g graph) graph {
		d := smaller.draft("")
		var senders, hearers []int
		for l := range g.links {
			switch from, to := int(l.u) == node, int(l.v) == node; {
			case !from && !to:
				d.add(name(l.u), name(l.v))
			case !from:
				senders = append(senders, name(l.u))
			case !to:
				hearers = append(hearers, name(l.v))
			}
		}
		if !s.model.Directed {
			senders = append(senders, hearers...)
			hearers = senders[min(1, len(senders)):]
		}
		for i := range min(len(senders), len(hearers)) {
			d.add(senders[i], hearers[i])
		}
		return d.graph()
	})
}

// fit returns w, which may be of a space with more links, as a network of s.
func (s space) fit(w network, random *dice) network {
	return s.repair(w.change(func(g graph) graph { return s.draft(g).graph() }), random)
}

// degree returns the least Δ that w keeps to.
func (s space) degree(w network) int {
	most := int16(1)
	for _, p := range w.phases() {
		d := s.draft(p.graph)
		most = max(most, slices.Max(d.in[:]), slices.Max(d.out[:]))
	}
	return int(most)
}
