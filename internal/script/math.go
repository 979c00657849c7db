package script

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/headcount-adn/headcount/internal/portable"
)

func rounding(name string, round func(*big.Rat) *big.Int) *starlark.Builtin {
	return function(name, 1, 1, func(args starlark.Tuple) (starlark.Value, error) {
		x := asRat(args[0])
		if x == nil {
			return nil, fmt.Errorf("needs a finite number, not %.60s", args[0].String())
		}
		return starlark.MakeBigInt(round(x)), nil
	})
}

func floor(x *big.Rat) *big.Int { return new(big.Int).Div(x.Num(), x.Denom()) }

func ceil(x *big.Rat) *big.Int { return new(big.Int).Neg(floor(new(big.Rat).Neg(x))) }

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

// pow is exact where Python's is: for a fraction to a whole power, and for a whole
// number to one that is not negative.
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

func log2(args starlark.Tuple) (starlark.Value, error) {
	return log(starlark.Tuple{args[0], starlark.MakeInt(2)})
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
