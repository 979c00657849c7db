package script

import "github.com/headcount-adn/headcount/protocol"

// A machine does not know its node, and nodes step in no fixed order. So what a script
// prints waits in its machine, to be collected between rounds.

// Printed calls line for each line that a node has printed since the round before:
// in its step, and in its send for the next round. Round 0 stands for start.
func Printed(state protocol.State, line func(round int64, text string)) {
	m, ok := state.Own.(*machine)
	if !ok {
		return
	}
	for _, text := range m.stepPrinted {
		line(m.rounds, text)
	}
	for _, text := range m.sendPrinted {
		line(m.rounds+1, text)
	}
}

// PrintedBefore is [Printed] for the turn that an error has ended.
func PrintedBefore(e *Error, line func(round int64, text string)) {
	for _, text := range e.earlier {
		line(e.Round-1, text)
	}
	for _, text := range e.Printed {
		line(e.Round, text)
	}
}

// PrintedAtTop returns what the top level prints with these parameters.
func (p *Program) PrintedAtTop(params protocol.Params) []string { return p.module(params).printed }
