//go:build !linux && !darwin && !windows

package stress

// On other systems memory is neither reported nor checked.

func residentMemory() (now, peak uint64) { return 0, 0 }

func availableMemory() uint64 { return 0 }
