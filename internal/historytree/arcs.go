package historytree

import (
	"math/big"
	"math/bits"
	"slices"
)

// solveArcs returns sizes in the proportions for which each class above the anchor
// was heard as often as its child says it spoke, or nil. With arcs no pair of
// classes need balance by itself, so this is a linear system.
func (v *View) solveArcs(anchor, leaders int32) []int64 {
	l, classes := v.levels[anchor], slices.Collect(v.classes(anchor))
	sizes := make([]int64, len(v.reach))
	balanced := func() bool {
		balance := make([]int64, len(sizes))
		for _, h := range classes {
			l.account(balance, h, sizes[h])
		}
		return allZero(balance)
	}
	// In most networks every node is soon in a class of its own.
	for _, h := range classes {
		sizes[h] = 1
	}
	if balanced() {
		return sizes
	}
	solution := v.equations(l, classes, leaders).solve(maxSize)
	if solution == nil || slices.Contains(solution, 0) {
		return nil
	}
	for i, h := range classes {
		sizes[h] = solution[i]
	}
	if !balanced() {
		return nil
	}
	return sizes
}

// equations has one for the parent of each class of a flat level, and one that
// adds up the leaders.
func (v *View) equations(l *level, classes []handle, leaders int32) system {
	unknowns, leads := len(classes), v.leading()
	rows := make(system, unknowns+1)
	for i := range rows {
		rows[i] = make([]int64, unknowns+1)
	}
	column := make([]int64, len(v.reach))
	for j, h := range classes {
		clear(column)
		l.account(column, h, 1)
		for i, child := range classes {
			rows[i][j] = column[l.parent(child)]
		}
		if leads[h] {
			rows[unknowns][j] = 1
		}
	}
	rows[unknowns][unknowns] = int64(leaders)
	return rows
}

// A system has linear equations, each as its coefficients and then its right side.
// There are at least as many equations as unknowns.
type system [][]int64

// solve works modulo a prime up to limit, where numbers cannot grow. If the system
// has just one solution, and that is in whole numbers below the prime, solve returns
// it. Otherwise it returns nil or other numbers, so the caller must check them.
//
// A prime can hide that the columns are independent, but only by dividing a
// determinant. Primes whose product is above any such cannot all do that.
func (s system) solve(limit int64) []int64 {
	for p, left := limit+1, s.determinantBits(); left >= 0; left -= bits.Len64(uint64(p)) - 1 {
		p = primeBelow(p)
		if solution := s.solveModulo(p); solution != nil {
			return solution
		}
	}
	return nil
}

// determinantBits bounds the size of any determinant of the coefficients, by the
// product of the columns' sums.
func (s system) determinantBits() (size int) {
	for j := range len(s[0]) - 1 {
		var sum int64
		for _, row := range s {
			sum += max(row[j], -row[j])
		}
		size += bits.Len64(uint64(sum))
	}
	return size
}

// solveModulo is Gaussian elimination. It returns nil if an unknown is left free.
func (s system) solveModulo(p int64) []int64 {
	rows, unknowns := make(system, len(s)), len(s[0])-1
	for i, row := range s {
		rows[i] = make([]int64, len(row))
		for j, a := range row {
			rows[i][j] = (a%p + p) % p
		}
	}
	for j := range unknowns {
		at := slices.IndexFunc(rows[j:], func(row []int64) bool { return row[j] != 0 })
		if at < 0 {
			return nil
		}
		rows[j], rows[j+at] = rows[j+at], rows[j]
		pivot, scale := rows[j][j:], inverse(rows[j][j], p)
		for k := range pivot {
			pivot[k] = pivot[k] * scale % p
		}
		for _, row := range rows[j+1:] {
			subtract(row[j:], pivot, p)
		}
	}
	solution := make([]int64, unknowns)
	for j, row := range slices.Backward(rows[:unknowns]) {
		solution[j] = row[unknowns]
		for k := j + 1; k < unknowns; k++ {
			solution[j] = (solution[j] + (p-row[k])*solution[k]) % p
		}
	}
	return solution
}

// subtract clears the first entry of a row with a pivot row that begins with 1.
func subtract(row, pivot []int64, p int64) {
	if row[0] == 0 {
		return
	}
	factor := p - row[0]
	for k, a := range pivot {
		if a != 0 {
			row[k] = (row[k] + factor*a) % p
		}
	}
}

// inverse returns a to the power p-2, which by Fermat's little theorem is 1/a.
func inverse(a, p int64) int64 {
	power := int64(1)
	for exponent := p - 2; exponent > 0; exponent /= 2 {
		if exponent%2 == 1 {
			power = power * a % p
		}
		a = a * a % p
	}
	return power
}

func primeBelow(n int64) int64 {
	for n--; !big.NewInt(n).ProbablyPrime(0); { // which is exact below 2^64
		n--
	}
	return n
}
