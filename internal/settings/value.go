package settings

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// In this file, config is a *headcount.Config. Package headcount imports this
// one, so the fields are reached by their names.

func (s Setting) field(config any) reflect.Value {
	field := reflect.ValueOf(config).Elem()
	for name := range strings.SplitSeq(s.Field, ".") {
		field = field.FieldByName(name)
	}
	return field
}

// Clear gives the setting its default.
func (s Setting) Clear(config any) { s.field(config).SetZero() }

// IsSet reports whether the setting's field is other than zero.
func (s Setting) IsSet(config any) bool { return !s.field(config).IsZero() }

// Type returns the type of the setting's values, as pflag names types.
func (s Setting) Type(config any) string {
	t := s.field(config).Type()
	switch {
	case s.Bytes || t.Kind() == reflect.Map:
		return "string"
	case t == reflect.TypeFor[time.Duration]():
		return "duration"
	case t.Kind() == reflect.Pointer:
		return t.Elem().String()
	}
	return t.String()
}

// Text returns the value of a setting that is set, as it could be typed.
func (s Setting) Text(config any) string { return fmt.Sprint(reflect.Indirect(s.field(config))) }

// words returns what sets a setting on a command line to the value that it has.
func (s Setting) words(config any) (words []string) {
	pairs, repeats := s.field(config).Interface().(map[string]any)
	if !repeats {
		return []string{"--" + s.Flag, s.Text(config)}
	}
	for _, name := range slices.Sorted(maps.Keys(pairs)) {
		words = append(words, "--"+s.Flag, fmt.Sprintf("%s=%v", name, pairs[name]))
	}
	return words
}

// addPair adds NAME=VALUE to a setting that may be repeated. It makes a new map,
// since copies of the Config may share the old one.
func (s Setting) addPair(pairs *map[string]any, text string) error {
	name, value, found := strings.Cut(text, "=")
	if _, twice := (*pairs)[name]; twice {
		return Refuse(s.Flag, "sets %.40q twice", name).Advise("give each name once")
	}
	if !found || name == "" {
		return Refuse(s.Flag, "%.40q is not understood", text).Advise("use %s", s.Remedy)
	}
	grown := map[string]any{name: value}
	maps.Copy(grown, *pairs)
	*pairs = grown
	return nil
}

// Parse sets the field from what a user typed. Its error is a [*Refusal]. It does
// not check the range, which is for [Validate].
func (s Setting) Parse(config any, text string) error {
	field := s.field(config)
	if pairs, repeats := field.Addr().Interface().(*map[string]any); repeats {
		return s.addPair(pairs, text)
	}
	if field.Kind() == reflect.Pointer {
		field.Set(reflect.New(field.Type().Elem()))
		field = field.Elem()
	}
	value, err := s.convert(field.Interface(), text)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return Refuse(s.Flag, "%.40s is out of range", text).Advise("use %s", s.Remedy)
	case err != nil && strings.HasPrefix(s.Type(config), "int"):
		return Refuse(s.Flag, "%.40q is not understood", text).Advise("use a whole number, in digits alone")
	case err != nil:
		return Refuse(s.Flag, "%.40q is not understood", text).Advise("use %s", s.Remedy)
	}
	field.Set(reflect.ValueOf(value))
	if field.IsZero() && !s.ZeroCounts {
		return Refuse(s.Flag, "cannot be %.40q", text).Advise("use %s", s.Remedy)
	}
	return nil
}

// convert returns text as a value of the same type as like. Whole numbers are in
// base ten, so that the 010 of a loop over seq -w is ten.
func (s Setting) convert(like any, text string) (any, error) {
	switch like.(type) {
	case int:
		return strconv.Atoi(text)
	case int64:
		if s.Bytes {
			return parseBytes(text)
		}
		return strconv.ParseInt(text, 10, 64)
	case uint64:
		return strconv.ParseUint(text, 10, 64)
	case float64:
		return strconv.ParseFloat(text, 64)
	case bool:
		return strconv.ParseBool(text)
	case time.Duration:
		return time.ParseDuration(text)
	default:
		return text, nil
	}
}

func parseBytes(text string) (int64, error) {
	size, err := humanize.ParseBytes(text)
	if size > math.MaxInt64 {
		return 0, strconv.ErrRange
	}
	return int64(size), err
}

// Validate checks the range of every number. Its error is a [*Refusal].
func Validate(config any) error {
	for _, s := range All {
		var number float64
		switch field := reflect.Indirect(s.field(config)); {
		case field.CanInt():
			number = float64(field.Int())
		case field.CanFloat():
			number = field.Float()
		}
		switch {
		case number < 0 && s.Most == 0:
			return Refuse(s.Flag, "%s is negative", s.Text(config)).Advise("use %s", s.Remedy)
		case number != 0 && s.Most > 0 && !(number > s.Above && number <= s.Most):
			return Refuse(s.Flag, "%s is out of range", s.Text(config)).Advise("use %s", s.Remedy)
		}
	}
	return nil
}
