package script

import (
	"math"

	"go.starlark.net/starlark"

	"github.com/headcount-adn/headcount/internal/seeded"
)

// A Message is what a script's send returned. It always has its code.
type Message struct{ frozen }

// Digest implements [protocol.Message].
func (m Message) Digest() uint64 {
	digest := uint64(len(m.code))
	for d := (decoder{rest: m.code}); d.rest != ""; {
		digest = seeded.Mix(digest, d.word(min(8, len(d.rest))))
	}
	return digest
}

// Weight implements [protocol.Message]. A larger number is heavier, and so is a
// longer list, set, dict or string. A tuple weighs what its first item does.
func (m Message) Weight() uint64 {
	weight := weigh(m.value)
	if weight > 0 {
		return math.Float64bits(weight) // these are in the order of the numbers
	}
	return 0
}

func weigh(v starlark.Value) float64 {
	if tuple, ok := v.(starlark.Tuple); ok && len(tuple) > 0 {
		return weigh(tuple[0])
	}
	if number, ok := asFloat(v); ok {
		return number
	}
	if v == starlark.True {
		return 1
	}
	return float64(starlark.Len(v))
}

// String returns the message as a script would write it, cut short if it is long.
func (m Message) String() string { return show(m.value) }

// Key returns a string that two messages have in common if and only if they are equal.
func (m Message) Key() string { return m.code }
