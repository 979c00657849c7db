package script

import (
	"encoding/binary"

	"github.com/headcount-adn/headcount/internal/plain"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// encoding takes messages and machines to workers, as their codes.
var encoding = &protocol.Encoding[Message]{
	AppendMessages: appendMessages, ReadMessages: readMessages, AppendState: appendState, Restore: restore,
}

func appendMessages(b []byte, messages []Message) []byte {
	for _, m := range messages {
		b = append(binary.AppendUvarint(b, uint64(len(m.code))), m.code...)
	}
	return b
}

func readMessages(messages []Message, b []byte) (rest []byte, err error) {
	for i := range messages {
		length, read := binary.Uvarint(b)
		if read <= 0 || length > uint64(len(b)-read) {
			return nil, errMalformed
		}
		code := b[read:][:length]
		b = b[read+len(code):]
		switch {
		case length == 0: // that of a node that has halted
			messages[i] = Message{}
		case string(code) != messages[i].code:
			messages[i].frozen, err = decode(string(code))
		}
		if err != nil {
			return nil, err
		}
	}
	return b, nil
}

// A snapshot is a machine as plain data.
type snapshot struct {
	fields                   []string
	coin                     seeded.Stream
	rounds                   int64
	largest                  int
	growth                   growth
	stepPrinted, sendPrinted []string
}

func appendState(b []byte, counter protocol.Counter[Message]) []byte {
	m := counter.(*machine)
	m.begin()
	s := snapshot{
		coin: m.coin, rounds: m.rounds, largest: m.largest, growth: m.growth,
		stepPrinted: m.stepPrinted, sendPrinted: m.sendPrinted,
	}
	for _, field := range m.state {
		s.fields = append(s.fields, string(field.appendCode(nil)))
	}
	return plain.Append(b, &s)
}

func restore(counter protocol.Counter[Message], b []byte) error {
	m := counter.(*machine)
	var s snapshot
	rest, err := plain.Read(&s, b)
	if err != nil || len(rest) > 0 || len(s.fields) != len(m.fields) {
		return errMalformed
	}
	state := make([]frozen, len(s.fields))
	for place, code := range s.fields {
		switch {
		case code == string(rune(endTag)):
		case m.state != nil && code == m.state[place].code:
			state[place] = m.state[place]
		default:
			state[place], err = decode(code)
		}
		if err != nil {
			return err
		}
	}
	tally, ok := asTally(state[tallyField].value)
	if !ok {
		return errMalformed
	}
	*m = machine{
		constants: m.constants, state: state, coin: s.coin, tally: tally, failure: m.err, outdegree: -1, restored: true,
		rounds: s.rounds, largest: s.largest, growth: s.growth, stepPrinted: s.stepPrinted, sendPrinted: s.sendPrinted,
	}
	return nil
}
