package headcount

import "github.com/headcount-adn/headcount/protocol"

// historyMachines returns the machines of History or HistoryOptimal, the leader
// first. Each is a protocol.Counter.
func (p *Plan) historyMachines() []protocol.Machine[protocol.Signal] {
	panic("unreachable: the forecast refuses it")
}

// forecastHistory sets Rounds, Exact, and the Memory that the protocol needs on
// top of the emulator's, allowing for MaxRounds.
func (p *Plan) forecastHistory() Forecast {
	return Forecast{Rounds: quantity(1), Memory: 1 << 62}
}
