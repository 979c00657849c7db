package protocol

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Param declares a parameter of a protocol or an adversary, which users set
// with --param NAME=VALUE.
type Param struct {
	// Name has up to 40 letters, digits and underscores, with a letter first.
	Name string `json:"name"`
	// Default is an int, a float64, a bool or a string, and gives the type.
	Default any `json:"default"`
	// Summary says in a few words what the parameter does.
	Summary string `json:"summary,omitempty"`
	// Least and Most bound a number, unless both are 0.
	Least float64 `json:"least,omitempty"`
	Most  float64 `json:"most,omitempty"`
}

// maxParamText is the most bytes in a value that is a string.
const maxParamText = 200

var paramName = regexp.MustCompile(`^[A-Za-z]\w{0,39}$`)

// Parse returns text as a value of the parameter. Its error says what to use.
func (p Param) Parse(text string) (any, error) {
	var number float64
	var value any
	var err error
	switch p.Default.(type) {
	case int:
		var whole int
		whole, err = strconv.Atoi(text)
		value, number = whole, float64(whole)
	case float64:
		number, err = strconv.ParseFloat(text, 64)
		value = number
	case bool:
		value, err = strconv.ParseBool(text)
	case string:
		value = text
		// JSON would change other bytes on their way to a worker or a recording.
		if len(text) > maxParamText || strings.ToValidUTF8(text, "") != text {
			err = strconv.ErrRange
		}
	default:
		return nil, fmt.Errorf("give it a default that is an int, a float64, a bool or a string, not a %T", p.Default)
	}
	outside := p.bounded() && (number < p.Least || number > p.Most)
	if err != nil || outside || math.IsNaN(number) || math.IsInf(number, 0) {
		return nil, fmt.Errorf("use %s", p.Kind())
	}
	return value, nil
}

func (p Param) bounded() bool { return p.Least != 0 || p.Most != 0 }

// Kind describes the values of the parameter, as in "a whole number from 1 to 9".
func (p Param) Kind() string {
	kind := "a number"
	switch p.Default.(type) {
	case bool:
		return "true or false"
	case string:
		return fmt.Sprintf("a text of up to %d bytes", maxParamText)
	case int:
		kind = "a whole number"
	}
	if p.bounded() {
		kind += fmt.Sprintf(" from %.15g to %.15g", p.Least, p.Most)
	}
	return kind
}

// Params are the values of a definition's parameters in one run. They cannot be
// changed. The zero value has none.
type Params struct{ values *map[string]any }

// NewParams returns the declared parameters with the values that are given, and
// otherwise with their defaults. A value may be given as its text. Names that are
// not declared are ignored.
func NewParams(declared []Param, given map[string]any) (Params, error) {
	if len(declared) == 0 {
		return Params{}, nil
	}
	values := map[string]any{}
	for _, p := range declared {
		if !paramName.MatchString(p.Name) || values[p.Name] != nil {
			return Params{}, fmt.Errorf("%.50q cannot name a parameter: "+
				"use up to 40 letters, digits and underscores, and each name once", p.Name)
		}
		text := fmt.Sprint(p.Default)
		if value, ok := given[p.Name]; ok {
			text = fmt.Sprint(value)
		}
		var err error
		if values[p.Name], err = p.Parse(text); err != nil {
			return Params{}, fmt.Errorf("the parameter %s cannot be %.40q: %w", p.Name, text, err)
		}
	}
	return Params{&values}, nil
}

// Value returns the value of a parameter, or nil if there is no such parameter.
func (p Params) Value(name string) any {
	if p.values == nil {
		return nil
	}
	return (*p.values)[name]
}

// Int returns the value of a parameter whose default is an int. Like Float, Bool
// and Text, it panics if no parameter of that name and type is declared.
func (p Params) Int(name string) int { return paramAs[int](p, name) }

// Float returns the value of a parameter whose default is a float64.
func (p Params) Float(name string) float64 { return paramAs[float64](p, name) }

// Bool returns the value of a parameter whose default is a bool.
func (p Params) Bool(name string) bool { return paramAs[bool](p, name) }

// Text returns the value of a parameter whose default is a string.
func (p Params) Text(name string) string { return paramAs[string](p, name) }

func paramAs[T any](p Params, name string) T {
	value, ok := p.Value(name).(T)
	if !ok {
		panic(fmt.Sprintf("no %T parameter %q is declared; add it to the definition's Params", value, name))
	}
	return value
}

// Map returns a copy of the values by name, or nil if there are none.
func (p Params) Map() map[string]any {
	if p.values == nil {
		return nil
	}
	return maps.Clone(*p.values)
}

// String returns the parameters in alphabetical order, as in "patience=4, strict=true".
func (p Params) String() string {
	pairs := slices.Sorted(maps.Keys(p.Map()))
	for i, name := range pairs {
		pairs[i] = fmt.Sprintf("%s=%v", name, p.Value(name))
	}
	return strings.Join(pairs, ", ")
}
