package startup

import (
	"bytes"
	"io"
	"log"
	"syscall"
)

const reservation = 4 << 30

func begin() (end func()) {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur == ^uint64(0) {
		return func() {}
	}
	// A process may always lower its soft limit, and raise it again to what it was.
	_ = syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: min(limit.Cur, reservation), Max: limit.Max})
	quiet := &filter{log.Writer()}
	log.SetOutput(quiet)
	return func() {
		_ = syscall.Setrlimit(syscall.RLIMIT_AS, &limit)
		if log.Writer() == quiet {
			log.SetOutput(quiet.out)
		}
	}
}

// A filter passes on all but Starlark's complaint.
type filter struct{ out io.Writer }

func (f *filter) Write(line []byte) (int, error) {
	if bytes.Contains(line, []byte("Starlark failed to allocate")) {
		return len(line), nil
	}
	return f.out.Write(line)
}
