package script

import "github.com/headcount-adn/headcount/protocol"

// heldBytes estimates the memory of a machine from its number of fields, and from the
// size of the codes in it. A set of identifiers takes about 20 bytes for each byte of
// its code, and one of small numbers twice that. A step makes copies too.
func heldBytes(fields, codeBytes int) int64 {
	const perMachine, perField, perCodeByte = 600, 100, 40
	return perMachine + perField*int64(fields) + perCodeByte*int64(codeBytes)
}

// forecast knows nothing of the rounds. It has the run's memory watched, since many
// nodes could fill the computer while each is within its limits.
func (p *Program) forecast(s protocol.Scenario) protocol.Forecast {
	nodes := int64(s.Nodes)
	return protocol.Forecast{
		Memory: nodes * heldBytes(len(p.fields), 0), WorstMemory: nodes * heldBytes(len(p.fields), 2*maxBytes),
	}
}
