package script

import (
	"fmt"

	"github.com/dustin/go-humanize"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// builtins are what a script has besides Starlark's own, or in their place. None
// reaches outside the call, and each gives the same bits on every CPU.
var builtins = byName(
	starlark.NewBuiltin("param", param),
	starlark.NewBuiltin("range", shortRange),
	function("sum", 1, 2, sum),
	function("fraction", 1, 2, newFraction),
	function("pow", 2, 2, pow),
	function("gcd", 2, 2, gcd),
	function("log", 1, 2, log),
	function("log2", 1, 1, log2),
	function("sqrt", 1, 1, sqrt),
	function("exp", 1, 1, exp),
	rounding("floor", floor),
	rounding("ceil", ceil),
	rounding("round", nearest),
)

func byName(functions ...*starlark.Builtin) starlark.StringDict {
	named := starlark.StringDict{}
	for _, f := range functions {
		named[f.Name()] = f
	}
	return named
}

// original calls one of Starlark's own functions.
func original(thread *starlark.Thread, name string, args starlark.Tuple, kwargs keywords) (starlark.Value, error) {
	return starlark.Universe[name].(*starlark.Builtin).CallInternal(thread, args, kwargs)
}

// keywords are the arguments of a call that are given by name.
type keywords = []starlark.Tuple

// function makes a built-in function that takes from least to most arguments, by position.
func function(name string, least, most int, body func(starlark.Tuple) (starlark.Value, error)) *starlark.Builtin {
	call := func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs keywords) (starlark.Value, error) {
		if len(args) < least || len(args) > most || len(kwargs) > 0 {
			return nil, starlark.UnpackPositionalArgs(name, args, kwargs, least, make([]any, most)...) // for its message
		}
		result, err := body(args)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return result, nil
	}
	return starlark.NewBuiltin(name, call)
}

// shortRange is range. A built-in function such as max takes no steps, so the limit
// on those would not stop it on a huge range.
func shortRange(t *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs keywords) (starlark.Value, error) {
	numbers, err := original(t, "range", args, kwargs)
	if err == nil && uint(starlark.Len(numbers)) > maxSteps {
		return nil, fmt.Errorf("range: more than %s numbers; use fewer, or a while loop", humanize.Comma(maxSteps))
	}
	return numbers, err
}

func sum(args starlark.Tuple) (total starlark.Value, err error) {
	items := starlark.Iterate(args[0])
	if items == nil {
		return nil, fmt.Errorf("needs a list, not a value of type %s", args[0].Type())
	}
	defer items.Done()
	total = starlark.MakeInt(0)
	if len(args) > 1 {
		total = args[1]
	}
	var item starlark.Value
	for err == nil && items.Next(&item) {
		if truth, ok := item.(starlark.Bool); ok { // Python counts with sum([a == b for ...])
			item = starlark.MakeInt(0)
			if truth {
				item = starlark.MakeInt(1)
			}
		}
		total, err = starlark.Binary(syntax.PLUS, total, item)
	}
	return total, err
}
