package stress

import "golang.org/x/sys/unix"

// residentMemory returns this process's bytes now and at their peak, or zeros.
// Only the peak is to be had without cgo, so it stands for both.
func residentMemory() (now, peak uint64) {
	var usage unix.Rusage
	if unix.Getrusage(unix.RUSAGE_SELF, &usage) != nil {
		return 0, 0
	}
	return uint64(usage.Maxrss), uint64(usage.Maxrss)
}

// availableMemory returns the bytes that a new process could take, or 0. macOS
// makes room by compressing the others, so that is all that is installed.
func availableMemory() uint64 {
	size, _ := unix.SysctlUint64("hw.memsize")
	return size
}
