//go:build !linux

package memory

func advise(int) bool { return false }

// private returns the part of the process that counts against its bounds.
func private() int64 { return Held() }
