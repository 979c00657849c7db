package memory

import (
	"context"
	"testing"
	"testing/synctest"
	"time"
)

func TestABudgetHeedsItsTotalAndTheSystem(t *testing.T) {
	const mib = 1 << 20
	b := Room{Base + 100*mib, "ours"}.Budget()
	b.Ask = func(int64) Room { return Room{60 * mib, "theirs"} }
	if left, source := b.Left(); b.Take(61*mib) || left != 60*mib || source != "theirs" {
		t.Errorf("%s leaves %d, and %d are taken", source, left, b.Taken())
	}
	if !b.Take(60*mib) || b.Take(41*mib) {
		t.Errorf("%d are taken", b.Taken())
	}
	if left, source := b.Left(); left != 40*mib || source != "ours" {
		t.Errorf("%s leaves %d", source, left)
	}
}

func TestAwaitEndsWithEnoughGivenBackOrWithItsContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b, began := Budget{Total: 10}, time.Now()
		b.Take(10)
		time.AfterFunc(time.Second, func() { b.Give(3) })
		time.AfterFunc(2*time.Second, func() { b.Give(3) })
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		if !b.Await(ctx, 5) || time.Since(began) != 2*time.Second {
			t.Errorf("the wait ended after %v, with %d taken", time.Since(began), b.Taken())
		}
		if b.Await(ctx, 5) || b.Taken() != 9 {
			t.Errorf("%d are taken of 10", b.Taken())
		}
	})
}
