package netfile

import (
	"cmp"
	"slices"
	"strings"
)

// The ONE simulator's connection events are rows of "TIME CONN I J up|down".

// messageEvents may stand between the connection events.
var messageEvents = []string{"C", "S", "DE", "A", "DR", "R"}

// connection reads an event, with or without its CONN.
func connection(cells []string) (i, j string, up, ok bool) {
	switch {
	case len(cells) >= 5 && strings.EqualFold(cells[1], "CONN"):
		cells = cells[2:]
	case len(cells) == 4 && isTime(cells[0]):
		cells = cells[1:]
	default:
		return "", "", false, false
	}
	up = strings.EqualFold(cells[2], "up")
	ok = (up || strings.EqualFold(cells[2], "down")) && cells[0] != "" && cells[1] != ""
	return plainLabel(cells[0]), plainLabel(cells[1]), up, ok
}

// eventCells splits a row in the file's way, or else at any separator.
func eventCells(s splitter, text string) []string {
	cells := s.split(nil, text)
	if _, _, _, ok := connection(cells); ok || isMessageEvent(cells) {
		return cells
	}
	return loose.split(nil, text)
}

func isMessageEvent(cells []string) bool {
	return len(cells) > 3 && slices.Contains(messageEvents, cells[1])
}

func isONE(text string) bool {
	split := newSplitter(take(records(text), 300))
	others := 0
	for r := range records(text) {
		cells := eventCells(split, r.text)
		if _, _, _, ok := connection(cells); ok || len(cells) > 3 && cells[1] == "CONN" {
			return true
		}
		if others += count(!isMessageEvent(cells)); others > titleRows {
			break
		}
	}
	return false
}

type event struct {
	link [2]int32
	time float64
	up   bool
}

func (b *builder) readONE(text string) error {
	b.Format = "ONE connection events"
	split := newSplitter(take(records(text), 300))
	var events []event
	var stamps []stamp
	for r := range records(text) {
		r.cells = eventCells(split, r.text)
		i, j, up, ok := connection(r.cells)
		switch {
		case ok:
			u, v := b.node(i), b.node(j)
			events = append(events, event{link: [2]int32{min(u, v), max(u, v)}, up: up})
			stamps = append(stamps, stamp{r.cells[0], r.line})
		case isMessageEvent(r.cells):
		case len(events) == 0 && !isTime(r.cell(0)): // a title or a header
		default:
			return lineError(r.line, "%s is not an event such as \"10.5 CONN 1 2 up\": correct the row, or start it with #", Quote(r.text))
		}
	}
	times, err := b.times(stamps)
	if err != nil {
		return err
	}
	for i := range events {
		events[i].time = times[i]
	}
	slices.SortStableFunc(events, func(x, y event) int {
		return cmp.Or(slices.Compare(x.link[:], y.link[:]), cmp.Compare(x.time, y.time))
	})
	for len(events) > 0 {
		n := 1
		for n < len(events) && events[n].link == events[0].link {
			n++
		}
		b.pairUp(events[:n])
		events = events[n:]
	}
	return nil
}

// pairUp turns one link's events into contacts. Traces in which both devices
// log a contact overlap their ups and downs, and the link holds until the last
// down. An up with no down of its own is a mere repeat, and ends at the next.
func (b *builder) pairUp(events []event) {
	c := Contact{U: events[0].link[0], V: events[0].link[1]}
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
