package netfile

import (
	"cmp"
	"slices"
	"strings"
)

// An event says that a link comes up or goes down.
type event struct {
	link      [2]int32 // its lower node first, unless it is an arc
	time      float64
	up        bool
	direction Direction
}

// appendEvent adds an event at the time that the text gives.
func (b *builder) appendEvent(events []event, c Contact, up bool, text string, line int) ([]event, error) {
	const eventCost = 56
	at, err := b.clock.read(text, line)
	if err != nil || !b.spend(eventCost) {
		return events, cmp.Or(err, b.err)
	}
	if !b.options.Directed || c.Direction == TwoWay {
		c.U, c.V = min(c.U, c.V), max(c.U, c.V)
	}
	return append(events, event{[2]int32{c.U, c.V}, at, up, c.Direction}), nil
}

// isUp reads the word or sign of an event.
func isUp(cell string) (up, ok bool) {
	switch strings.ToLower(cell) {
	case "up", "+", "+1", "1":
		return true, true
	case "down", "-", "-1", "0":
		return false, true
	}
	return false, false
}

// addEvents adds the contacts of the events.
func (b *builder) addEvents(events []event) {
	// Events at one time keep the file's order if it has one. If not, ups come
	// first, or a brief contact would become one that never ends.
	unordered := count(!slices.IsSortedFunc(events, func(x, y event) int { return cmp.Compare(x.time, y.time) }))
	slices.SortStableFunc(events, func(x, y event) int {
		return cmp.Or(slices.Compare(x.link[:], y.link[:]), cmp.Compare(x.time, y.time), unordered*(count(y.up)-count(x.up)))
	})
	for len(events) > 0 {
		n := 1
		for n < len(events) && events[n].link == events[0].link {
			n++
		}
		b.pairUp(events[:n])
		events = events[n:]
	}
}

// pairUp turns one link's events into contacts. Traces in which both devices
// log a contact overlap their ups and downs, and the link holds until the last
// down. An up with no down of its own is a mere repeat, and ends at the next.
func (b *builder) pairUp(events []event) {
	c := link(events[0].link[0], events[0].link[1], events[0].direction)
	var open []float64 // the ups that no down has matched
	fresh := forever   // the first up since the last down
	for _, e := range events {
		switch last := len(open) - 1; {
		case e.up:
			open, fresh = append(open, e.time), min(fresh, e.time)
		case last < 0:
			b.removals++
		default:
			c.Start, c.End = open[last], e.time
			b.add(c)
			if fresh < c.Start {
				c.Start = fresh
				b.add(c)
			}
			open, fresh = open[:last], forever
		}
	}
	if fresh != forever {
		c.Start, c.End = fresh, forever
		b.add(c)
	}
}
