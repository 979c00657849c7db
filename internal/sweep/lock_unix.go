//go:build unix && !aix && !solaris

package sweep

import (
	"errors"
	"os"
	"syscall"
)

// tryLock takes a lock that ends with the file or the process, however that
// ends. On a file system without locks the sweep goes ahead.
func tryLock(dir *os.File) bool {
	return !errors.Is(syscall.Flock(int(dir.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
