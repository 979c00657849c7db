//go:build !linux

package startup

// Only on Linux does headcount take account of a limit on addresses.
func begin() (end func()) { return func() {} }
