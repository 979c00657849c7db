package memory

import (
	"runtime"
	"runtime/debug"
	"testing"
)

func TestTheTightestBoundCounts(t *testing.T) {
	pages, addresses := bound{Room: Room{100, "pages"}}, bound{Room{80, "addresses"}, true}
	for _, c := range []struct {
		bounds         []bound
		free, released int64
		want           Room
	}{
		{nil, 5, 5, Room{}},
		{[]bound{pages, addresses}, 5, 0, Room{85, "addresses"}},
		{[]bound{pages, addresses}, 5, 30, Room{105, "pages"}},
		{[]bound{{Room: Room{-50, "overdrawn"}}}, 5, 0, Room{1, "overdrawn"}},
	} {
		if got := least(c.bounds, c.free, c.released); got != c.want {
			t.Errorf("%+v: %+v", c, got)
		}
	}
}

// macOS has no other figure for current use.
func TestHeldFallsAgainAfterAPeak(t *testing.T) {
	const size = 64 << 20
	block := make([]byte, size)
	peak := Held()
	runtime.KeepAlive(block)
	debug.FreeOSMemory()
	if now := Held(); peak < size || now > peak-size/2 {
		t.Errorf("%d bytes are held, after a peak of %d", now, peak)
	}
}
