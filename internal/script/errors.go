package script

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// An Error is a mistake in a script.
type Error struct {
	// File is the script's. Line counts from 1, and is 0 if no line is to blame.
	File string `json:"file"`
	Line int    `json:"line,omitempty"`
	// Node is the one that ran the script, or -1 if none did or it is not known.
	Node int `json:"node"`
	// Round counts from 1. It is 0 in start, and before the run.
	Round int64 `json:"round,omitempty"`
	// Problem says what is wrong, and what to write if that is known.
	Problem string `json:"problem"`
	// Printed is what the node printed in the call that failed.
	Printed []string `json:"printed,omitempty"`

	// earlier is what start or step printed just before a send that failed.
	earlier []string
}

// Error returns one line, such as "a.star:7: node 2, round 3: division by zero".
func (e *Error) Error() string {
	place := plainText(e.File)
	if e.Line > 0 {
		place += ":" + strconv.Itoa(e.Line)
	}
	switch {
	case e.Node >= 0 && e.Round > 0:
		place += fmt.Sprintf(": node %d, round %d", e.Node, e.Round)
	case e.Node >= 0:
		place += fmt.Sprintf(": node %d, at the start", e.Node)
	case e.Round > 0:
		place += fmt.Sprintf(": round %d", e.Round)
	}
	return place + ": " + plainText(e.Problem) // it may have come from a worker
}

// AtNode returns the error with its node. A machine does not know which node it is,
// so that is left to whoever recovers its panic.
func (e *Error) AtNode(node int) error {
	placed := *e
	placed.Node = node
	return &placed
}

func (f File) errorf(line int32, format string, values ...any) *Error {
	return &Error{File: f.Name, Line: int(line), Node: -1, Problem: plainText(fmt.Sprintf(format, values...))}
}

// explain turns an error of the parser, the resolver or the interpreter into one for
// the author.
func (f File) explain(err error) *Error {
	if e, ok := errors.AsType[syntax.Error](err); ok {
		return f.errorf(e.Pos.Line, "%s", adviseOnSyntax(e.Msg, f.line(e.Pos.Line)))
	}
	if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		return f.errorf(list[0].Pos.Line, "%s", advise(list[0].Msg))
	}
	var line int32
	if e, ok := errors.AsType[*starlark.EvalError](err); ok {
		for _, frame := range e.CallStack {
			line = cmp.Or(frame.Pos.Line, line) // a built-in function has none
		}
	}
	return f.errorf(line, "%s", advise(err.Error()))
}

func (f File) line(number int32) string {
	lines := strings.Split(f.Source, "\n")
	if number < 1 || int(number) > len(lines) {
		return ""
	}
	return lines[number-1]
}

// plainText makes a script's text safe for a terminal or a log: one line of limited
// length, with no control characters.
func plainText(text string) string {
	var plain strings.Builder
	for _, r := range text {
		switch {
		case plain.Len() >= maxText:
			return plain.String() + "…"
		case unicode.IsGraphic(r):
			plain.WriteRune(r)
		default:
			plain.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return plain.String()
}

func show(v starlark.Value) string {
	if v == nil {
		return ""
	}
	return plainText(v.String())
}
