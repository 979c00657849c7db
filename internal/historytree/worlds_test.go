package historytree_test

import (
	"fmt"
	"slices"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/internal/cast"
	"github.com/headcount-adn/headcount/protocol"
)

// A world is a network in the wider model. Its rounds start over at their end, and
// hold arcs: a two-way link is two of them.
type world struct {
	n, leaders, period int
	directed           bool
	inputs             []string
	rounds             [][]link
}

func (w world) GoString() string { return fmt.Sprintf("%+v", w) }

func (w world) input(node int) string {
	if w.inputs == nil {
		return ""
	}
	return w.inputs[node]
}

func (w world) tally() protocol.Tally {
	tally := protocol.Tally{}
	for _, input := range w.inputs {
		tally[input]++
	}
	return tally
}

func (w world) arcs(round int) []link { return w.rounds[(round-1)%len(w.rounds)] }

func (w world) scenario() protocol.Scenario {
	return protocol.Scenario{
		Nodes: w.n, Problem: protocol.Problem{Inputs: w.inputs},
		Model: protocol.Model{Leaders: &w.leaders, ConnectedEvery: w.period, Directed: w.directed, Parallel: true},
	}
}

// A wideRun steps the machines of a definition in a world.
type wideRun[M protocol.Message] struct {
	world
	machines      []protocol.Machine[M]
	round, halted int
	backwards     bool
}

func newWideRun[M protocol.Message](d protocol.Definition[M], w world) *wideRun[M] {
	return &wideRun[M]{world: w, machines: cast.Machines(&d, w.scenario(), 0, w.n)}
}

// step must not be called once a node has halted.
func (r *wideRun[M]) step() {
	r.round++
	inboxes, outdegrees := make([][]M, r.n), make([]int, r.n)
	for _, arc := range r.arcs(r.round) {
		inboxes[arc[1]] = append(inboxes[arc[1]], r.machines[arc[0]].Broadcast())
		outdegrees[arc[0]]++
	}
	for node := range r.n {
		if r.backwards {
			node = r.n - 1 - node
		}
		if r.directed {
			r.machines[node].(protocol.Sender).Sent(outdegrees[node])
		}
		if r.machines[node].Step(inboxes[node]) {
			r.halted++
		}
	}
}

func (r *wideRun[M]) state(node int) protocol.State { return stateOf(r.machines[node]) }

func tallyOf(s protocol.State) protocol.Tally {
	if s.Tally == nil {
		return protocol.Tally{}
	}
	return *s.Tally
}

func bothWays(links []link) (arcs []link) {
	for _, l := range links {
		arcs = append(arcs, l, link{l[1], l[0]})
	}
	return arcs
}

func stronglyConnected(n int, arcs []link) bool {
	from, to := 1, 1 // the nodes that node 0 reaches, and those that reach it
	for range n {
		for _, arc := range arcs {
			from |= from >> arc[0] & 1 << arc[1]
			to |= to >> arc[1] & 1 << arc[0]
		}
	}
	return from&to == 1<<n-1
}

// digraphs returns every simple directed graph on n labelled nodes.
func digraphs(n int) [][]link {
	graphs := [][]link{nil}
	for pair := range n * n {
		if u, v := pair/n, pair%n; u != v {
			for _, g := range graphs {
				graphs = append(graphs, append(slices.Clip(g), link{u, v}))
			}
		}
	}
	return graphs
}

// eachSequence visits w with every sequence of some graphs of a length.
func eachSequence(w world, graphs [][]link, length int, visit func(world)) {
	if length == 0 {
		visit(w)
		return
	}
	w.rounds = append(slices.Clip(w.rounds), nil)
	for _, g := range graphs {
		w.rounds[len(w.rounds)-1] = g
		eachSequence(w, graphs, length-1, visit)
	}
}

// drawWorld draws a world that has at least so many leaders. Its nodes come in groups
// that stay alike for some rounds or for ever, since large classes are the hard case.
func drawWorld(t *rapid.T, leastLeaders int) world {
	groups := rapid.SliceOfN(rapid.IntRange(1, 3), 1, 4).Draw(t, "groups")
	w := world{period: rapid.IntRange(1, 3).Draw(t, "T"), directed: rapid.Bool().Draw(t, "directed")}
	leading, hasInputs := rapid.IntRange(leastLeaders, len(groups)).Draw(t, "leading"), rapid.Bool().Draw(t, "inputs")
	var members [][]int
	for i, size := range groups {
		input, group := rapid.SampledFrom([]string{"red", "blue", "7"}).Draw(t, "input"), []int(nil)
		for range size {
			group = append(group, w.n)
			w.n++
			if hasInputs {
				w.inputs = append(w.inputs, input)
			}
		}
		if members = append(members, group); i < leading {
			w.leaders = w.n
		}
	}
	var singles [][]int
	for node := range w.n {
		singles = append(singles, []int{node})
	}
	blocks := rapid.IntRange(1, 2*w.n).Draw(t, "blocks")
	alike := rapid.IntRange(0, 2*blocks).Draw(t, "blocks alike")
	for block := range blocks {
		if block == alike {
			members = singles
		}
		w.rounds = append(w.rounds, drawBlock(t, w, members)...)
	}
	return w
}

// drawBlock draws the rounds of one block. Together they join the groups in a cycle
// and in a few more ways, with loops and parallel arcs.
func drawBlock(t *rapid.T, w world, groups [][]int) [][]link {
	rounds, order := make([][]link, w.period), rapid.Permutation(groups).Draw(t, "order")
	add := func(from, to []int) {
		var arcs []link
		for pair := range len(from) * len(to) {
			arcs = append(arcs, link{from[pair/len(to)], to[pair%len(to)]})
		}
		if !w.directed {
			arcs = bothWays(arcs)
		}
		round := rapid.IntRange(0, w.period-1).Draw(t, "round")
		rounds[round] = append(rounds[round], arcs...)
	}
	for i, group := range order {
		if i > 0 || w.directed || len(order) == 1 {
			add(group, order[(i+1)%len(order)])
		}
	}
	for range rapid.IntRange(0, 3).Draw(t, "more") {
		add(rapid.SampledFrom(groups).Draw(t, "from"), rapid.SampledFrom(groups).Draw(t, "to"))
	}
	return rounds
}
