package actors

import (
	"slices"
	"testing"
)

type interpreted struct{}

func (interpreted) Interprets() {}

func TestOnlyLowerNodesTakeATurnAfterAFailure(t *testing.T) {
	q := queueFor(interpreted{})
	var ran []int
	for _, node := range []int{7, 5, 6, 2, 3, 1, 9, 0} {
		func() {
			defer func() { _ = recover() }()
			q.run(node, func() {
				ran = append(ran, node)
				if node == 5 || node == 1 {
					panic("failed")
				}
			})
		}()
	}
	if want := []int{7, 5, 2, 3, 1, 0}; !slices.Equal(ran, want) || len(q.cores) != 0 {
		t.Errorf("%v took a turn, want %v; %d cores are still held", ran, want, len(q.cores))
	}
}
