package verify

import (
	"encoding/binary"
	"slices"

	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/protocol"
)

// A merger tries every network by finding all configurations that each round can
// end in. Nodes in one state are interchangeable, so it sorts their states.
//
// A configuration is visited again in each round that can reach it. That gives the
// slowest network, and a cycle shows as a configuration among its own ancestors.
type merger struct {
	*prover
	table *table

	// numbers has the number of each configuration's key, and met has the configurations.
	numbers map[string]int32
	met     []met
	// visits has those of each round in turn. The ones from next to end are still to be
	// expanded, to find those of the round after.
	visits    []visit
	next, end int

	start configuration
	// ancestors are those of the visit that is being expanded, once they are needed.
	ancestors []int32
	expansion expansion
	key       []byte
}

// A configuration is all that the rest of a run depends on.
type configuration struct {
	states []int32
	past   past
	// haltedBefore is the judge's memory: how many nodes had halted a round earlier.
	haltedBefore int
	// settled says that the goal had been reached a round earlier, and the nodes go on.
	settled bool
}

type met struct {
	key string
	// round is the last that ended in this configuration.
	round int32
}

type visit struct {
	configuration, parent int32
	settled               bool
}

// failed stands for the state of a machine that has panicked.
const failed = -1

func newMerger(p *prover, machines []machine) *merger {
	m := &merger{prover: p, table: newTable(p.instance, &p.work), numbers: map[string]int32{}, end: 1}
	m.table.permutes = !p.script
	m.start.past = p.graphs.start()
	for _, machine := range machines {
		m.start.states = append(m.start.states, m.table.intern(machine.(mergeable), false))
	}
	m.visits = []visit{{configuration: m.number(m.start), parent: -1}}
	return m
}

func (m *merger) bytes() int64 {
	const perConfiguration, perVisit = 100, 24
	return m.table.bytes + int64(len(m.met)*(perConfiguration+len(m.key))+len(m.visits)*perVisit)
}

// encode returns the key of a configuration, which is valid until the next call.
func (m *merger) encode(c configuration) []byte {
	var buffer [maxProofNodes]int32
	states := append(buffer[:0], c.states...)
	// The past is about particular nodes, and the judge looks at node 0 by itself.
	if len(c.past) == 0 && (m.told(protocol.ToldLeader) || m.protocol.Climbs) {
		slices.Sort(states[1:])
	} else if len(c.past) == 0 {
		slices.Sort(states)
	}
	m.key = append(m.key[:0], byte(c.haltedBefore), 0)
	if c.settled {
		m.key[1] = 1
	}
	for _, state := range states {
		m.key = binary.LittleEndian.AppendUint32(m.key, uint32(state))
	}
	for _, arcs := range c.past {
		m.key = binary.LittleEndian.AppendUint64(m.key, uint64(arcs))
	}
	return m.key
}

func (m *merger) decode(number int32) configuration {
	key := []byte(m.met[number].key)
	c := configuration{haltedBefore: int(key[0]), settled: key[1] == 1, states: make([]int32, 0, m.nodes)}
	for key = key[2:]; len(c.states) < m.nodes; key = key[4:] {
		c.states = append(c.states, int32(binary.LittleEndian.Uint32(key)))
	}
	for ; len(key) > 0; key = key[8:] {
		c.past = append(c.past, matrix(binary.LittleEndian.Uint64(key)))
	}
	return c
}

func (m *merger) number(c configuration) int32 {
	key := m.encode(c)
	number, known := m.numbers[string(key)]
	if !known {
		number = int32(len(m.met))
		m.met = append(m.met, met{key: string(key)})
		m.numbers[m.met[number].key] = number
	}
	return number
}

// step expands one visit.
func (m *merger) step() {
	parent := int32(m.next)
	m.ancestors = m.ancestors[:0]
	from := m.visits[parent]
	for _, c := range m.successors(m.work.ctx, m.decode(from.configuration), from.settled) {
		m.work.spend(nodeRoundCost)
		m.reach(c, parent)
		if m.done || m.table.ordered {
			return
		}
	}
	if m.work.ctx.Err() != nil { // the expansion may have stopped short
		return
	}
	m.next++
	if m.next == m.end {
		m.end = len(m.visits)
		m.finishRound(m.next == m.end)
	}
}

// reach takes in a configuration that the coming round can end in.
func (m *merger) reach(c configuration, parent int32) {
	round, fresh := int32(m.through+1), int32(len(m.met))
	number := m.number(c)
	last := m.met[number].round
	switch {
	case number < fresh && c.settled: // it is known to stay right, whatever the round
		return
	case number < fresh && m.stableBy() == 0 && m.isAncestor(number, parent):
		m.suspect(m.lasso(parent, number))
		return
	case last == round:
		return
	}
	m.met[number].round = round

	ruling, broken := m.rule(c, int64(round))
	if broken {
		m.suspect(m.path(parent, number))
		return
	}
	if ruling != nil && !c.settled && int(round) > m.slowest.rounds {
		m.slowest = specimen{network: m.path(parent, number), rounds: int(round)}
	}
	if ruling == nil || !m.protocol.Goal.Halts() {
		m.visits = append(m.visits, visit{number, parent, ruling != nil})
	}
}

func (m *merger) rule(c configuration, round int64) (ruling *judge.Ruling, broken bool) {
	if slices.Contains(c.states, failed) {
		return nil, true
	}
	j := judge.New(m.protocol.Traits, m.scenario)
	j.Resume(c.haltedBefore)
	ruling = j.Observe(round, m.halted(c), shown{m.table, c.states})
	return ruling, ruling == nil && c.settled || ruling != nil && !ruling.Succeeded()
}

type shown struct {
	table  *table
	states []int32
}

func (s shown) State(node int) protocol.State { return s.table.states[s.states[node]].shown }

func (m *merger) halted(c configuration) (nodes int) {
	for _, state := range c.states {
		if m.table.states[state].sends == nil {
			nodes++
		}
	}
	return nodes
}

func (m *merger) isAncestor(number, parent int32) bool {
	if len(m.ancestors) == 0 {
		for at := parent; at >= 0; at = m.visits[at].parent {
			m.ancestors = append(m.ancestors, m.visits[at].configuration)
		}
		m.work.spend(len(m.ancestors) / graphsPerUnit)
	}
	return slices.Contains(m.ancestors, number)
}
