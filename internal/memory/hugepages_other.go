//go:build !linux

package memory

func advise(int) bool { return false }
