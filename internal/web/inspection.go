package web

import (
	"cmp"
	"fmt"
	"unicode/utf8"

	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/protocol"
)

// An inspection is one node in full. Its inbox names no senders.
type inspection struct {
	Index int `json:"index"`
	// Label is the name that a file gives the node.
	Label string `json:"label,omitempty"`
	Input string `json:"input,omitempty"`
	reading
	Halted bool   `json:"halted"`
	Class  string `json:"class,omitempty"`
	// ClassSize is how many nodes have that class.
	ClassSize int    `json:"class_size,omitempty"`
	Sent      string `json:"sent,omitempty"`
	// Values are those that the machine shows by name, such as a script's fields.
	Values []protocol.Value `json:"values,omitempty"`
	// Tally is the node's output on the inputs, once it has one.
	Tally *protocol.Tally `json:"tally,omitempty"`
	// Inbox has the first of the Received messages.
	Received int      `json:"received"`
	Inbox    []string `json:"inbox"`
}

// A node shows so many of its messages and values, and so many characters of each.
const maxInboxShown, maxValuesShown, maxCharacters = 32, 16, 64

func (s *snapshot) inspect(node int) *inspection {
	record := s.nodes[node]
	in := &inspection{
		Index: node, reading: record.reading, Halted: record.stage == halted,
		Values: record.own, Tally: record.tally, Received: len(record.inbox), Inbox: []string{},
	}
	if record.class != 0 {
		// A hash goes by its first digits, as in the name of a view.
		in.Class = fmt.Sprintf("%08x", cmp.Or(record.class>>32, record.class))
		for other := range s.nodes {
			if s.nodes[other].class == record.class {
				in.ClassSize++
			}
		}
	}
	if record.sent != nil {
		in.Sent = inWords(record.sent)
	}
	for _, message := range record.inbox[:min(len(record.inbox), maxInboxShown)] {
		in.Inbox = append(in.Inbox, inWords(message))
	}
	return in
}

// ownValues copies what a machine shows, since it can be asked only between rounds.
func ownValues(s protocol.State) (kept []protocol.Value) {
	all := s.Values()
	script.Printed(s, func(_ int64, text string) { all = append(all, protocol.Value{Name: "printed", Text: text}) })
	for _, v := range all[:min(len(all), maxValuesShown)] {
		kept = append(kept, protocol.Value{Name: shortened(v.Name), Text: shortened(v.Text)})
	}
	if more := len(all) - len(kept); more > 0 {
		kept = append(kept, protocol.Value{Name: "…", Text: fmt.Sprintf("and %d more", more)})
	}
	return kept
}

func inWords(m protocol.Message) string { return shortened(fmt.Sprint(m)) }

func shortened(text string) string {
	if utf8.RuneCountInString(text) > maxCharacters {
		return fmt.Sprintf("%.*s…", maxCharacters-1, text)
	}
	return text
}
