package historytree

import (
	"slices"
	"testing"
)

func TestSolvePassesOverUnluckyPrimes(t *testing.T) {
	// The determinant is 97·89, the first two primes that are tried.
	s := system{{97, 0, 97 * 5}, {1, 89, 5 + 89*7}, {98, 89, 98*5 + 89*7}}
	if s.solveModulo(97) != nil || s.solveModulo(89) != nil {
		t.Fatal("the primes are not unlucky")
	}
	if got := s.solve(100); !slices.Equal(got, []int64{5, 7}) {
		t.Errorf("the solution is %v, want 5 and 7", got)
	}
	if got := (system{{2, -4, 0}, {-1, 2, 0}, {3, -6, 0}}).solve(maxSize); got != nil {
		t.Errorf("an unknown is free, but the solution is %v", got)
	}
}
