package sweep

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// lockFolder takes a lock that ends with Close or with the process, however that
// ends. Windows cannot lock a folder, and results.csv is closed whenever it is
// replaced, so the lock is on an empty file of its own. That file stays: were it
// removed, two sweeps could each lock one of its name.
func lockFolder(path string) (io.Closer, error) {
	file, err := os.OpenFile(filepath.Join(path, ".lock"), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	const atOnce = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	if errors.Is(windows.LockFileEx(windows.Handle(file.Fd()), atOnce, 0, 1, 0, new(windows.Overlapped)),
		windows.ERROR_LOCK_VIOLATION) {
		_ = file.Close() // nothing was written
		return nil, errLocked
	}
	return file, nil
}
