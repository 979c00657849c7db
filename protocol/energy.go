package protocol

import "math/bits"

// Energy is an amount held by a non-leader, in 2^-62 of a unit. Integers keep
// the sum over all nodes exact, which the leader's test e ≤ k-1 relies on.
type Energy uint64

// Unit is the energy that each non-leader starts with.
const Unit Energy = 1 << unitBits

const unitBits = 62

// Share returns what a node that holds e gives to each neighbour: e/2Δ.
func (e Energy) Share(delta int) Energy {
	// Most Δ are powers of two, and a division would be half the work of a turn.
	if delta&(delta-1) == 0 && delta > 0 {
		return e >> (bits.TrailingZeros(uint(delta)) + 1)
	}
	return e / Energy(2*delta)
}

// Units returns e in units, rounded.
func (e Energy) Units() float64 { return float64(e) / float64(Unit) }

// A Total is a sum of energies, which needs more than 64 bits.
type Total struct {
	High, Low uint64
}

// Whole returns a total of n units.
func Whole(n int) Total {
	high, low := bits.Mul64(uint64(n), uint64(Unit))
	return Total{high, low}
}

// Add returns t + e.
func (t Total) Add(e Energy) Total { return t.Plus(Total{Low: uint64(e)}) }

// Plus returns t + u.
func (t Total) Plus(u Total) Total {
	low, carry := bits.Add64(t.Low, u.Low, 0)
	return Total{t.High + u.High + carry, low}
}

// Less reports whether t < u.
func (t Total) Less(u Total) bool {
	return t.High < u.High || t.High == u.High && t.Low < u.Low
}

// Ceil returns t in units, rounded up.
func (t Total) Ceil() int {
	t = t.Add(Unit - 1)
	return int(t.High<<(64-unitBits) | t.Low>>unitBits)
}

// Units returns t in units, rounded.
func (t Total) Units() float64 {
	return float64(t.High<<(64-unitBits)) + Energy(t.Low).Units()
}
