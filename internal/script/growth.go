package script

import (
	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/cast"
)

// A round takes time in proportion to the size of a node, so a node that gains an item
// in every round would take hours to reach maxBytes. Its growth is limited instead: the
// sum of its sizes in the rounds in which it is larger than ever before.
//
// The limit lets a node grow evenly to maxBytes in n rounds. It is lower in the smallest
// networks, where a mistake should show within seconds.
func growthLimit(nodes int) int64 {
	n := int64(max(nodes, 16))
	return min(n*maxBytes/2, n*n*(4<<10))
}

// growth is how far a node has grown, in bytes.
type growth struct {
	peak int
	sum  int64
}

// ScaleLimits implements [cast.Limited]. The script cannot see the limit, since passing
// it ends the run.
func (m *machine) ScaleLimits(size cast.Size) { m.maxGrowth = growthLimit(int(size)) }

// grow counts the step that has just led from the state before, and has the error if
// that passes the limit.
func (m *machine) grow(before []frozen) *Error {
	// A message is often a field, so it is not added to them.
	fields, message := sizeOf(m.state), m.message.size()
	size := max(fields, message)
	if size <= m.growth.peak || m.grows {
		return nil
	}
	m.growth = growth{size, m.growth.sum + int64(size)}
	if m.growth.sum <= m.maxGrowth {
		return nil
	}
	culprit, function := "the message", m.send
	if fields >= message {
		culprit, function = "node."+m.fields[mostGrown(before, m.state)], m.step
	}
	return m.errorf(function.Position().Line, "%s keeps growing, which makes the rounds ever slower, and its sizes "+
		"add up to more than the limit of %s; keep only what later rounds need, or write grows = True at the top level",
		culprit, humanize.IBytes(uint64(m.maxGrowth)))
}

func sizeOf(state []frozen) (size int) {
	for _, field := range state {
		size += field.size()
	}
	return size
}

func mostGrown(before, after []frozen) (most int) {
	gain := func(place int) int { return after[place].size() - before[place].size() }
	for place := range after {
		if gain(place) > gain(most) {
			most = place
		}
	}
	return most
}
