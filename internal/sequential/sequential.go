// Package sequential runs state machines one after another on one goroutine.
//
// It is the plain loop: what searches and transcripts run on, and the reference
// that tests hold the actors to. So it restates the order of an inbox and the
// digest on purpose, and shares only the links and the seeded choices.
package sequential

import (
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// A Loop is a run in progress. Set the first group of fields, then call Step
// or Run.
type Loop[M protocol.Message] struct {
	Machines []protocol.Machine[M] // the leader first
	links.Picker

	Rounds, Messages int64
	Halted           int
	Digest           uint64

	graph          *adversary.Graph
	sent           []M
	silent, halted []bool // before this round, and by now
	inbox          []M
	outdegrees     []int // nil unless the links are directed
	order          uint64
}

// Run steps until every node has halted or limit rounds are over.
func (l *Loop[M]) Run(limit int64) error {
	for l.Halted < len(l.Machines) && l.Rounds < limit {
		if err := l.Step(); err != nil {
			return err
		}
	}
	return nil
}

// Step runs one round.
func (l *Loop[M]) Step() error {
	if err := l.Begin(); err != nil {
		return err
	}
	for node := range l.Machines {
		l.inbox = l.StepNode(node, l.inbox)
	}
	l.End()
	return nil
}

// Begin starts a round: it has the links picked and checked, and hashes them
// with the broadcasts. Begin, StepNode and End let the benchmarks' baselines do
// the same work on goroutines of their own.
func (l *Loop[M]) Begin() error {
	if n := len(l.Machines); l.graph == nil {
		l.graph, l.silent, l.halted = adversary.NewGraph(n), make([]bool, n), make([]bool, n)
		l.sent = make([]M, 2*n)
		for node, machine := range l.Machines {
			l.outbox()[node] = machine.Broadcast()
		}
	}
	l.Rounds++
	l.order = seeded.Key(l.Scenario.Seed, seeded.InboxOrder, l.Rounds)
	if l.Due(l.Rounds) {
		if err := l.Pick(l.Rounds, l, l.graph); err != nil {
			return err
		}
	}
	if l.graph.Directed() {
		l.countOutdegrees()
	}
	var sum uint64
	for node, message := range l.broadcasts() {
		if !l.silent[node] {
			sum += seeded.Mix(message.Digest(), uint64(node))
		}
	}
	l.Digest = seeded.Mix(seeded.Mix(l.Digest, l.graph.Digest()), sum)
	return nil
}

// countOutdegrees leaves out the arcs to nodes that have halted, as an inbox does
// those from them.
func (l *Loop[M]) countOutdegrees() {
	l.outdegrees = append(l.outdegrees[:0], make([]int, len(l.Machines))...)
	for _, arc := range l.graph.Links() {
		if !l.silent[arc.V] {
			l.outdegrees[arc.U]++
		}
	}
}

// StepNode steps one node, and returns buffer for reuse. Different nodes may be
// stepped concurrently.
func (l *Loop[M]) StepNode(node int, buffer []M) []M {
	if l.silent[node] {
		return buffer
	}
	inbox, sent := buffer[:0], l.broadcasts()
	for _, other := range l.graph.Neighbours(node) {
		if !l.silent[other] {
			inbox = append(inbox, sent[other])
		}
	}
	seeded.Shuffle(seeded.Stream(l.order).Fork(node), inbox)
	if l.outdegrees != nil {
		if sender, ok := l.Machines[node].(protocol.Sender); ok {
			sender.Sent(l.outdegrees[node])
		}
	}
	if l.Machines[node].Step(inbox) {
		l.halted[node] = true
	} else {
		l.outbox()[node] = l.Machines[node].Broadcast()
	}
	return inbox
}

// End counts the messages of the round and the nodes that have halted.
func (l *Loop[M]) End() {
	perLink := int64(2)
	if l.graph.Directed() {
		perLink = 1
	}
	for _, link := range l.graph.Links() {
		if !l.silent[link.U] && !l.silent[link.V] {
			l.Messages += perLink
		}
	}
	for node, halted := range l.halted {
		if halted && !l.silent[node] {
			l.silent[node] = true
			l.Halted++
		}
	}
}

// State returns what a node shows after the latest round.
func (l *Loop[M]) State(node int) protocol.State {
	if machine, ok := l.Machines[node].(protocol.Inspector); ok {
		return machine.State()
	}
	return protocol.State{}
}

// The two halves of sent take turns as this round's broadcasts and the next's.
func (l *Loop[M]) broadcasts() []M { return l.half(l.Rounds) }
func (l *Loop[M]) outbox() []M     { return l.half(l.Rounds + 1) }

func (l *Loop[M]) half(round int64) []M {
	n := len(l.Machines)
	return l.sent[int(round&1)*n:][:n]
}

// Message implements [adversary.Broadcasts].
func (l *Loop[M]) Message(node int) protocol.Message {
	if l.silent[node] {
		return nil
	}
	return l.broadcasts()[node]
}

// Weight implements [adversary.Broadcasts].
func (l *Loop[M]) Weight(node int) uint64 {
	if l.silent[node] {
		return 0
	}
	return l.broadcasts()[node].Weight()
}
