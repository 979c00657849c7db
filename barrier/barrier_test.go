package barrier_test

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/barrier"
)

// The model is the set of members that are missing.
func TestAgainstAModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.SampledFrom([]int{1, 2, 3, 63, 64, 65, 130}).Draw(t, "size")
		first := rapid.Int64Range(0, 1).Draw(t, "first")
		b := barrier.New(size, first)
		for round := first; round < first+3; round++ {
			missing := make([]int, size)
			for i := range missing {
				missing[i] = i
			}
			for _, member := range rapid.Permutation(slices.Clone(missing)).Draw(t, "order") {
				if got, at := b.Missing(); !slices.Equal(got, missing) || at != round {
					t.Fatalf("missing %v in round %d, want %v in %d", got, at, missing, round)
				}
				rejects(t, b, member, round-1, barrier.ErrOutOfRound)
				rejects(t, b, member, round+1, barrier.ErrOutOfRound)
				missing = slices.DeleteFunc(missing, func(m int) bool { return m == member })
				if opened, err := b.Arrive(member, round); err != nil || opened != (len(missing) == 0) {
					t.Fatalf("opened %v, %v with %d missing", opened, err, len(missing))
				}
				if len(missing) > 0 {
					rejects(t, b, member, round, barrier.ErrRepeated)
				}
			}
			rejects(t, b, -1, round+1, barrier.ErrStranger)
			rejects(t, b, size, round+1, barrier.ErrStranger)
		}
	})
}

func rejects(t *rapid.T, b *barrier.Barrier, member int, round int64, want error) {
	if opened, err := b.Arrive(member, round); opened || !errors.Is(err, want) {
		t.Fatalf("Arrive(%d, %d) = %v, %v; want %v", member, round, opened, err, want)
	}
}

func TestTheLastArrivalSeesEveryWrite(t *testing.T) {
	const size = 200
	b, slots := barrier.New(size, 0), make([]int64, size)
	for round := range int64(50) {
		var members sync.WaitGroup
		openings := 0
		for member := range size {
			members.Go(func() {
				slots[member] = round
				if opened, err := b.Arrive(member, round); err != nil {
					t.Error(err)
				} else if opened {
					if openings++; slices.Min(slots) != round {
						t.Errorf("round %d opened early", round)
					}
				}
			})
		}
		if members.Wait(); openings != 1 {
			t.Fatalf("round %d opened %d times", round, openings)
		}
	}
}

func TestArriveRangeIsArriveForEach(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(1, 300).Draw(t, "size")
		together, singly := barrier.New(size, 0), barrier.New(size, 0)
		for range 12 {
			missing, round := singly.Missing()
			first := rapid.SampledFrom([]int{missing[0], missing[0], missing[0], -1, 0, 64}).Draw(t, "first")
			count := rapid.SampledFrom([]int{len(missing), 1, 64, 100}).Draw(t, "count")
			round += rapid.SampledFrom([]int64{0, 0, 0, 0, 1, 2}).Draw(t, "ahead")
			var want bool
			var wantErr error
			for member := first; member < first+count && wantErr == nil; member++ {
				want, wantErr = singly.Arrive(member, round)
			}
			got, err := together.ArriveRange(first, count, round)
			if got != want || fmt.Sprint(err) != fmt.Sprint(wantErr) || fmt.Sprint(together.Missing()) != fmt.Sprint(singly.Missing()) {
				t.Fatalf("got %v, %v; want %v, %v, and the same members missing", got, err, want, wantErr)
			}
		}
	})
}
