package script

import (
	"errors"
	"fmt"

	"go.starlark.net/starlark"

	"github.com/headcount-adn/headcount/protocol"
)

// loadingKey is where a thread that runs a top level has its module.
const loadingKey = "module"

// param is the built-in function that declares a parameter, and returns its value.
func param(thread *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs keywords) (starlark.Value, error) {
	const mostParams = 32
	m, loading := thread.Local(loadingKey).(*module)
	if !loading {
		return nil, errors.New("param works only at the top level; assign it to a global there")
	}
	var declared protocol.Param
	var standard, least, most starlark.Value
	err := starlark.UnpackArgs(b.Name(), args, kwargs,
		"name", &declared.Name, "default", &standard, "summary?", &declared.Summary, "least?", &least, "most?", &most)
	if err != nil {
		return nil, err
	}
	declared.Summary, declared.Default = plainText(declared.Summary), toGo(standard)
	var hasLeast, hasMost bool
	declared.Least, hasLeast = asFloat(least)
	declared.Most, hasMost = asFloat(most)
	switch {
	case declared.Default == nil:
		return nil, errors.New("param needs a default that is a whole number below 2^63, a float, a string, True or False")
	case (least != nil || most != nil) && !(hasLeast && hasMost && declared.Least <= declared.Most):
		return nil, errors.New("param needs both least and most, as numbers in that order, or neither")
	case len(m.params) == mostParams:
		return nil, fmt.Errorf("a script may have up to %d parameters", mostParams)
	}
	m.params = append(m.params, declared)
	if _, err := protocol.NewParams(m.params, nil); err != nil {
		return nil, err
	}
	return fromGo(m.given.Value(declared.Name), standard), nil
}

// toGo returns a value that a [protocol.Param] can have, or nil.
func toGo(v starlark.Value) any {
	switch v := v.(type) {
	case starlark.Int:
		if whole, ok := v.Int64(); ok {
			return int(whole)
		}
	case starlark.Float:
		return float64(v)
	case starlark.Bool:
		return bool(v)
	case starlark.String:
		return string(v)
	}
	return nil
}

func fromGo(v any, otherwise starlark.Value) starlark.Value {
	switch v := v.(type) {
	case int:
		return starlark.MakeInt(v)
	case float64:
		return starlark.Float(v)
	case bool:
		return starlark.Bool(v)
	case string:
		return starlark.String(v)
	}
	return otherwise
}
