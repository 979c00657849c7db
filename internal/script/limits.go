package script

import (
	"fmt"
	"time"

	"github.com/dustin/go-humanize"
	"go.starlark.net/starlark"
)

// MaxSource is the most bytes in a script. Even if JSON had to escape each of them,
// the script would fit into the header of a recording.
const MaxSource = 64 << 10

// The limits of one call of start, send or step, and of the top level.
const (
	maxSteps = 2_000_000 // of the interpreter
	maxCalls = 1000      // that have not returned
	// maxTime ends a loop whose steps get ever slower, such as one that copies a
	// growing list. It is the only limit that depends on the computer.
	maxTime  = time.Minute
	maxLines = 100 // that are printed
	maxText  = 1000
	// The first three are checked after every so many steps.
	checkEvery = 128
)

// The limits of a node's fields together, and of a message.
const (
	maxBytes     = 256 << 10
	maxBytesText = "256 KiB"
	maxNesting   = 200
)

// Starlark's own limit is 10, which a node's view of a few rounds would pass. Each
// level of a value may take two of the comparison.
func init() { starlark.CompareLimit = max(starlark.CompareLimit, 2*maxNesting) }

// RoundLimit is where a run stops, unless the user says otherwise.
// Nothing can tell whether a script will halt.
const RoundLimit = 100_000

// A limiter holds a thread to the limits of a call.
type limiter struct {
	thread starlark.Thread
	began  time.Time
	// passed says which limit ended the call, if one did.
	passed string
}

func (l *limiter) reset() {
	if l.thread.OnMaxSteps == nil {
		l.thread.OnMaxSteps = l.check
	}
	l.thread.Steps, l.began, l.passed = 0, time.Time{}, ""
	l.thread.SetMaxExecutionSteps(checkEvery)
	l.thread.Uncancel()
}

func (l *limiter) check(thread *starlark.Thread) {
	switch {
	case thread.CallStackDepth() > maxCalls:
		l.passed = fmt.Sprintf("functions call each other more than %s deep; look for a recursion that never ends",
			humanize.Comma(maxCalls))
	case thread.Steps >= maxSteps:
		l.passed = fmt.Sprintf("one call took more than %s steps; look for a loop that never ends",
			humanize.Comma(maxSteps))
	case thread.Steps%(8*checkEvery) != 0: // most calls end before they have to read the clock
	case l.began.IsZero():
		l.began = time.Now()
	case time.Since(l.began) > maxTime:
		l.passed = "one call took more than a minute; look for a loop that never ends"
	}
	if l.passed != "" {
		thread.Cancel(l.passed)
	}
	thread.SetMaxExecutionSteps(thread.Steps + checkEvery)
}
