package memory

import "golang.org/x/sys/unix"

// Resident returns this process's bytes now and at their peak, or zeros. The
// system tells only the peak without cgo, so the first figure is Go's own.
func Resident() (now, peak uint64) {
	var usage unix.Rusage
	if unix.Getrusage(unix.RUSAGE_SELF, &usage) != nil {
		return 0, 0
	}
	return min(uint64(Held()), uint64(usage.Maxrss)), uint64(usage.Maxrss)
}

// macOS makes room by compressing other processes, so the bound is all that is
// installed. It does not enforce the limits of ulimit.
func bounds() []bound {
	size, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return nil
	}
	return []bound{{Room: Room{int64(size) - Held(), machine}}}
}
