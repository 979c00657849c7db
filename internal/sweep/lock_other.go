//go:build !unix || aix || solaris

package sweep

import "os"

// tryLock has no lock to take. Windows stops a second sweep all the same, since
// it cannot replace a results.csv that the first has open.
func tryLock(*os.File) bool { return true }
