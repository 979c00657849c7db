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

// isMessageLog reports whether the rows create messages, as in "100.0 C M1 5 1 1000".
func isMessageLog(text string) bool {
	rows, created := take(records(text), layoutRows), false
	for _, r := range rows {
		cells := loose.split(nil, r.text)
		if !isMessageEvent(cells) || !isNumber(cells[0]) || isNumber(cells[2]) {
			return false
		}
		created = created || cells[1] == "C" && len(cells) > 5
	}
	return created
}

func isONE(text string) bool {
	if !strings.Contains(text, "CONN") && !strings.Contains(text, "conn") && !strings.Contains(text, "Conn") {
		return false
	}
	split, _ := newSplitter(take(records(text), layoutRows), "")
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
	split, _ := newSplitter(take(records(text), layoutRows), b.options.Separator)
	var events []event
	for r := range records(text) {
		r.cells = eventCells(split, r.text)
		i, j, up, ok := connection(r.cells)
		switch {
		case ok:
			var err error
			events, err = b.appendEvent(events, link(b.node(i), b.node(j), TwoWay), up, r.cells[0], r.line)
			if err != nil {
				return err
			}
		case isMessageEvent(r.cells):
		case len(events) == 0 && (!isTime(r.cell(0)) || !isTime(r.cell(2)) && r.cell(1) != "CONN"): // a title or a header
		default:
			return lineError(r.line, "%s is not an event such as \"10.5 CONN 1 2 up\": correct the row, or start it with #", Quote(r.text))
		}
	}
	b.addEvents(events)
	return nil
}
