package script

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/dustin/go-humanize"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/headcount-adn/headcount/internal/portable"
)

// builtins are what a script has besides Starlark's own, or in their place. None
// reaches outside the call, and each gives the same bits on every CPU.
var builtins = starlark.StringDict{}

func init() {
	for _, b := range []*starlark.Builtin{
		starlark.NewBuiltin("param", param),
		starlark.NewBuiltin("range", shortRange),
		function("sum", 1, 2, sum),
		function("fraction", 1, 2, newFraction),
		function("pow", 2, 2, pow),
		function("gcd", 2, 2, gcd),
		function("log", 1, 2, log),
		function("log2", 1, 1, func(args starlark.Tuple) (starlark.Value, error) { return log(append(args[:1:1], two)) }),
		function("sqrt", 1, 1, sqrt),
		function("exp", 1, 1, exp),
		rounding("floor", floor),
		rounding("ceil", func(x *big.Rat) *big.Int { return new(big.Int).Neg(floor(new(big.Rat).Neg(x))) }),
		rounding("round", nearest),
		withFractions("abs", func(x *big.Rat) starlark.Value { return fraction{new(big.Rat).Abs(x)} }),
		withFractions("int", func(x *big.Rat) starlark.Value { return starlark.MakeBigInt(new(big.Int).Quo(x.Num(), x.Denom())) }),
		withFractions("float", func(x *big.Rat) starlark.Value {
			rounded, _ := x.Float64()
			return starlark.Float(rounded)
		}),
	} {
		builtins[b.Name()] = b
	}
	for _, op := range comparisons {
		builtins[op.String()] = function(op.String(), 2, 2, func(args starlark.Tuple) (starlark.Value, error) {
			holds, err := compare(op, args[0], args[1])
			return starlark.Bool(holds), err
		})
	}
}

var two = starlark.MakeInt(2)

// function makes a built-in function that takes from least to most arguments, by position.
func function(name string, least, most int, body func(starlark.Tuple) (starlark.Value, error)) *starlark.Builtin {
	return starlark.NewBuiltin(name, func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		if len(args) < least || len(args) > most || len(kwargs) > 0 {
			return nil, starlark.UnpackPositionalArgs(name, args, kwargs, least, make([]any, most)...) // for its message
		}
		result, err := body(args)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return result, nil
	})
}

// withFractions extends one of Starlark's functions.
func withFractions(name string, body func(*big.Rat) starlark.Value) *starlark.Builtin {
	original := starlark.Universe[name].(*starlark.Builtin)
	return starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		if len(args) == 1 && len(kwargs) == 0 {
			if f, ok := args[0].(fraction); ok {
				return body(f.Rat), nil
			}
		}
		return original.CallInternal(thread, args, kwargs)
	})
}

// shortRange is range. A built-in function such as max takes no steps, so the limit
// on those would not stop it on a huge range.
func shortRange(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	numbers, err := starlark.Universe["range"].(*starlark.Builtin).CallInternal(thread, args, kwargs)
	if err == nil && uint(starlark.Len(numbers)) > maxSteps {
		return nil, fmt.Errorf("range: more than %s numbers; use fewer, or a while loop", humanize.Comma(maxSteps))
	}
	return numbers, err
}

func sum(args starlark.Tuple) (total starlark.Value, err error) {
	items := starlark.Iterate(args[0])
	if items == nil {
		return nil, fmt.Errorf("needs a list, not a value of type %s", args[0].Type())
	}
	defer items.Done()
	total = starlark.MakeInt(0)
	if len(args) > 1 {
		total = args[1]
	}
	var item starlark.Value
	for err == nil && items.Next(&item) {
		if truth, ok := item.(starlark.Bool); ok { // Python counts with sum([a == b for ...])
			item = starlark.MakeInt(0)
			if truth {
				item = starlark.MakeInt(1)
			}
		}
		total, err = starlark.Binary(syntax.PLUS, total, item)
	}
	return total, err
}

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

func rounding(name string, round func(*big.Rat) *big.Int) *starlark.Builtin {
	return function(name, 1, 1, func(args starlark.Tuple) (starlark.Value, error) {
		x := asRat(args[0])
		if x == nil {
			return nil, fmt.Errorf("needs a finite number, not %.60s", args[0].String())
		}
		return starlark.MakeBigInt(round(x)), nil
	})
}

// nearest rounds a half to the even number, as Python does.
func nearest(x *big.Rat) *big.Int {
	raised := new(big.Rat).Add(x, big.NewRat(1, 2))
	whole := floor(raised)
	if raised.IsInt() && whole.Bit(0) == 1 {
		whole.Sub(whole, big.NewInt(1))
	}
	return whole
}

func gcd(args starlark.Tuple) (starlark.Value, error) {
	a, isInt := args[0].(starlark.Int)
	b, alsoInt := args[1].(starlark.Int)
	if !isInt || !alsoInt {
		return nil, errors.New("needs two whole numbers")
	}
	return starlark.MakeBigInt(new(big.Int).GCD(nil, nil, a.BigInt(), b.BigInt())), nil
}

// pow is exact where Python's is: for a whole number or a fraction to a whole power,
// but for a whole number to a negative one.
func pow(args starlark.Tuple) (starlark.Value, error) {
	_, isFraction := args[0].(fraction)
	_, isInt := args[0].(starlark.Int)
	exponent, isWhole := args[1].(starlark.Int)
	if !isWhole || !isFraction && (!isInt || exponent.Sign() < 0) {
		return floatPow(args)
	}
	base, times := asRat(args[0]), new(big.Int).Abs(exponent.BigInt())
	bits := big.NewInt(int64(max(base.Num().BitLen(), base.Denom().BitLen()) - 1))
	if bits.Mul(bits, times).Cmp(big.NewInt(8*maxBytes)) > 0 {
		return nil, errors.New("the result is larger than the limit of " + maxBytesText)
	}
	numerator, denominator := new(big.Int).Exp(base.Num(), times, nil), new(big.Int).Exp(base.Denom(), times, nil)
	if isInt {
		return starlark.MakeBigInt(numerator), nil
	}
	if exponent.Sign() < 0 {
		numerator, denominator = denominator, numerator
	}
	return calculate(syntax.SLASH, new(big.Rat).SetInt(numerator), new(big.Rat).SetInt(denominator))
}

func floatPow(args starlark.Tuple) (starlark.Value, error) {
	x, isNumber := asFloat(args[0])
	y, alsoNumber := asFloat(args[1])
	switch {
	case !isNumber || !alsoNumber || !isFinite(x) || !isFinite(y):
		return nil, errors.New("needs two finite numbers")
	case y == math.Trunc(y) || x == 0:
		return finite(math.Pow(x, y)) // this only multiplies
	case x < 0:
		return nil, errors.New("a negative number has only whole powers")
	case y == 0.5:
		return finite(math.Sqrt(x))
	}
	return finite(portable.Pow(x, y))
}

func sqrt(args starlark.Tuple) (starlark.Value, error) {
	x, ok := asFloat(args[0])
	if !ok || x < 0 {
		return nil, errors.New("needs a number that is not negative")
	}
	return finite(math.Sqrt(x)) // IEEE 754 fixes its rounding
}

func exp(args starlark.Tuple) (starlark.Value, error) {
	return floatPow(starlark.Tuple{starlark.Float(math.E), args[0]})
}

// log is exact for a whole power of a whole base, so that ceil(log(125, 5)) is 3.
func log(args starlark.Tuple) (starlark.Value, error) {
	logs := [2]float64{1, 1}
	for i, arg := range args {
		x := asRat(arg)
		if x == nil || x.Sign() <= 0 {
			return nil, fmt.Errorf("needs a finite number above 0, not %.60s", arg.String())
		}
		logs[i] = ln(x)
	}
	if logs[1] == 0 {
		return nil, errors.New("the base cannot be 1")
	}
	result := logs[0] / logs[1]
	if whole := math.Round(result); len(args) == 2 && math.Abs(result-whole) < 1e-9 {
		power, err := pow(starlark.Tuple{fraction{asRat(args[1])}, starlark.MakeInt64(int64(whole))})
		if err == nil && asRat(power).Cmp(asRat(args[0])) == 0 {
			result = whole
		}
	}
	return finite(result)
}

// ln also takes numbers that are too large or too small for a float.
func ln(x *big.Rat) float64 {
	mantissa := new(big.Float).SetPrec(53).SetRat(x)
	if rounded, accuracy := mantissa.Float64(); accuracy == big.Exact {
		return portable.Log(rounded)
	}
	twos := mantissa.MantExp(mantissa)
	rounded, _ := mantissa.Float64()
	return portable.Log(rounded) + float64(float64(twos)*math.Ln2)
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func finite(x float64) (starlark.Value, error) {
	if !isFinite(x) {
		return nil, errors.New("the result is too large for a float")
	}
	return starlark.Float(x), nil
}
