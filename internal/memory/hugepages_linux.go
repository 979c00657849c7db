package memory

import (
	"bytes"
	"os"
	"syscall"
)

// advise reports whether it has allocated a block.
func advise(size int) bool {
	mode, err := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if err != nil || !bytes.Contains(mode, []byte("[madvise]")) {
		return false
	}
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // without it the heap has small pages, as before
	return true
}
