package netfile

import (
	"slices"
	"strings"
)

// The ONE simulator's connection events are rows of "TIME CONN I J up|down".

// messageEvents may stand between the connection events.
var messageEvents = []string{"C", "S", "DE", "A", "DR", "R"}

func connection(cells []string) (i, j string, up, ok bool) {
	if len(cells) < 5 || !strings.EqualFold(cells[1], "CONN") {
		return "", "", false, false
	}
	up, ok = isUp(cells[4])
	return plainLabel(cells[2]), plainLabel(cells[3]), up, ok && cells[2] != "" && cells[3] != ""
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
	split := newSplitter(take(records(text), layoutRows))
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

func (b *builder) readONE(text string) error {
	b.Format = "ONE connection events"
	split := newSplitter(take(records(text), layoutRows))
	var events []event
	var stamps []stamp
	for r := range records(text) {
		r.cells = eventCells(split, r.text)
		i, j, up, ok := connection(r.cells)
		switch {
		case ok:
			events = append(events, newEvent(b.node(i), b.node(j), up))
			stamps = append(stamps, stamp{r.cells[0], r.line})
		case isMessageEvent(r.cells):
		case len(events) == 0 && (!isTime(r.cell(0)) || !isTime(r.cell(2)) && r.cell(1) != "CONN"): // a title or a header
		default:
			return lineError(r.line, "%s is not an event such as \"10.5 CONN 1 2 up\": correct the row, or start it with #", Quote(r.text))
		}
	}
	times, err := b.times(stamps)
	if err != nil {
		return err
	}
	b.addEvents(events, times)
	return nil
}
