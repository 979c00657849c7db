package web

import (
	"math"
	"strconv"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/protocol"
)

// A script has no State.Energy, but many have a field of this name, in a unit of their
// own. The page draws that as energy, and takes the most that any node begins with as 1.
const energyName = "energy"

// energyUnit returns 0 if no node begins with such energy.
func energyUnit(start *headcount.Round, nodes int) (unit float64) {
	for node := range nodes {
		unit = max(unit, namedEnergy(start.State(node).Values()))
	}
	return unit
}

// namedEnergy returns 0 for anything that could not be drawn.
func namedEnergy(values []protocol.Value) float64 {
	for _, v := range values {
		if v.Name != energyName {
			continue
		}
		if energy, err := strconv.ParseFloat(v.Text, 64); err == nil && energy > 0 && !math.IsInf(energy, 1) {
			return energy
		}
	}
	return 0
}
