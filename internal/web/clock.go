package web

import (
	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/display"
)

// A clock gives the rounds of a snapshot in the own time of the file that has the links.
type clock struct {
	// Now tells of the snapshot's round. Earliest tells of the first round in which the
	// leader could have heard from every node, if there is one.
	Now      string `json:"now"`
	Earliest string `json:"earliest,omitempty"`
	// Elapsed has the time since the file's start for each point of the curves.
	Elapsed []float32 `json:"elapsed,omitempty"`
	Unit    string    `json:"unit"`
}

// clockOf returns nil unless there is a network, and it has a time for the round.
func clockOf(network *headcount.Network, earliest *headcount.FileTime, s *snapshot) *clock {
	if network == nil {
		return nil
	}
	now := network.At(s.Round)
	if now == nil {
		return nil
	}
	c := &clock{Now: display.Moment(now), Unit: "units of time"}
	if earliest != nil {
		c.Earliest = display.Moment(earliest)
	}
	scale := 1.0
	if hours, _, ok := display.Hours(now); ok { // Now has the proviso
		c.Unit, scale = "hours", hours/now.Elapsed
	} else if now.Dated {
		c.Unit = "seconds"
	}
	for _, p := range s.Points {
		var elapsed float64
		if then := network.At(int64(p[0])); then != nil {
			elapsed = then.Elapsed
		}
		c.Elapsed = append(c.Elapsed, float32(elapsed*scale))
	}
	return c
}
