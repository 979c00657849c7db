package script

import (
	"errors"
	"fmt"
	"math/big"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// A fraction is an exact rational number. It is never changed.
type fraction struct{ *big.Rat }

func newFraction(args starlark.Tuple) (starlark.Value, error) {
	x, y := asRat(args[0]), big.NewRat(1, 1)
	if len(args) > 1 {
		y = asRat(args[1])
	}
	if x == nil || y == nil {
		return nil, errors.New("needs finite numbers, as in fraction(1, 3)")
	}
	return calculate(syntax.SLASH, x, y)
}

func (f fraction) String() string       { return f.RatString() }
func (fraction) Type() string           { return "fraction" }
func (fraction) Freeze()                {}
func (f fraction) Truth() starlark.Bool { return f.Sign() != 0 }
func (fraction) AttrNames() []string    { return []string{"denominator", "numerator"} }

func (f fraction) float() starlark.Float {
	rounded, _ := f.Float64()
	return starlark.Float(rounded)
}

func (f fraction) Hash() (uint32, error) {
	return starlark.Tuple{starlark.MakeBigInt(f.Num()), starlark.MakeBigInt(f.Denom())}.Hash()
}

func (f fraction) Cmp(other starlark.Value, _ int) (int, error) {
	return f.Rat.Cmp(other.(fraction).Rat), nil
}

func (f fraction) Attr(name string) (starlark.Value, error) {
	switch name {
	case "numerator":
		return starlark.MakeBigInt(f.Num()), nil
	case "denominator":
		return starlark.MakeBigInt(f.Denom()), nil
	}
	return nil, starlark.NoSuchAttrError("a fraction has no " + name + ", only a numerator and a denominator")
}

func (f fraction) Unary(op syntax.Token) (starlark.Value, error) {
	switch op {
	case syntax.MINUS:
		return fraction{new(big.Rat).Neg(f.Rat)}, nil
	case syntax.PLUS:
		return f, nil
	}
	return nil, fmt.Errorf("a fraction has no %s", op)
}

// Binary works as in Python: with a float the result is a float, and otherwise exact.
func (f fraction) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	var left, right starlark.Value = f, other
	_, inexact := other.(starlark.Float)
	if inexact {
		left = f.float()
	}
	if side == starlark.Right {
		left, right = right, left
	}
	if inexact {
		return starlark.Binary(op, left, right)
	}
	x, y := asRat(left), asRat(right)
	if x == nil || y == nil {
		return nil, fmt.Errorf("unknown binary op: %s %s %s", left.Type(), op, right.Type())
	}
	return calculate(op, x, y)
}

func calculate(op syntax.Token, x, y *big.Rat) (starlark.Value, error) {
	z := new(big.Rat)
	divides := op == syntax.SLASH || op == syntax.SLASHSLASH || op == syntax.PERCENT
	switch {
	case divides && y.Sign() == 0:
		return nil, errors.New("division by zero")
	case op == syntax.PLUS:
		z.Add(x, y)
	case op == syntax.MINUS:
		z.Sub(x, y)
	case op == syntax.STAR:
		z.Mul(x, y)
	case op == syntax.SLASH:
		z.Quo(x, y)
	case op == syntax.SLASHSLASH:
		return starlark.MakeBigInt(floor(z.Quo(x, y))), nil
	case op == syntax.PERCENT:
		z.SetInt(floor(z.Quo(x, y)))
		z.Sub(x, z.Mul(z, y))
	default:
		return nil, fmt.Errorf("a fraction has no %s", op)
	}
	return fraction{z}, nil
}

// asRat returns the exact value of a finite number, which must not be changed, or nil.
func asRat(v starlark.Value) *big.Rat {
	switch v := v.(type) {
	case fraction:
		return v.Rat
	case starlark.Int:
		return new(big.Rat).SetInt(v.BigInt())
	case starlark.Float:
		return new(big.Rat).SetFloat64(float64(v))
	}
	return nil
}

func asFloat(v starlark.Value) (float64, bool) {
	if f, ok := v.(fraction); ok {
		return float64(f.float()), true
	}
	return starlark.AsFloat(v)
}
