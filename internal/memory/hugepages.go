package memory

import (
	"math"
	"runtime"
	"sync/atomic"
)

// worthwhile is the least growth that repays a collection.
const worthwhile = 128 << 20

// Expect says that the heap will soon grow by at least so many bytes. It is only
// a hint, and uses no more memory than that growth. Linux is asked to back the
// growth with huge pages, since a million node actors otherwise spend much of
// their start-up on page faults. Systems that have transparent huge pages set to
// "always" do this unasked; many have them set to "madvise".
//
// Go has no way to give advice for its heap. So Expect gives it for a block that
// it never touches, and has the block collected. The heap then grows into the
// same addresses, for which the advice still holds.
func Expect(bytes int) {
	if bytes >= worthwhile && int64(bytes) > advised.Load() && advise(bytes) {
		advised.Store(int64(bytes))
		runtime.GC()
	}
}

// ExpectPeak is Expect for a forecast, which may be too high. It gives no hint
// where memory is short.
func ExpectPeak(bytes int64) {
	if bytes >= worthwhile && bytes <= math.MaxInt && Available().Holds(2*bytes) {
		Expect(int(bytes))
	}
}

// advised is the size of the largest block so far. A smaller one would lie within
// it, and Go would clear that.
var advised atomic.Int64
