package temporal

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
)

// Digest returns 16 hex digits that stand for all that [Trace.Play] would show.
// Labels and times have no part in it, since no run depends on them.
//
// Sweep folders store it, so it must stay the same for the same links.
func (t *Trace) Digest(bridge bool) string {
	hash := sha256.New()
	w := bufio.NewWriter(hash)
	write := func(numbers ...int32) {
		for _, n := range numbers {
			_, _ = w.Write(binary.LittleEndian.AppendUint32(w.AvailableBuffer(), uint32(n))) // a hash cannot fail
		}
	}
	write(int32(len(t.nodes)), int32(len(t.times)))
	for _, s := range t.spans {
		write(s.u, s.v, s.first, s.last)
	}
	if t.directed {
		write(-2)
	}
	if t.repeatsLast {
		write(-3)
	}
	if bridge {
		write(-1)
	}
	_ = w.Flush()
	return hex.EncodeToString(hash.Sum(nil)[:8])
}
