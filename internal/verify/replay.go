package verify

// A replayer tries every network on machines that cannot be copied. It runs each
// sequence of graphs from the start: all of one round, then all of two, and so on.
type replayer struct {
	*prover
	// choices has the index of each round's graph, and counts up like an odometer.
	choices []int
	// unfinished says that some run has outlasted the sequences of this length.
	unfinished bool
	current    *trial
	runs       int
}

func newReplayer(p *prover) *replayer { return &replayer{prover: p, choices: []int{0}} }

func (*replayer) bytes() int64 { return 0 }

// step runs one sequence, or a part of it.
func (r *replayer) step() {
	if r.current == nil {
		w, allowed := r.network()
		if allowed < len(r.choices) {
			r.work.spend(1)
			r.skip(allowed + 1)
			return
		}
		r.current = &trial{instance: r.instance, network: w, limit: allowed, overdue: never}
	}
	t := r.current
	t.advanceTo(len(r.choices), &r.work)
	if !t.over && t.rounds < len(r.choices) {
		return
	}
	r.current = nil
	r.runs++
	if t.fault != "" {
		r.found, r.done = t.finding(), true
		return
	}
	if t.succeeded > r.slowest.rounds {
		r.slowest = specimen{network: t.network, rounds: t.succeeded}
	}
	r.unfinished = r.unfinished || !t.right() || !r.protocol.Goal.Halts()
	r.skip(t.rounds)
}

// network returns the current sequence, and how many of its rounds the model allows.
func (r *replayer) network() (w network, allowed int) {
	var phases []phase
	before := r.graphs.start()
	for round, choice := range r.choices {
		if !r.graphs.allows(before, choice) {
			return network{}, round
		}
		before = r.graphs.follow(nil, before, choice)
		phases = extend(phases, phase{r.graphs.graphs[choice], 1})
	}
	return sequence(phases, r.scenario.Seed), len(r.choices)
}

// skip goes on to the next sequence that differs within so many rounds.
func (r *replayer) skip(rounds int) {
	clear(r.choices[rounds:])
	for round := rounds - 1; round >= 0; round-- {
		r.choices[round]++
		if r.choices[round] < len(r.graphs.graphs) {
			return
		}
		r.choices[round] = 0
	}
	r.finishRound(!r.unfinished)
	r.choices, r.unfinished = append(r.choices, 0), false
}
