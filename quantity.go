package headcount

import (
	"fmt"
	"math"

	"github.com/dustin/go-humanize"
)

// A Quantity is a positive number that may be too large for a float64, as the
// paper's bounds soon are.
type Quantity struct {
	// Value is 0 if the number is above 10^300. Whole numbers below 2^53 are exact.
	Value float64 `json:"value,omitempty"`
	Log10 float64 `json:"log10"`
}

const largestLog10 = 300

func quantity(value float64) Quantity { return Quantity{value, math.Log10(value)} }

func quantityFromLog10(log10 float64) Quantity {
	if log10 > largestLog10 {
		return Quantity{Log10: log10}
	}
	return Quantity{math.Pow(10, log10), log10}
}

func (q Quantity) plus(other Quantity) Quantity {
	high, low := max(q.Log10, other.Log10), min(q.Log10, other.Log10)
	if high < largestLog10 {
		return quantity(q.Value + other.Value)
	}
	return quantityFromLog10(high + math.Log10(1+math.Pow(10, low-high)))
}

func (q Quantity) times(factor int) Quantity {
	if log10 := q.Log10 + math.Log10(float64(factor)); log10 >= largestLog10 {
		return quantityFromLog10(log10)
	}
	return quantity(q.Value * float64(factor))
}

func (q Quantity) above(limit float64) bool { return q.Value == 0 || q.Value > limit }

// String returns the number in full below a billion, and otherwise as "2.4e10".
func (q Quantity) String() string {
	if !q.above(1e9) {
		return humanize.Comma(int64(math.Ceil(q.Value)))
	}
	exponent := math.Floor(q.Log10)
	mantissa := math.Round(math.Pow(10, q.Log10-exponent)*10) / 10
	if mantissa == 10 {
		mantissa, exponent = 1, exponent+1
	}
	return fmt.Sprintf("%ge%.0f", mantissa, exponent)
}
