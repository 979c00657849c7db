package script

import (
	"maps"
	"math/big"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// Starlark compares a type of ours only with itself, so fraction(2, 2) == 1 would
// quietly be false. This file lets fractions mix with other numbers. That makes every
// comparison slower, so it applies only to scripts that mention fraction.

var comparisons = []syntax.Token{
	syntax.EQL, syntax.NEQ, syntax.LT, syntax.LE, syntax.GT, syntax.GE, syntax.IN, syntax.NOT_IN,
}

// mixFractions turns each x < y of a script into a call, and returns the built-in
// functions that the script then needs.
func mixFractions(tree *syntax.File) starlark.StringDict {
	syntax.Walk(tree, func(n syntax.Node) bool {
		if e, ok := n.(*syntax.BinaryExpr); ok && slices.Contains(comparisons, e.Op) {
			// No script can write the name "<", so none can redefine it. The node must stay
			// binary, and becomes <(x, y) or False.
			name := &syntax.Ident{NamePos: e.OpPos, Name: e.Op.String()}
			e.X = &syntax.CallExpr{Fn: name, Lparen: e.OpPos, Args: []syntax.Expr{e.X, e.Y}, Rparen: e.OpPos}
			e.Op, e.Y = syntax.OR, &syntax.Ident{NamePos: e.OpPos, Name: "False"}
		}
		return true
	})
	mixing := byName(
		converting("abs", func(x *big.Rat) starlark.Value { return fraction{new(big.Rat).Abs(x)} }),
		converting("int", func(x *big.Rat) starlark.Value {
			return starlark.MakeBigInt(new(big.Int).Quo(x.Num(), x.Denom()))
		}),
		converting("float", func(x *big.Rat) starlark.Value { return fraction{x}.float() }),
		starlark.NewBuiltin("min", ordering), starlark.NewBuiltin("max", ordering), starlark.NewBuiltin("sorted", ordering),
	)
	for _, op := range comparisons {
		mixing[op.String()] = function(op.String(), 2, 2, func(args starlark.Tuple) (starlark.Value, error) {
			holds, err := compare(op, args[0], args[1])
			return starlark.Bool(holds), err
		})
	}
	maps.Copy(mixing, builtins)
	return mixing
}

func compare(op syntax.Token, x, y starlark.Value) (bool, error) {
	if op == syntax.IN || op == syntax.NOT_IN {
		found, err := contains(y, x)
		return found == (op == syntax.IN), err
	}
	_, isFraction := x.(fraction)
	_, otherIs := y.(fraction)
	if isFraction == otherIs {
		return starlark.Compare(op, x, y)
	}
	if a, b := asRat(x), asRat(y); a != nil && b != nil {
		return starlark.Compare(op, fraction{a}, fraction{b})
	}
	a, isNumber := asFloat(x)
	b, alsoNumber := asFloat(y)
	if isNumber && alsoNumber { // one is infinite
		return starlark.Compare(op, starlark.Float(a), starlark.Float(b))
	}
	return starlark.Compare(op, x, y)
}

func contains(container, x starlark.Value) (bool, error) {
	switch container.(type) {
	case starlark.Tuple, *starlark.List:
		for item := range starlark.Elements(container.(starlark.Iterable)) {
			if equal, err := compare(syntax.EQL, x, item); equal || err != nil {
				return equal, err
			}
		}
		return false, nil
	}
	found, err := starlark.Binary(syntax.IN, x, container)
	return found == starlark.True, err
}

// converting extends one of Starlark's functions of a number to fractions.
func converting(name string, convert func(*big.Rat) starlark.Value) *starlark.Builtin {
	call := func(t *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs keywords) (starlark.Value, error) {
		if len(args) == 1 && len(kwargs) == 0 {
			if f, ok := args[0].(fraction); ok {
				return convert(f.Rat), nil
			}
		}
		return original(t, name, args, kwargs)
	}
	return starlark.NewBuiltin(name, call)
}

// ordering is min, max or sorted, with each key made a sortKey.
func ordering(t *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs keywords) (starlark.Value, error) {
	const name = starlark.String("key")
	var key starlark.Value
	if at := slices.IndexFunc(kwargs, func(pair starlark.Tuple) bool { return pair[0] == name }); at >= 0 {
		key, kwargs = kwargs[at][1], slices.Delete(slices.Clone(kwargs), at, at+1)
	}
	wrap := func(t *starlark.Thread, _ *starlark.Builtin, item starlark.Tuple, _ keywords) (starlark.Value, error) {
		if key == nil {
			return sortKey{item[0]}, nil
		}
		v, err := starlark.Call(t, key, item, nil)
		return sortKey{v}, err
	}
	return original(t, b.Name(), args, append(slices.Clip(kwargs), starlark.Tuple{name, starlark.NewBuiltin("key", wrap)}))
}

// A sortKey is a value that is ordered by compare.
type sortKey struct{ starlark.Value }

func (k sortKey) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return compare(op, k.Value, other.(sortKey).Value)
}
