package script

import (
	"cmp"
	"fmt"
	"math/bits"
	"time"

	"github.com/dustin/go-humanize"
	"go.starlark.net/starlark"

	"github.com/headcount-adn/headcount/protocol"
)

// MaxSource is the most bytes in a script. Even if JSON had to escape each of them,
// the script would fit into the header of a recording.
const MaxSource = 64 << 10

// The limits of one call of start, send or step, and of the top level.
const (
	maxSteps = 2_000_000 // of the interpreter
	maxCalls = 1000      // that have not returned
	// maxLength is that of a variable, by lengthOf. It admits what a field can hold.
	maxLength = 8 * maxBytes
	// maxTime ends a loop whose steps get ever slower, such as one that copies a
	// growing list. It is the only limit that depends on the computer.
	maxTime = time.Minute
	// These limits are first checked after firstCheck steps, and after each of the last.
	firstCheck, lastSteps = 40, 2000
	checksPerClock        = 32
)

// The limits of what a call prints, and of any text that is shown.
const (
	maxLines = 100
	maxText  = 1000 // bytes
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
// Nothing can tell whether a script will halt. A small network gets fewer rounds, so that
// a mistake shows within seconds, unless the script follows the paper's long schedule.
func RoundLimit(nodes int, told protocol.Told) int64 {
	const least, perNode, most = 10_000, 1000, 100_000
	if told.Has(protocol.ToldTau) {
		return most
	}
	return min(max(perNode*int64(nodes), least), most)
}

// A limiter holds a thread to the limits of a call.
type limiter struct {
	thread starlark.Thread
	checks int
	began  time.Time
	// passed says which limit ended the call, if one did.
	passed string
	// loop is the last line of the outermost function that ran in the last steps before
	// their limit, and loopDepth the depth of that function.
	loop      int32
	loopDepth int
}

func (l *limiter) reset() {
	if l.thread.OnMaxSteps == nil {
		l.thread.OnMaxSteps = l.check
	}
	l.thread.Steps, l.checks, l.began, l.passed, l.loop = 0, 0, time.Time{}, "", 0
	l.thread.SetMaxExecutionSteps(firstCheck)
	l.thread.Uncancel()
}

func (l *limiter) check(thread *starlark.Thread) {
	l.checks++
	longest := longestVariable(thread)
	switch {
	case longest.length > maxLength:
		l.passed = fmt.Sprintf("%s%s has more than %s items, bytes or bits; look for a loop that keeps doubling it",
			longest.prefix, longest.name, humanize.Comma(maxLength))
	case thread.CallStackDepth() > maxCalls:
		l.passed = fmt.Sprintf("functions call each other more than %s deep; look for a recursion that never ends",
			humanize.Comma(maxCalls))
	case thread.Steps >= maxSteps:
		l.passed = fmt.Sprintf("one call took more than %s steps; look for a loop that never ends",
			humanize.Comma(maxSteps))
	case l.checks%checksPerClock != 0: // most calls end before they have to read the clock
	case l.began.IsZero():
		l.began = time.Now()
	case time.Since(l.began) > maxTime:
		l.passed = "one call took more than a minute; look for a loop that never ends"
	}
	if l.passed != "" {
		thread.Cancel(l.passed)
	}
	if thread.Steps < maxSteps-lastSteps {
		// No loop doubles a value in two steps, so none gets far past its limit unseen.
		doublings := bits.Len(uint(maxLength / max(longest.length, 1)))
		thread.SetMaxExecutionSteps(thread.Steps + 2*uint64(doublings))
		return
	}
	// The limit is left where it is, so this is called at every step from now on.
	depth, line := thread.CallStackDepth(), thread.CallFrame(0).Pos.Line
	if l.loop == 0 || depth < l.loopDepth || depth == l.loopDepth && line > l.loop {
		l.loop, l.loopDepth = line, depth
	}
}

// explain returns the error of a call. The very last step of an endless loop would
// often blame a line before the loop, or one in a function that it calls.
func (l *limiter) explain(f File, err error) *Error {
	e := f.explain(err)
	if l.passed != "" {
		e.Problem, e.Line = l.passed, cmp.Or(int(l.loop), e.Line)
	}
	return e
}
