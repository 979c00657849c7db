package script

import (
	"errors"

	"go.starlark.net/starlark"

	"github.com/headcount-adn/headcount/internal/seeded"
)

// A coin is node.coin. Its methods have the names of those in Python's module random.
type coin struct{ node *node }

func (coin) String() string        { return "<coin>" }
func (coin) Type() string          { return "coin" }
func (coin) Freeze()               {}
func (coin) Truth() starlark.Bool  { return true }
func (coin) Hash() (uint32, error) { return 0, errors.New("unhashable type: coin") }
func (coin) AttrNames() []string   { return []string{"choice", "randint", "random"} }

func (c coin) Attr(name string) (starlark.Value, error) {
	if !c.node.writable {
		return nil, errors.New("send may not toss the coin, since that changes the node; toss it in start or step")
	}
	stream := &c.node.coin
	switch name {
	case "random":
		return function(name, 0, 0, func(starlark.Tuple) (starlark.Value, error) {
			return starlark.Float(stream.Float64()), nil
		}), nil
	case "randint":
		return function(name, 2, 2, func(args starlark.Tuple) (starlark.Value, error) {
			return randint(stream, args)
		}), nil
	case "choice":
		return function(name, 1, 1, func(args starlark.Tuple) (starlark.Value, error) {
			return choice(stream, args[0])
		}), nil
	}
	return nil, starlark.NoSuchAttrError("the coin has no " + name + "; use random(), randint(a, b) or choice(list)")
}

// randint draws a whole number from a to b, which may be of any size.
func randint(stream *seeded.Stream, args starlark.Tuple) (starlark.Value, error) {
	least, isInt := args[0].(starlark.Int)
	most, alsoInt := args[1].(starlark.Int)
	if !isInt || !alsoInt || most.Sub(least).Sign() < 0 {
		return nil, errors.New("needs two whole numbers, the smaller first")
	}
	choices := most.Sub(least).Add(starlark.MakeInt(1))
	// With 64 bits to spare, the bias of the remainder is below 2^-64.
	drawn := starlark.MakeInt(0)
	for range (choices.BigInt().BitLen()+63)/64 + 1 {
		drawn = drawn.Lsh(64).Add(starlark.MakeUint64(stream.Uint64()))
	}
	return least.Add(drawn.Mod(choices)), nil
}

func choice(stream *seeded.Stream, from starlark.Value) (starlark.Value, error) {
	items, ok := from.(starlark.Indexable)
	if !ok || items.Len() == 0 {
		return nil, errors.New("needs a list or a tuple that is not empty")
	}
	return items.Index(stream.Below(items.Len())), nil
}
