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

// event keeps an event until the end of the file.
func (b *builder) event(c Contact, up bool, time string, line int) {
	const eventCost = 56
	if !b.options.Directed || c.Direction == TwoWay {
		c.U, c.V = min(c.U, c.V), max(c.U, c.V)
	}
	if b.spend(eventCost) {
		b.events = append(b.events, event{[2]int32{c.U, c.V}, b.time(time, line), up, c.Direction})
	}
}

// isUp reads the word or sign of an event.
func isUp(cell string) (up, ok bool) {
	cell = strings.ToLower(cell)
	up = slices.Contains([]string{"up", "+", "+1", "1"}, cell)
	return up, up || slices.Contains([]string{"down", "-", "-1", "0"}, cell)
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
		events = b.pairUp(events)
	}
}

// pairUp turns the first link's events into contacts, and returns the rest. Traces in which
// both devices log a contact overlap their ups and downs, and the link holds until the last
// down. An up with no down of its own is a mere repeat, and ends at the next.
func (b *builder) pairUp(events []event) []event {
	c := link(events[0].link[0], events[0].link[1], events[0].direction)
	var open []float64 // the ups that no down has matched
	fresh := forever   // the first up since the last down
	for ; len(events) > 0 && events[0].link == [2]int32{c.U, c.V}; events = events[1:] {
		switch e, last := events[0], len(open)-1; {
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
	return events
}
