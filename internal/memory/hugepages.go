package memory

import "runtime"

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
	if bytes >= worthwhile && advise(bytes) {
		runtime.GC()
	}
}
