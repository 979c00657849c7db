package actors

import (
	"sync/atomic"
	"time"
)

// A spinner waits briefly without parking its goroutine.
//
// A goroutine that parks is woken on the core of whoever wakes it, so the
// goroutines of a pool would trade cores in every round and drag their nodes'
// memory after them. That costs more than the nodes' work. Spinning is pure
// waste when the other side has no core, so each failure doubles the number of
// waits that are skipped.
type spinner struct {
	skip, penalty int
}

const (
	spinFor    = 200 * time.Microsecond
	maxPenalty = 256
	// spinChecks bounds a spin by work too, in case the clock stands still.
	spinChecks    = 1 << 10
	loadsPerCheck = 1 << 8
)

// await returns when value is no longer old, or when parking is the better bet.
func (s *spinner) await(value *atomic.Int64, old int64) {
	if value.Load() != old {
		return
	}
	if s.skip > 0 {
		s.skip--
		return
	}
	start := time.Now()
	for checks := 0; checks < spinChecks && time.Since(start) < spinFor; checks++ {
		for range loadsPerCheck {
			if value.Load() != old {
				s.penalty /= 2
				return
			}
		}
	}
	s.skip, s.penalty = s.penalty, min(2*s.penalty+1, maxPenalty)
}
