package netfile

import (
	"slices"
	"strings"
)

// The ONE simulator's connection events are rows of "TIME CONN I J up|down".

// messageEvents may stand between the connection events.
var messageEvents = []string{"C", "S", "DE", "A", "DR", "R"}

func connection(cells []string) (up, ok bool) {
	up, ok = isUp(row{cells: cells}.cell(4))
	return up, ok && strings.EqualFold(cells[1], "CONN") && cells[2] != "" && cells[3] != ""
}

// eventCells splits a row in the file's way, or else at any separator.
func eventCells(s splitter, text string) []string {
	cells := s.split(nil, text)
	if _, ok := connection(cells); ok || isMessageEvent(cells) {
		return cells
	}
	return loose.split(nil, text)
}

func isMessageEvent(cells []string) bool {
	return len(cells) > 3 && slices.Contains(messageEvents, cells[1])
}

func isONE(text string) bool {
	if !strings.Contains(text, "CONN") && !strings.Contains(text, "conn") && !strings.Contains(text, "Conn") {
		return false
	}
	split, _ := newSplitter(take(records(text), layoutRows), "")
	others := 0
	for r := range records(text) {
		cells := eventCells(split, r.text)
		if _, ok := connection(cells); ok || len(cells) > 3 && cells[1] == "CONN" {
			return true
		}
		if others += count(!isMessageEvent(cells)); others > titleRows {
			break
		}
	}
	return false
}

func (b *builder) readONE(text string) {
	b.Format = "ONE connection events"
	split, _ := newSplitter(take(records(text), layoutRows), b.options.Separator)
	for r := range b.records(text) {
		r.cells = eventCells(split, r.text)
		up, ok := connection(r.cells)
		switch {
		case ok:
			b.event(link(b.node(plainLabel(r.cells[2])), b.node(plainLabel(r.cells[3])), TwoWay), up, r.cells[0], r.line)
		case isMessageEvent(r.cells):
		case len(b.events) == 0 && (!isTime(r.cell(0)) || !isTime(r.cell(2)) && r.cell(1) != "CONN"): // a title or a header
		default:
			b.refuse(r.line, "%s is not an event such as \"10.5 CONN 1 2 up\": correct the row", Quote(r.text))
		}
	}
}
