package script

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"
)

// freezeGlobals freezes what the top level has made, so that nodes cannot talk through it.
func (m *module) freezeGlobals(globals starlark.StringDict) *Error {
	r := rehearsal{seen: map[starlark.Value]bool{}}
	for _, name := range globals.Keys() {
		if !r.visit(globals[name], 0) {
			return m.errorf(m.lines[name], "%s %v", name, errEndlessGlobal)
		}
		globals[name].Freeze()
	}
	return nil
}

var errEndlessGlobal = fmt.Errorf("is too large, is nested more than %d deep, or holds an inner function "+
	"that calls itself; define such a function at the top level", maxNesting)

// A rehearsal goes where Freeze would, within limits. Starlark's Freeze has none, and
// overflows Go's stack on an inner function that refers to itself. That cannot be
// recovered from.
type rehearsal struct {
	seen   map[starlark.Value]bool // the containers that would be frozen by now
	visits int
}

func (r *rehearsal) visit(v starlark.Value, depth int) (ends bool) {
	r.visits++
	if depth > maxNesting || r.visits > 10*maxSteps {
		return false
	}
	switch v.(type) {
	case *starlark.List, *starlark.Set, *starlark.Dict:
		if r.seen[v] {
			return true
		}
		r.seen[v] = true
	}
	for _, part := range parts(v) {
		if !r.visit(part, depth+1) {
			return false
		}
	}
	return true
}

// parts returns the values that freezing v freezes too. Some may be nil.
func parts(v starlark.Value) (all []starlark.Value) {
	switch v := v.(type) {
	case starlark.Tuple:
		return v
	case *starlark.List, *starlark.Set:
		return slices.Collect(starlark.Elements(v.(starlark.Iterable)))
	case *starlark.Dict:
		for key, value := range v.Entries() {
			all = append(all, key, value)
		}
	case *starlark.Builtin:
		all = append(all, v.Receiver())
	case *starlark.Function:
		for i := range v.NumParams() {
			all = append(all, v.ParamDefault(i))
		}
		for i := range v.NumFreeVars() {
			_, captured := v.FreeVar(i)
			all = append(all, captured)
		}
	}
	return all
}
