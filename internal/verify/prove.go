package verify

// roomForPartialProof is all that a proof gets if it cannot end. Each further round
// would take many times the memory of the one before.
const roomForPartialProof = 32 << 20

// A prover tries every network of an instance, round by round.
type prover struct {
	*instance
	work allowance
	// room is the memory that it may take.
	room int64

	graphs *enumeration
	method interface {
		step()
		bytes() int64
	}

	done bool
	// through is the round up to which no network breaks the protocol, and proved says
	// that this covers every run.
	through int
	proved  bool
	slowest specimen
	found   *finding
	// replays says that states are not merged, and ordered that this is because one of
	// them depends on the order of an inbox.
	replays, ordered bool
	// unrepeatable says that the plain loop did not repeat a failure.
	unrepeatable bool
}

func (p *prover) allowance() *allowance { return &p.work }
func (p *prover) busy() bool            { return !p.done }

func (p *prover) run() {
	if p.method == nil && p.work.left() {
		p.begin()
	}
	for !p.done && p.work.left() {
		p.method.step()
		if m, merges := p.method.(*merger); merges && m.table.ordered && p.found == nil {
			// The merger has covered one order of each inbox, which need not be a run's.
			p.method, p.replays, p.ordered = newReplayer(p), true, true
			p.done, p.through, p.proved, p.unrepeatable, p.slowest = false, 0, false, false, specimen{}
		}
		held := p.method.bytes()
		p.done = p.done || held > p.room || held > roomForPartialProof && !p.promising()
	}
	if p.done {
		p.stop()
	}
}

// promising reports whether the proof might come to an end. It will not if nearly
// every step leads to a new state, or if there are very many sequences to replay.
func (p *prover) promising() bool {
	const fewStates, fewSequences = 2000, 100_000
	switch method := p.method.(type) {
	case *merger:
		return len(method.table.states) < max(fewStates, len(method.table.steps)/4)
	case *replayer:
		return method.runs < fewSequences
	}
	return true
}

// stop frees the prover's memory, and keeps what it has found.
func (p *prover) stop() { p.done, p.method, p.graphs = true, nil, nil }

func (p *prover) begin() {
	p.graphs = p.enumerate(&p.work)
	if p.graphs == nil {
		p.done = true
		return
	}
	p.method, p.replays = newReplayer(p), true
	// A machine that cannot even start is left for the replayer to report.
	defer func() { _ = recover() }()
	machines := p.protocol.Machines(p.scenario)
	for _, m := range machines {
		if _, ok := m.(mergeable); !ok {
			return
		}
	}
	p.method, p.replays = newMerger(p, machines), false
}

// finishRound is called when every network has been tried for one more round.
func (p *prover) finishRound(allEnded bool) {
	p.through++
	p.proved = allEnded
	p.done = allEnded || p.through == p.maxRounds
}

// suspect ends the proof with a network that the merger takes to break the protocol.
func (p *prover) suspect(w network) {
	limit := length(w.head) + 4*length(w.loop)
	p.found, p.done = p.repeat(w, limit, unlimited()), true
	if p.found == nil {
		p.through, p.unrepeatable = 0, true
	}
}
